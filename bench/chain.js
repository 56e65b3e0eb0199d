// What the local chain adds to a call, and whether a snapshot grows with the state.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { ContractCode, Engine, InMemoryExternal } from 'gasworks';
import { Chain, NEAR } from 'gasworks/chain';
import { compare, printTable, timed } from './table.js';

const ROUNDS = 30_000;

const token = new ContractCode(readFileSync(new URL('../test/contracts/near/wasm/token.wasm', import.meta.url)));
const transfer = { signer: 'alice.near', input: '{"receiver_id":"bob.near","amount":"1"}', deposit: 1n };

function tokenChain(moreKeys) {
  const chain = new Chain();
  const signer = chain.createAccount(transfer.signer);
  chain.setAccount(chain.deploy('token.near', token), { balance: 1_000_000n * NEAR });
  chain.call('token.near', 'new', { args: { owner_id: signer, total_supply: 10n ** 9n, name: 'Gas', symbol: 'GAS' } });
  chain.call('token.near', 'storage_deposit', { signer, args: { account_id: 'bob.near' }, deposit: NEAR });
  for (let key = 0; key < moreKeys; key++) chain.setStorage('token.near', `filler ${key}`, 'value');
  return chain;
}

const received = (chain) => chain.view('token.near', 'ft_balance_of', { args: { account_id: 'bob.near' } }).json();

function overBareEngine() {
  const [chain, engine] = [tokenChain(0), new Engine()];
  const external = new InMemoryExternal({ entries: chain.listStorage('token.near') });
  const options = { ...transfer, external };
  const row = compare(
    'A token transfer, over the bare engine call',
    () => timed(() => chain.call('token.near', 'ft_transfer', transfer)),
    () => timed(() => engine.run(token, 'ft_transfer', options)),
    ROUNDS,
  );
  assert.equal(received(chain), String(ROUNDS));
  assert.deepEqual(chain.listStorage('token.near'), external.entries());
  return row;
}

function snapshotOverSmallState() {
  const chains = [tokenChain(1_000_000), tokenChain(1000)];
  const [large, small] = chains.map(
    (chain) => () =>
      timed(() => {
        const snapshot = chain.snapshot();
        assert.equal(chain.call('token.near', 'ft_transfer', transfer).status, 'succeeded');
        chain.restore(snapshot);
      }),
  );
  const row = compare('Snapshot, transfer and restore: a million keys over a thousand', large, small, ROUNDS);
  assert.deepEqual(chains.map(received), ['0', '0']);
  return row;
}

export function benchChain() {
  printTable(
    'The local chain',
    ['Measure', 'gasworks', 'Yardstick', 'Ratio'],
    [overBareEngine(), snapshotOverSmallState()],
  );
}
