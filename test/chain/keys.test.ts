import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { base58 } from '@scure/base';
import { NEAR, TGAS } from '../../src/node/chain.js';
import {
  addKey,
  ALICE,
  assertFailed,
  assertRefused,
  BOB,
  call,
  CAROL,
  delegate,
  deleteAccount,
  FUNDS,
  gasOf,
  KEY,
  ML_DSA_KEY,
  newChain,
  NONCE,
  OTHER_KEY,
  own,
  paid,
  PRICE,
  PURCHASE_PRICE,
  SECP_KEY,
  send,
  succeeded,
  text,
  transfer,
} from './rules.js';
import { REGISTER, script } from './scripts.js';

const named = { account_id: ALICE, public_key: KEY };
const deleteKey = (publicKey) => ({ kind: 'DeleteKey', publicKey });

const permission = { receiver: CAROL, methods: ['main'] };

/** What a key with that permission may not send. */
const forbidden = [
  ['a transfer', CAROL, [transfer(0)], 'RequiresFullAccess'],
  ['no action', CAROL, [], 'RequiresFullAccess'],
  ['two calls', CAROL, [call('main'), call('main')], 'RequiresFullAccess'],
  ['a deposit', ALICE, [call('other', { deposit: 1 })], 'DepositWithFunctionCall'],
  ['another receiver', ALICE, [call('other')], { ReceiverMismatch: { tx_receiver: ALICE, ak_receiver: CAROL } }],
  ['another method', CAROL, [call('other')], { MethodNameMismatch: { method_name: 'other' } }],
];

describe("the chain's keys", () => {
  let chain, code;
  const reporting = (name) => [
    [name, 0],
    ['value_return', REGISTER],
  ];
  before(
    async () =>
      (code = await script({
        main: [],
        signer: reporting('signer_account_id'),
        key: reporting('signer_account_pk'),
        predecessor: reporting('predecessor_account_id'),
      })),
  );
  beforeEach(() => (chain = newChain()).deploy(CAROL, code));

  const keyOf = (account) => chain.accessKeys(account).get(KEY);
  const sign = (receiver, actions, more) => chain.send({ signer: ALICE, signerKey: KEY, receiver, actions, ...more });

  // A record is 40 bytes, the key, a nonce and a tag. Each of a gas key's nonces is a record too.
  for (const [name, publicKey, access, usage] of [
    ['an Ed25519 key', KEY, {}, 82],
    ['a secp256k1 key', SECP_KEY, {}, 114],
    ['a post-quantum key', ML_DSA_KEY, {}, 82],
    ['a function-call key', KEY, { permission }, 82 + 1 + (4 + 10) + 4 + (4 + 4)],
    ['a key with an allowance', KEY, { permission: { receiver: CAROL, allowance: 1 } }, 82 + 17 + (4 + 10) + 4],
    ['a gas key', KEY, { gasKey: { nonceCount: 2 } }, 82 + 18 + 2 * (40 + 33 + 2 + 8)],
  ])
    it(`count ${usage} bytes for ${name}, until it is deleted`, () => {
      const state = () => [chain.accessKeys(ALICE).size, chain.account(ALICE).storageUsage];
      succeeded(own(chain, addKey(publicKey, access)));
      assert.deepEqual(state(), [1, 100 + usage]);
      assertFailed(own(chain, addKey(publicKey)), { AddKeyAlreadyExists: { ...named, public_key: publicKey } });
      succeeded(own(chain, deleteKey(publicKey)));
      assert.deepEqual(state(), [0, 100]);
      assertFailed(own(chain, deleteKey(publicKey)), { DeleteKeyDoesNotExist: { ...named, public_key: publicKey } });
    });

  it('start at a million nonces for each block before theirs', () => {
    succeeded(own(chain, addKey(KEY), addKey(OTHER_KEY, { gasKey: { nonceCount: 2 } })));
    assert.equal(keyOf(ALICE).nonce, 100_000_000n);
    const gasKey = { balance: 0n, nonces: [100_000_000n, 100_000_000n] };
    assert.deepEqual(chain.accessKeys(ALICE).get(OTHER_KEY), { nonce: 0n, permission: undefined, gasKey });
  });

  it('are kept under their hash if they are post-quantum', () => {
    succeeded(own(chain, addKey(ML_DSA_KEY)));
    const hash = createHash('sha3-256').update('near:ml-dsa-65-pubkey-hash:v1').update(new Uint8Array(1952).fill(7));
    assert.deepEqual([...chain.accessKeys(ALICE).keys()], [`ml-dsa-65-hash:${base58.encode(hash.digest())}`]);
  });

  it('must exist to sign, and are shown to the contract', () => {
    assertRefused(sign(CAROL, [call('key')]), { InvalidAccessKeyError: { AccessKeyNotFound: named } });
    chain.setAccessKey(ALICE, KEY);
    assert.deepEqual([...sign(CAROL, [call('key')]).value], [0, ...base58.decode(KEY.slice('ed25519:'.length))]);
  });

  describe('for function calls', () => {
    for (const [name, receiver, actions, error] of forbidden)
      it(`refuse ${name}`, () => {
        chain.setAccessKey(ALICE, KEY, { permission: { ...permission, allowance: NEAR } });
        const before = keyOf(ALICE);
        assertRefused(sign(receiver, actions), { InvalidAccessKeyError: error });
        assert.deepEqual([keyOf(ALICE), chain.balanceOf(ALICE)], [before, FUNDS]);
      });

    it('allow any method if they name none', () => {
      chain.setAccessKey(ALICE, KEY, { permission: { receiver: CAROL } });
      succeeded(sign(CAROL, [call('signer')]));
    });

    it('need an allowance for all the gas, and get back what is not burnt', () => {
      const costs = ['new_action_receipt', 'function_call_base', ['function_call_byte', 4]];
      const cost = gasOf('send_not_sir', costs) * PRICE + (gasOf('execution', costs) + 300n * TGAS) * PURCHASE_PRICE;
      chain.setAccessKey(ALICE, KEY, { permission: { ...permission, allowance: cost - 1n } });
      assertRefused(sign(CAROL, [call('main')]), {
        InvalidAccessKeyError: { NotEnoughAllowance: { ...named, allowance: String(cost - 1n), cost: String(cost) } },
      });
      chain.setAccessKey(ALICE, KEY, { permission: { ...permission, allowance: cost } });
      const burnt = succeeded(sign(CAROL, [call('main')])).burntGas * PRICE;
      assert.deepEqual([keyOf(ALICE).permission.allowance, chain.balanceOf(ALICE)], [cost - burnt, FUNDS - burnt]);
    });

    it('stop a refunded allowance at 2^128 - 1', () => {
      chain.setAccessKey(ALICE, KEY, { permission });
      chain.call(CAROL, 'main', { signer: ALICE, signerKey: KEY, wait: false });
      chain.runBlock();
      chain.setAccessKey(ALICE, KEY, { permission: { ...permission, allowance: 2n ** 128n - 2n } });
      chain.runBlocks(2);
      assert.equal(keyOf(ALICE).permission.allowance, 2n ** 128n - 1n);
    });
  });

  describe('for gas', () => {
    const fund = (deposit) => ({ kind: 'TransferToGasKey', publicKey: KEY, deposit });
    const withdraw = (amount) => ({ kind: 'WithdrawFromGasKey', publicKey: KEY, amount });
    const setKey = (balance, more, key = KEY) =>
      chain.setAccessKey(ALICE, key, { gasKey: { nonceCount: 2, balance }, ...more });
    const spend = (deposit, nonceIndex = 1) => sign(BOB, [transfer(deposit)], { nonceIndex });

    it('are funded by anyone, and emptied by their owner', () => {
      setKey(0);
      succeeded(send(chain, BOB, ALICE, fund(100)));
      const { burntTokens } = succeeded(own(chain, withdraw(30)));
      assert.deepEqual([keyOf(ALICE).gasKey.balance, chain.balanceOf(ALICE)], [70n, FUNDS + 30n - burntTokens]);
      assertFailed(own(chain, withdraw(71)), {
        InsufficientGasKeyBalance: { ...named, balance: '70', required: '71' },
      });
    });

    it('must exist, and be gas keys, to hold funds', () => {
      for (const change of ['removeAccessKey', 'setAccessKey']) {
        chain[change](ALICE, KEY);
        for (const action of [fund(1), withdraw(0)]) assertFailed(own(chain, action), { GasKeyDoesNotExist: named });
      }
    });

    it('pay for gas and get its refund, while the account pays the deposit', () => {
      setKey(NEAR);
      succeeded(spend(5));
      assert.deepEqual(keyOf(ALICE).gasKey, {
        balance: NEAR - 2n * 223_182_562_500n * PRICE,
        nonces: [NONCE, NONCE + 1n],
      });
      assert.equal(chain.balanceOf(ALICE), FUNDS - 5n);
    });

    it("leave a deposit's refund to the account", () => {
      setKey(NEAR);
      const { burntTokens } = sign('nobody.near', [transfer(5)], { nonceIndex: 0 });
      assert.deepEqual([keyOf(ALICE).gasKey.balance, chain.balanceOf(ALICE)], [NEAR - burntTokens, FUNDS]);
    });

    it('need an index of theirs, which no other key takes', () => {
      setKey(NEAR);
      assertRefused(spend(1, 2), { InvalidNonceIndex: { tx_nonce_index: 2, num_nonces: 2 } });
      assertRefused(sign(BOB, []), { InvalidNonceIndex: { tx_nonce_index: null, num_nonces: 2 } });
      chain.setAccessKey(ALICE, KEY);
      assertRefused(spend(1), { InvalidAccessKeyError: { AccessKeyNotFound: named } });
    });

    it('keep to their permission', () => {
      setKey(NEAR, { permission });
      assertRefused(spend(1), { InvalidAccessKeyError: 'RequiresFullAccess' });
      succeeded(sign(CAROL, [call('main')], { nonceIndex: 0 }));
    });

    it('refuse gas or a deposit that is not covered', () => {
      const short = (balance, cost) => ({ signer_id: ALICE, balance: String(balance), cost: String(cost) });
      const cost = 223_182_562_500n * (PRICE + PURCHASE_PRICE);
      setKey(cost - 1n);
      assertRefused(spend(1), { NotEnoughGasKeyBalance: short(cost - 1n, cost) });
      setKey(cost);
      assertRefused(spend(FUNDS + 1n), {
        NotEnoughBalanceForDeposit: { ...short(FUNDS, FUNDS + 1n), reason: 'NotEnoughBalance' },
      });
      chain.setAccount(ALICE, { storageUsage: 100_000 });
      assertRefused(spend(FUNDS - 3n), {
        NotEnoughBalanceForDeposit: { ...short(3, NEAR - 3n), reason: 'LackBalanceForState' },
      });
    });

    it('burn up to 1 NEAR when they are deleted', () => {
      setKey(NEAR + 1n);
      assertFailed(own(chain, deleteKey(KEY)), { GasKeyBalanceTooHigh: { ...named, balance: String(NEAR + 1n) } });
      const result = succeeded(own(chain, withdraw(1), deleteKey(KEY)));
      assert.equal(result.burntTokens, result.burntGas * PRICE + NEAR);
    });

    it('burn up to 1 NEAR in all when their account is', () => {
      setKey(NEAR);
      setKey(1, {}, OTHER_KEY);
      assertFailed(own(chain, deleteAccount(BOB)), {
        GasKeyBalanceTooHigh: { account_id: ALICE, public_key: null, balance: String(NEAR + 1n) },
      });
      const result = succeeded(own(chain, withdraw(1), deleteAccount(BOB)));
      assert.equal(result.burntTokens, result.burntGas * PRICE + NEAR);
    });
  });

  describe('in delegate actions', () => {
    const relay = (actions, more) => send(chain, ALICE, BOB, delegate(actions, more));
    const keyError = (error) => ({ DelegateActionAccessKeyError: error });
    beforeEach(() => chain.setAccessKey(BOB, KEY));

    it('make the sender the predecessor, and leave the relayer the signer', () => {
      const reported = ['predecessor', 'signer'].map(
        (method, used) => paid(relay([call(method)], { nonce: NONCE + 1n + BigInt(used) }))[1].value,
      );
      assert.deepEqual([reported.map(text), keyOf(BOB).nonce], [[BOB, ALICE], NONCE + 2n]);
    });

    it('act as the owner of their own account', () => {
      assert.deepEqual(relay([addKey(OTHER_KEY)], { receiver: BOB }).failures, []);
      assert.ok(chain.accessKeys(BOB).has(OTHER_KEY));
    });

    it("give the sender the relayer's deposit if the inner receipt fails, and the relayer if the outer does", () => {
      const inner = succeeded(relay([transfer(5)], { receiver: 'nobody.near' }));
      const outer = relay([transfer(7)]);
      assert.equal(outer.error.kind, 'DelegateActionInvalidNonce');
      assert.deepEqual(
        [ALICE, BOB].map((id) => chain.balanceOf(id)),
        [FUNDS - 5n - (inner.burntGas + outer.burntGas) * PRICE, FUNDS + 5n],
      );
    });

    it('are good up to their last height and the last nonce of that block', () => {
      succeeded(relay([], { maxBlockHeight: 102, nonce: 101_999_999 }));
    });

    for (const [more, error] of [
      [{ maxBlockHeight: 101 }, 'DelegateActionExpired'],
      [{ sender: CAROL }, { DelegateActionSenderDoesNotMatchTxReceiver: { sender_id: CAROL, receiver_id: BOB } }],
      [{ publicKey: OTHER_KEY }, keyError({ AccessKeyNotFound: { account_id: BOB, public_key: OTHER_KEY } })],
      [{ nonce: NONCE }, { DelegateActionInvalidNonce: { delegate_nonce: NONCE, ak_nonce: NONCE } }],
      [{ nonce: 102e6 }, { DelegateActionNonceTooLarge: { delegate_nonce: 102e6, upper_bound: 102e6 } }],
    ])
      it(`fail with ${Object.keys(more)} ${Object.values(more)}`, () => assertFailed(relay([], more), error));

    for (const [name, receiver, actions, error] of forbidden)
      it(`refuse ${name} from a function-call key`, () => {
        chain.setAccessKey(BOB, KEY, { permission });
        assertFailed(relay(actions, { receiver }), keyError(error));
        assert.equal(keyOf(BOB).nonce, NONCE);
      });

    it('spend no allowance', () => {
      chain.setAccessKey(BOB, KEY, { permission: { ...permission, allowance: 1 } });
      succeeded(relay([call('main')]));
      assert.equal(keyOf(BOB).permission.allowance, 1n);
    });

    it('blame a deposit last at protocol 84', () => {
      (chain = newChain({ protocolVersion: 84 })).setAccessKey(BOB, KEY, { permission });
      assertFailed(relay([call('other', { deposit: 1 })]), keyError({ MethodNameMismatch: { method_name: 'other' } }));
      assertFailed(relay([call('main', { deposit: 1 })]), keyError('DepositWithFunctionCall'));
    });

    it("use one of a gas key's nonces at protocol 86", () => {
      (chain = newChain({ protocolVersion: 86 })).setAccessKey(BOB, KEY);
      assertFailed(relay([], { nonceIndex: 0 }), keyError('DelegateActionRequiresGasKey'));
      chain.setAccessKey(BOB, KEY, { gasKey: { nonceCount: 2 } });
      const [first] = keyOf(BOB).gasKey.nonces;
      assertFailed(relay([]), keyError('DelegateActionRequiresNonGasKey'));
      assertFailed(relay([], { nonceIndex: 2 }), {
        DelegateActionInvalidNonceIndex: { nonce_index: 2, num_nonces: 2 },
      });
      succeeded(relay([], { nonceIndex: 1, nonce: first + 9n }));
      assert.deepEqual(keyOf(BOB).gasKey.nonces, [first, first + 9n]);
    });
  });
});
