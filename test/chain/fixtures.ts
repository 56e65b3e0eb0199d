import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { Chain, NEAR } from '../../src/node/chain.js';
import { ContractCode } from '../../src/vm/contract-code.js';

const code = (name) => new ContractCode(readFileSync(new URL(`../contracts/near/wasm/${name}.wasm`, import.meta.url)));

export const [token, vault] = [code('token'), code('vault')];

export function succeeded(result) {
  assert.equal(result.status, 'succeeded', String(result));
  return result;
}

/** alice.near holds 1,000 tokens. The vault keeps up to 600 from each sender, for an hour. */
export function tokenAndVault(options) {
  const chain = new Chain(options);
  const signer = chain.createAccount('alice.near');
  chain.createAccount('bob.near');
  const minted = { owner_id: signer, total_supply: 1000n, name: 'Example', symbol: 'EX' };
  succeeded(chain.call(chain.deploy('token.near', token), 'new', { args: minted }));
  const terms = { token_id: 'token.near', limit: 600n, lock_ns: 3_600_000_000_000n };
  succeeded(chain.call(chain.deploy('vault.near', vault), 'new', { args: terms }));
  for (const account_id of ['vault.near', 'bob.near'])
    succeeded(chain.call('token.near', 'storage_deposit', { signer, args: { account_id }, deposit: NEAR / 100n }));
  return chain;
}

export const tokensOf = (chain, account_id) =>
  chain.view('token.near', 'ft_balance_of', { args: { account_id } }).json();

export function depositTokens(chain, amount, options = {}, msg = '') {
  const args = { receiver_id: 'vault.near', amount, msg };
  return chain.call('token.near', 'ft_transfer_call', { signer: 'alice.near', args, deposit: 1, ...options });
}
