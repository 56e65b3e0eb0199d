import assert from 'node:assert/strict';
import { NEAR, TGAS } from '../../src/node/chain.js';
import {
  addKey,
  ALICE,
  assertRefused,
  BOB,
  call,
  CAROL,
  CREATE,
  delegate,
  deleteAccount,
  FUNDS,
  gasOf,
  KEY,
  ML_DSA_KEY,
  newChain,
  OTHER_KEY,
  paid,
  PRICE,
  PURCHASE_PRICE,
  SECP_KEY,
  send,
  succeeded,
  transfer,
} from './rules.js';
import { amount, PANIC, promise, script } from './scripts.js';

/** What nodes report for a plain transfer, both for the transaction and for its receipt. */
const TRANSFER_GAS = 223_182_562_500n;
const RECEIPT = 'new_action_receipt';

const conversionGas = (result) => paid(result).reduce((rest, { burntGas }) => rest - burntGas, result.burntGas);

describe("the chain's fees", () => {
  for (const [protocolVersion, refunds] of [
    [84, []],
    [88, [transfer(TRANSFER_GAS * (PURCHASE_PRICE - PRICE))]],
  ])
    it(`are a node's for a transfer at protocol ${protocolVersion}`, () => {
      const chain = newChain({ protocolVersion });
      const result = chain.transfer(ALICE, BOB, NEAR);
      assert.deepEqual([conversionGas(result), result.tree.burntGas], [TRANSFER_GAS, TRANSFER_GAS]);
      assert.deepEqual(
        result.tree.children.flatMap(({ actions }) => actions),
        refunds,
      );
      assert.deepEqual(
        [ALICE, BOB].map((id) => chain.balanceOf(id)),
        [FUNDS - NEAR - 2n * TRANSFER_GAS * PRICE, FUNDS + NEAR],
      );
    });

  const code = new Uint8Array(50);
  const permission = { receiver: BOB, methods: ['one', 'é'] };
  // A gas key's record is named by a column, the account, a separator and the key, and is at least 27 bytes.
  const gasKeyCosts = (length) => [
    ['gas_key_transfer_base', ['gas_key_byte', length]],
    ['gas_key_transfer_base', ['gas_key_byte', 1 + 10 + 1 + length + 27]],
  ];
  for (const [name, action, sent, executed = sent] of [
    ['a new account', CREATE, ['create_account']],
    ['a deletion', deleteAccount(CAROL), ['delete_account']],
    ['a stake', { kind: 'Stake', stake: 1, publicKey: KEY }, ['stake']],
    ['a call', call('é', { input: 'four' }), ['function_call_base', ['function_call_byte', 6]]],
    ['code', { kind: 'DeployContract', code }, ['deploy_contract_base', ['deploy_contract_byte', 50]]],
    [
      'global code',
      { kind: 'DeployGlobalContract', code, mode: 'AccountId' },
      ['deploy_global_contract_base', ['deploy_global_contract_byte', 50]],
    ],
    [
      'the use of global code by hash',
      { kind: 'UseGlobalContract', contract: { codeHash: new Uint8Array(32) } },
      ['use_global_contract_base', ['use_global_contract_byte', 32]],
    ],
    [
      'the use of global code by account',
      { kind: 'UseGlobalContract', contract: { account: BOB } },
      ['use_global_contract_base', ['use_global_contract_byte', 8]],
    ],
    ['a full-access key', addKey(KEY), ['add_full_access_key']],
    [
      'a function-call key',
      addKey(KEY, { permission }),
      ['add_function_call_key_base', ['add_function_call_key_byte', 7]],
    ],
    ['the deletion of a key', { kind: 'DeleteKey', publicKey: KEY }, ['delete_key']],
    [
      'a gas key',
      addKey(KEY, { gasKey: { nonceCount: 3 } }),
      ['add_full_access_key', ['gas_key_byte', 18]],
      ['add_full_access_key', ['gas_key_nonce_write_base', 3], ['gas_key_byte', 3 * (1 + 10 + 1 + 33 + 2 + 8)]],
    ],
    ['funds for a gas key', { kind: 'TransferToGasKey', publicKey: SECP_KEY, deposit: 1 }, ...gasKeyCosts(65)],
    [
      "a post-quantum gas key's funds",
      { kind: 'WithdrawFromGasKey', publicKey: ML_DSA_KEY, amount: 1 },
      ...gasKeyCosts(33),
    ],
  ])
    it(`price ${name}`, () => {
      for (const [signer, column] of [
        [ALICE, 'send_sir'],
        [BOB, 'send_not_sir'],
      ]) {
        const result = send(newChain(), signer, ALICE, action);
        assert.equal(conversionGas(result), gasOf(column, [RECEIPT, ...sent]));
        assert.equal(result.tree.burntGas, gasOf('execution', [RECEIPT, ...executed]));
      }
    });

  for (const [receiver, implied] of [
    ['ab'.repeat(32), ['create_account', 'add_full_access_key']],
    [`0x${'ab'.repeat(20)}`, ['create_account']],
    [`0s${'ab'.repeat(20)}`, ['create_account']],
    [`0u${'a'.repeat(51)}0`, ['create_account']],
  ])
    it(`charge every transfer to ${receiver} for an account, and the first 0.007 NEAR in all`, () => {
      const chain = newChain();
      const costs = [RECEIPT, 'transfer', ...implied];
      const gas = gasOf('send_not_sir', costs) + gasOf('execution', costs);
      const charge = (7n * NEAR) / 1000n - gasOf('execution', ['create_account']) * PRICE;
      assert.equal(chain.transfer(ALICE, receiver, 1).burntTokens, gas * PRICE + charge);
      assert.equal(chain.transfer(ALICE, receiver, 1).burntTokens, gas * PRICE);
      assert.equal(chain.balanceOf(ALICE), FUNDS - 2n - 2n * gas * PRICE - charge);
    });

  for (const [name, options, actions, charge] of [
    ['that is kept', {}, [CREATE], 7n * 10n ** 21n - 7_200_000_000_000n * PRICE],
    ['whose batch fails', {}, [CREATE, CREATE], 0n],
    ['that its batch deletes', {}, [CREATE, deleteAccount(BOB)], 0n],
    ['whose gas has cost as much', { gasPrice: PURCHASE_PRICE }, [CREATE], 0n],
    ['at protocol 84', { protocolVersion: 84 }, [CREATE], 0n],
  ])
    it(`add ${charge} for a new account ${name}`, () => {
      const result = send(newChain(options), ALICE, 'sub.alice.near', ...actions);
      assert.equal(result.burntTokens - result.burntGas * (options.gasPrice ?? PRICE), charge);
    });

  it('charge a failed batch for sending every action, and for executing those up to the failure', () => {
    const result = send(newChain(), ALICE, BOB, transfer(1), addKey(KEY), transfer(1));
    assert.equal(conversionGas(result), gasOf('send_not_sir', [RECEIPT, ['transfer', 2], 'add_full_access_key']));
    assert.equal(result.tree.burntGas, gasOf('execution', [RECEIPT, 'transfer', 'add_full_access_key']));
  });

  it("make a relayer pay twice for sending a delegate's actions", () => {
    const chain = newChain();
    chain.setAccessKey(BOB, KEY);
    const result = succeeded(send(chain, ALICE, BOB, delegate([transfer(5)])));
    assert.deepEqual(
      [conversionGas(result), ...paid(result).map(({ burntGas }) => burntGas)],
      [TRANSFER_GAS + 200_000_000_000n, TRANSFER_GAS + 200_000_000_000n, TRANSFER_GAS],
    );
    assert.deepEqual(
      [ALICE, BOB, CAROL].map((id) => chain.balanceOf(id)),
      [FUNDS - 5n - result.burntGas * PRICE, FUNDS, FUNDS + 5n],
    );
  });

  it('add 100 Ggas for each post-quantum signature', () => {
    const gas = (signerKey, publicKey) => {
      const chain = newChain();
      chain.setAccessKey(ALICE, signerKey);
      return conversionGas(
        chain.send({ signer: ALICE, signerKey, receiver: BOB, actions: [delegate([], { publicKey })] }),
      );
    };
    const plain = gasOf('send_not_sir', [RECEIPT, 'delegate']);
    assert.deepEqual(
      [gas(OTHER_KEY, KEY), gas(ML_DSA_KEY, KEY), gas(ML_DSA_KEY, ML_DSA_KEY)],
      [plain, plain + 10n ** 11n, plain + 2n * 10n ** 11n],
    );
  });

  it('must be covered in advance, with attached gas at its purchase price', () => {
    const chain = newChain();
    const costs = [RECEIPT, 'function_call_base', ['function_call_byte', 4]];
    const cost = gasOf('send_not_sir', costs) * PRICE + (gasOf('execution', costs) + 30n * TGAS) * PURCHASE_PRICE + 5n;
    const attempt = () => send(chain, ALICE, BOB, call('main', { gas: 30n * TGAS, deposit: 5 }));
    chain.setAccount(ALICE, { balance: cost - 1n });
    assertRefused(attempt(), {
      NotEnoughBalance: { signer_id: ALICE, balance: String(cost - 1n), cost: String(cost) },
    });
    chain.setAccount(ALICE, { balance: cost });
    assert.equal(attempt().error.kind, 'CodeDoesNotExist');
  });

  it('refuse a signer that does not exist, and a cost past 2^128', () => {
    assertRefused(newChain().transfer('nobody.near', BOB, 1), { SignerDoesNotExist: { signer_id: 'nobody.near' } });
    assertRefused(newChain().transfer(ALICE, BOB, 2n ** 128n - 1n), 'CostOverflow');
  });

  for (const [protocolVersion, tenths] of [
    [84, 3n],
    [86, 3n],
    [87, 0n],
  ])
    it(`give a contract ${tenths} tenths of what it burns at protocol ${protocolVersion}, even if it fails`, async () => {
      const code = await script({ work: [['log_utf8', 'hi']], fail: PANIC });
      for (const method of ['work', 'fail']) {
        const chain = newChain({ protocolVersion });
        const result = chain.call(chain.deploy(BOB, code), method, { signer: ALICE });
        const reward = ((result.tree.calls[0].burntGas * tenths) / 10n) * PRICE;
        assert.deepEqual(
          [ALICE, BOB].map((id) => chain.balanceOf(id)),
          [FUNDS - result.burntGas * PRICE, FUNDS + reward],
        );
        assert.equal(chain.totalSupply, 3n * FUNDS - result.burntGas * PRICE + reward);
      }
    });

  it('refund the gas that each receipt of a tree leaves, weighted or not', async () => {
    const chain = newChain();
    const weighted = ['promise_batch_action_function_call_weight', 0, 'leaf', '', amount(0), 0, 1];
    chain.deploy(BOB, await script({ main: [promise(BOB, 'leaf'), weighted, promise(CAROL, 'missing')], leaf: [] }));
    const result = chain.call(BOB, 'main', { signer: ALICE });
    assert.ok(paid(result)[1].actions[1].gas > 250n * TGAS);
    assert.equal(chain.balanceOf(ALICE), FUNDS - result.burntGas * PRICE);
  });

  it("lose what a contract sets aside for a post-quantum gas key's bytes beyond its hash, as a node does", async () => {
    const chain = newChain();
    const fund = ['promise_batch_action_transfer_to_gas_key', 0, new Uint8Array(1953).fill(7).with(0, 2), amount(0)];
    chain.deploy(BOB, await script({ main: [['promise_batch_create', CAROL], fund] }));
    chain.setAccessKey(CAROL, ML_DSA_KEY, { gasKey: { nonceCount: 1 } });
    const { burntTokens, failures } = chain.call(BOB, 'main', { signer: ALICE });
    const lost = gasOf('execution', [['gas_key_byte', 1953 - 33]]) * PURCHASE_PRICE;
    assert.deepEqual([failures, chain.balanceOf(ALICE)], [[], FUNDS - burntTokens - lost]);
  });

  it('mint the yoctoNEAR that a contract with nothing attaches', async () => {
    const chain = newChain();
    chain.setAccount(chain.deploy(BOB, await script({ main: [promise(CAROL, 'take', 1)] })), { balance: 0 });
    chain.deploy(CAROL, await script({ take: [] }));
    const { burntTokens } = chain.call(BOB, 'main', { signer: ALICE });
    assert.deepEqual([chain.balanceOf(CAROL), chain.totalSupply], [FUNDS + 1n, 2n * FUNDS + 1n - burntTokens]);
  });
});
