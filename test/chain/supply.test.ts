import assert from 'node:assert/strict';
import { ed25519 } from '@noble/curves/ed25519.js';
import { base58 } from '@scure/base';
import fc from 'fast-check';
import { scheduleFor } from '../../src/costs/versions.js';
import { deterministicAccountId, NEAR, TGAS } from '../../src/node/chain.js';
import { contract } from '../vm/contracts.js';
import { tokenAndVault } from './fixtures.js';

const keys = [1, 2].map((seed) => `ed25519:${base58.encode(ed25519.getPublicKey(new Uint8Array(32).fill(seed)))}`);
const firstState = { contract: { account: 'bob.near' }, data: [['key', 'v'.repeat(900)]] };
const signers = ['alice.near', 'bob.near', 'token.near', 'vault.near', 'new.alice.near', 'new.vault.near'];
const accounts = [...signers, 'a'.repeat(64), `0x${'b'.repeat(40)}`, deterministicAccountId(firstState)];

const account = fc.constantFrom(...accounts);
const publicKey = fc.constantFrom(...keys);
const amount = fc.constantFrom(0n, 1n, NEAR / 10n, 3n * NEAR, 2000n * NEAR);
const kind = (name, fields = {}) => fc.record({ kind: fc.constant(name), ...fields });

function transactions(code) {
  const gas = fc.constantFrom(TGAS, 12n * TGAS, 100n * TGAS, 100n * TGAS);
  const call = (receiver, method, args, deposit = fc.constant(0n)) =>
    fc.record({
      receiver: fc.constant(receiver),
      actions: fc.tuple(kind('FunctionCall', { method: fc.constant(method), args: fc.record(args), deposit, gas })),
    });
  const question = fc.constantFrom('a', 'b');
  const calls = fc.oneof(
    call(
      'token.near',
      'ft_transfer_call',
      { receiver_id: account, amount: fc.constant('400'), msg: fc.constantFrom('', 'refuse') },
      fc.constant(1n),
    ),
    call('token.near', 'storage_deposit', { account_id: account }, amount),
    call('vault.near', 'holdings', { first: account, second: account }),
    call(
      'vault.near',
      'spawn',
      { name: fc.constant('new'), code: fc.constant(Buffer.from(code).toString('base64')) },
      amount,
    ),
    call('vault.near', 'ask', { question }),
    call('vault.near', 'answer', { question, answer: question }),
  );
  const access = fc.constantFrom({}, { permission: { receiver: 'vault.near', allowance: NEAR } });
  const own = fc.oneof(
    fc.tuple(publicKey, access).map(([key, rest]) => ({ kind: 'AddKey', publicKey: key, ...rest })),
    kind('DeleteKey', { publicKey }),
    kind('Stake', { stake: amount, publicKey }),
    kind('TransferToGasKey', { publicKey, deposit: amount }),
    kind('WithdrawFromGasKey', { publicKey, amount }),
    kind('DeployGlobalContract', { code: fc.constant(code), mode: fc.constant('AccountId') }),
    kind('UseGlobalContract', { contract: fc.constant(firstState.contract) }),
    kind('DeleteAccount', { beneficiary: account }),
  );
  const payment = kind('Transfer', { deposit: amount });
  const content = fc.oneof(
    { weight: 3, arbitrary: calls },
    { weight: 3, arbitrary: fc.record({ actions: fc.array(own, { minLength: 1, maxLength: 2 }) }) },
    fc.record({ receiver: account, actions: fc.tuple(payment) }),
    fc.record({ receiver: fc.constant('new.alice.near'), actions: fc.tuple(kind('CreateAccount'), payment, own) }),
    fc.record({
      receiver: fc.constant(accounts.at(-1)),
      actions: fc.tuple(
        kind('DeterministicStateInit', { deposit: amount }).map((action) => ({ ...action, ...firstState })),
      ),
    }),
  );
  const way = fc.constantFrom({}, {}, {}, { signerKey: keys[0] }, { signerKey: keys[1], nonceIndex: 0 }, 'delegated');
  return fc.tuple(fc.constantFrom('alice.near', 'alice.near', 'bob.near', ...signers), content, way, fc.boolean());
}

/** Read from the accounts themselves, and not from the chain's own count. */
function tokensHeld(chain) {
  let total = 0n;
  for (const id of accounts.filter((each) => chain.account(each))) {
    const { balance, lockedBalance } = chain.account(id);
    total += balance + lockedBalance;
    for (const { gasKey } of chain.accessKeys(id).values()) total += gasKey?.balance ?? 0n;
  }
  return total;
}

/** A node counts the contract's reward among the burnt tokens, and a refund that fails among none. */
function destroyedBy(result, [numerator, denominator]) {
  let total = result.burntTokens;
  for (const { isRefund, status, actions, calls } of result.receipts) {
    if (isRefund && status === 'failed') total += actions[0].deposit;
    const burnt = calls.reduce((sum, { burntGas }) => sum + burntGas, 0n);
    total -= ((burnt * numerator) / denominator) * 100_000_000n;
  }
  return total;
}

describe('the total supply', () => {
  for (const [protocolVersion, reward] of [
    [84, [3n, 10n]],
    [86, [3n, 10n]],
    [88, [0n, 1n]],
  ]) {
    it(`changes only by what is burnt, at protocol version ${protocolVersion}`, async () => {
      // The contracts import the latest host functions, so only the older economics can be used.
      const schedule = { ...scheduleFor(88), economics: scheduleFor(protocolVersion).economics };
      const chain = tokenAndVault({ protocolVersion, schedule, epochLength: 50 });
      for (const id of signers.slice(0, 2)) {
        chain.setAccessKey(id, keys[0]);
        chain.setAccessKey(id, keys[1], { gasKey: { nonceCount: 2, balance: NEAR / 2n } });
      }
      const code = await contract('(func (export "f"))');
      chain.send({
        signer: 'bob.near',
        receiver: 'bob.near',
        actions: [{ kind: 'DeployGlobalContract', code, mode: 'AccountId' }],
      });
      const start = chain.snapshot();
      const succeededKinds = new Set();

      const conserves = (batch) => {
        chain.restore(start);
        const before = tokensHeld(chain);
        const results = batch.map(([signer, { receiver = signer, actions }, way, wait], position) => {
          if (way !== 'delegated') return chain.send({ signer, receiver, actions, ...way }, { wait });
          const nonce = BigInt(chain.height) * 1_000_000n + BigInt(position);
          const delegate = { kind: 'Delegate', sender: signer, receiver, actions, publicKey: keys[0], nonce };
          return chain.send({ signer: 'bob.near', receiver: signer, actions: [delegate] }, { wait });
        });
        chain.runBlocks(1000);

        for (const { status, actions } of results.flatMap(({ receipts }) => receipts)) {
          assert.notEqual(status, 'pending');
          if (status === 'succeeded') for (const action of actions) succeededKinds.add(action.kind);
        }
        assert.equal(
          before - tokensHeld(chain),
          results.reduce((sum, result) => sum + destroyedBy(result, reward), 0n),
        );
        assert.equal(chain.totalSupply, tokensHeld(chain));
      };
      const batches = fc.array(transactions(code), { minLength: 4, maxLength: 14 });
      fc.assert(fc.property(batches, conserves), { seed: protocolVersion, numRuns: 300 });
      assert.equal(succeededKinds.size, protocolVersion === 84 ? 12 : 14, [...succeededKinds].join());
    });
  }
});
