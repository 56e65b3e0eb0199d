import assert from 'node:assert/strict';
import { base58 } from '@scure/base';
import { TGAS } from '../../src/node/chain.js';
import {
  addKey,
  ALICE,
  assertFailed,
  assertInvalid,
  BOB,
  call,
  CAROL,
  delegate,
  deleteAccount,
  FUNDS,
  KEY,
  ML_DSA_KEY,
  newChain,
  SECP_KEY,
  send,
  succeeded,
  transfer,
} from './rules.js';
import { amount, promise, script } from './scripts.js';

const MIB_4 = 4 * 2 ** 20;
const times = (count, value) => Array.from({ length: count }, () => value);
const deploy = (length) => ({ kind: 'DeployContract', code: new Uint8Array(length) });
const publish = (length) => ({ ...deploy(length), kind: 'DeployGlobalContract', mode: 'CodeHash' });
const stake = (publicKey) => ({ kind: 'Stake', stake: 1, publicKey });
const methods = (names) => addKey(KEY, { permission: { receiver: BOB, methods: names } });
const gasKey = (fields, more) => addKey(KEY, { gasKey: { nonceCount: 1, ...fields }, ...more });
const withdraw = { kind: 'WithdrawFromGasKey', publicKey: KEY, amount: 1 };
const unsupported = (protocol_feature, version) => ({ UnsupportedProtocolFeature: { protocol_feature, version } });

/** The y of 2 is on no point, and that of 0 on one of order 4. */
const [OFF_CURVE, SMALL_ORDER] = [2, 0].map((y) => `ed25519:${base58.encode(new Uint8Array(32).with(0, y))}`);

describe("the chain's validation", () => {
  const tooMany = { TotalNumberOfActionsExceeded: { total_number_of_actions: 101, limit: 100 } };
  const lengths = (length, limit) => ({ length, limit });
  const gas = (total) => [call('m', { gas: total - TGAS }), delegate([call('m', { gas: TGAS })])];

  // What is refused, the error, and the nearest that is let through, with the protocol of each.
  for (const [name, actions, error, allowed, version = 88, allowedVersion = version] of [
    ['101 actions', times(101, transfer(0)), tooMany, times(100, transfer(0))],
    ['101 delegated actions, before what they are', [delegate(times(101, withdraw))], tooMany],
    [
      '11 deployments',
      [publish(1), ...times(10, deploy(1))],
      { TotalNumberOfDeployActionsExceeded: { number_of_deploy_actions: 11, limit: 10 } },
      [delegate([publish(1)]), ...times(10, deploy(1))],
    ],
    [
      'an action after a deletion',
      [deleteAccount(BOB), transfer(0)],
      'DeleteActionMustBeFinal',
      [transfer(0), deleteAccount(BOB)],
    ],
    ['two delegate actions', times(2, delegate([])), 'DelegateActionMustBeOnlyOne', [transfer(0), delegate([])]],
    [
      'too much gas',
      gas(1000n * TGAS + 1n),
      { TotalPrepaidGasExceeded: { total_prepaid_gas: 1e15 + 1, limit: 1e15 } },
      gas(1000n * TGAS),
    ],
    ['gas past 2^64', times(2, call('m', { gas: 2n ** 63n })), 'IntegerOverflow'],
    ['a call with no gas', [call('', { gas: 0 })], 'FunctionCallZeroAttachedGas', [call('m', { gas: 1 })]],
    ['a delegated call with no gas', [delegate([call('m', { gas: 0 })])], 'FunctionCallZeroAttachedGas'],
    ['a call with no name', [call('')], 'FunctionCallEmptyMethodName', [call('')], 87, 86],
    [
      'a long name',
      [call(`${'é'.repeat(128)}e`)],
      { FunctionCallMethodNameLengthExceeded: lengths(257, 256) },
      [call('é'.repeat(128))],
    ],
    [
      'long arguments',
      [call('m', { input: new Uint8Array(MIB_4 + 1) })],
      { FunctionCallArgumentsLengthExceeded: lengths(MIB_4 + 1, MIB_4) },
    ],
    ...[deploy, publish].map((action) => [
      `large code in ${action(0).kind}`,
      [action(MIB_4 + 1)],
      { ContractSizeExceeded: { size: MIB_4 + 1, limit: MIB_4 } },
    ]),
    ...Object.entries({
      secp256k1: SECP_KEY,
      'ML-DSA': ML_DSA_KEY,
      'no point': OFF_CURVE,
      'small order': SMALL_ORDER,
    }).map(([kind, public_key]) => [
      `a staking key of ${kind}`,
      [stake(public_key)],
      { UnsuitableStakingKey: { public_key } },
      [stake(KEY)],
    ]),
    [
      'a long name in a key',
      [methods(['m'.repeat(257)])],
      { AddKeyMethodNameLengthExceeded: lengths(257, 256) },
      [methods(['m'.repeat(256)])],
    ],
    [
      'many names in a key',
      [methods([...times(1000, 'm'), ''])],
      { AddKeyMethodNamesNumberOfBytesExceeded: { total_number_of_bytes: 2001, limit: 2000 } },
      [methods(times(1000, 'm'))],
    ],
    ...[
      [0, 1],
      [1025, 1024],
    ].map(([count, good]) => [
      `a gas key of ${count} nonces`,
      [gasKey({ nonceCount: count })],
      { GasKeyInvalidNumNonces: { requested_nonces: count, limit: 1024 } },
      [gasKey({ nonceCount: good })],
    ]),
    ['a gas key with funds', [gasKey({ balance: 1 })], { AddGasKeyWithNonZeroBalance: { balance: '1' } }],
    [
      'a gas key with an allowance',
      [gasKey({}, { permission: { receiver: BOB, allowance: 1 } })],
      'GasKeyFunctionCallAllowanceNotAllowed',
      [gasKey({}, { permission: { receiver: BOB } })],
    ],
    [
      'a delegated withdrawal',
      [delegate([withdraw])],
      'WithdrawFromGasKeyNotAllowedInDelegate',
      [delegate([withdraw])],
      87,
      86,
    ],
    [
      'the second delegate action',
      [delegate([], { nonceIndex: 0 })],
      { RemovedProtocolFeature: { protocol_feature: 'DelegateV2', version: 87 } },
      [delegate([], { nonceIndex: 0 })],
      87,
      86,
    ],
    ...[
      ['DelegateV2', delegate([], { nonceIndex: 0 })],
      ['GasKeys', gasKey()],
      ['GasKeys', withdraw],
      ['GasKeys', { kind: 'TransferToGasKey', publicKey: KEY, deposit: 1 }],
      ['PostQuantumSignatures', addKey(ML_DSA_KEY)],
      ['PostQuantumSignatures', delegate([{ kind: 'DeleteKey', publicKey: ML_DSA_KEY }])],
    ].map(([feature, action]) => [
      `${feature} in ${action.kind}`,
      [action],
      unsupported(feature, 84),
      [action],
      84,
      85,
    ]),
    [
      'a universal state init',
      [{ kind: 'UniversalStateInit', stateInit: new Uint8Array(10) }],
      unsupported('UniversalAccounts', 87),
      undefined,
      87,
    ],
  ])
    it(`refuses ${name} at protocol ${version}`, () => {
      const attempt = (protocolVersion, list) => send(newChain({ protocolVersion }), ALICE, BOB, ...list);
      assertInvalid(attempt(version, actions), error);
      if (allowed !== undefined) assert.notEqual(attempt(allowedVersion, allowed).tree, undefined);
    });

  it('refuses a transfer to a universal account at protocol 87', () => {
    const account_id = `0u${'a'.repeat(51)}0`;
    assertInvalid(newChain({ protocolVersion: 87 }).transfer(ALICE, account_id, 1), {
      TransferToUniversalAccountNotAllowed: { account_id },
    });
  });

  it('lets through a transaction with no action', () =>
    assert.deepEqual(succeeded(send(newChain(), ALICE, BOB)).value, new Uint8Array()));

  describe("of a contract's receipts", () => {
    const invalid = (error) => ({ NewReceiptValidationError: error });
    const run = (chain, code) => chain.call(chain.deploy(BOB, code), 'main', { signer: ALICE, gas: 1000n * TGAS });

    for (const [name, calls, error] of [
      ['a call with no gas', [['promise_create', CAROL, 'm', '', amount(5), 0]], 'FunctionCallZeroAttachedGas'],
      [
        'an action after a deletion',
        [
          promise(CAROL, 'm'),
          ['promise_batch_action_delete_account', 0, BOB],
          ['promise_batch_action_transfer', 0, amount(5)],
        ],
        'DeleteActionMustBeFinal',
      ],
      ['a yield with no gas', [['promise_yield_create', 'm', '', 0, 0, 0]], 'FunctionCallZeroAttachedGas'],
    ])
      it(`fails the call that makes ${name}, and undoes it`, async () => {
        const chain = newChain();
        const result = run(chain, await script({ main: [['storage_write', 'k', 'v', 0], ...calls] }));
        assertFailed(result, invalid({ ActionsValidation: error }));
        assert.deepEqual(
          [chain.listStorage(BOB), chain.balanceOf(BOB), chain.balanceOf(ALICE)],
          [[], FUNDS, FUNDS - result.burntTokens],
        );
      });

    it('counts every byte of one towards 4 MiB', async () => {
      // Three ids with their lengths, the receipt's id and tag, no refund_to, the key, the gas price and three lists.
      const envelope = 4 + BOB.length + 4 + CAROL.length + 4 + ALICE.length + 32 + 1 + 1 + 33 + 16 + 3 * 4;
      const room = MIB_4 - envelope - (1 + 4 + 1 + 4 + 8 + 16);
      const sending = (length) => script({ main: [['promise_create', CAROL, 'm', [length, 0], amount(0), 1]] });
      assertFailed(
        run(newChain(), await sending(room + 1)),
        invalid({ ReceiptSizeExceeded: { size: MIB_4 + 1, limit: MIB_4 } }),
      );
      succeeded(run(newChain(), await sending(room)));
    });

    it('fails the call that names a method in bytes that are not UTF-8', async () => {
      const code = await script({ main: [promise(CAROL, Uint8Array.of(0xff))] });
      assertFailed(run(newChain(), code), {
        FunctionCallError: { ExecutionError: 'VM Logic returned an invalid method name' },
      });
    });
  });
});
