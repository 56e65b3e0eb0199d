import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { scheduleWith } from '../../../src/costs/custom-schedule.js';
import { InMemoryExternal } from '../../../src/logic/in-memory-external.js';
import { actionFees, assertFails, bytes, hex, MAX, setUp, text, withLimits } from '../set-up.js';

const KEY = new Uint8Array(33).fill(7, 1);
const extended = (methods) => Object.assign(new InMemoryExternal(), methods);

/** Promise 0 goes to `receiver`. */
function withBatch(options = {}, receiver = 'bob.near') {
  const guest = setUp(options);
  guest.logic.promise_batch_create(...guest.put(receiver));
  return guest;
}

describe('promises', () => {
  it('numbers receipts apart from promises, and flattens joint promises', () => {
    const { logic, put, u64s, amount } = withBatch();
    logic.promise_batch_create(...put('carol.near'));
    const joint = logic.promise_and(u64s(logic.promise_and(u64s(1, 0), 2), 1), 2);
    const last = logic.promise_then(joint, ...put('contract.near'), ...put('done'), ...put('{}'), amount(3n), 5);
    logic.promise_set_refund_to(last, ...put('dave.near'));
    logic.promise_return(last);

    const { result, receipts } = logic.computeOutcome();
    const action = { kind: 'FunctionCall', method: 'done', args: bytes('{}'), deposit: 3n, gas: 5n, gasWeight: 0n };
    assert.deepEqual([last, result], [4n, { kind: 'receipt', index: 2 }]);
    assert.deepEqual(receipts[2], {
      receiver: 'contract.near',
      after: [1, 0, 1],
      refundTo: 'dave.near',
      actions: [{ ...action, attachedGas: 5n }],
    });
    assertFails(() => logic.promise_return(joint), 'CannotReturnJointPromise');
    assertFails(() => logic.promise_batch_action_create_account(joint), 'CannotAppendActionToJointPromise');
    assertFails(() => logic.promise_set_refund_to(joint, ...put('dave.near')), 'CannotSetRefundToOnJointPromise');
    assertFails(
      () => logic.promise_return(MAX),
      'InvalidPromiseIndex',
      `${MAX} does not correspond to existing promises`,
    );
  });

  it('limits promises and their dependencies', () => {
    const schedule = withLimits({ max_promises_per_function_call_action: 2, max_number_input_data_dependencies: 2 });
    const { logic, u64s } = withBatch({ schedule });
    logic.promise_and(u64s(0, 0), 2);
    assertFails(() => logic.promise_and(u64s(1, 1), 2), 'NumberInputDataDependenciesExceeded');
    assertFails(() => logic.promise_and(0, 2n ** 61n), 'IntegerOverflow');
    assertFails(() => logic.promise_and(0, 0), 'NumberPromisesExceeded');
  });

  it('shares out unused gas by weight, with the remainder for the last to ask', () => {
    const run = (gas) => {
      const { logic, put } = withBatch({ context: { gas } });
      logic.promise_batch_create(...put('carol.near'));
      for (const [promise, weight] of [
        [1, 1],
        [1, 2],
        [0, 4],
        [1, 0],
      ]) {
        logic.promise_batch_action_function_call_weight(promise, ...put('m'), 0, 0, 0, 1000, weight);
      }
      return logic;
    };
    const usedGas = run(3e14).computeOutcome().usedGas;
    const logic = run(usedGas + 100n);
    const attached = ({ receipts }) => receipts.map(({ actions }) => actions.map((action) => action.attachedGas));
    const outcome = logic.computeOutcome();
    assert.deepEqual(attached(outcome), [[1058n], [1014n, 1028n, 1000n]]);
    assert.deepEqual([outcome.usedGas, outcome.distributedGas], [usedGas, 100n]);
    assert.deepEqual(attached(logic), [[1000n], [1000n, 1000n, 1000n]]);
    assert.equal(withBatch().logic.computeOutcome().distributedGas, 0n);
  });

  it('burns both fees for sending a result to those who wait for it', () => {
    const { logic, charges } = setUp({ context: { dataReceivers: ['contract.near', 'bob.near'] } });
    const { send_sir, send_not_sir, execution } = actionFees.new_data_receipt_byte;
    const fees = charges(() => logic.value_return(10, 0));
    assert.equal(fees.new_data_receipt_byte, 10 * (send_sir.gas + send_not_sir.gas + 2 * execution.gas));
    assert.equal(logic.gasCounter.promised, 0n);
  });
});

describe('actions', () => {
  it('charges a transfer for the account that it could create', () => {
    const [transfer, create, key] = ['transfer', 'create_account', 'add_full_access_key'].map(
      (name) => actionFees[name].send_not_sir.gas,
    );
    const burntFor = (receiver, protocolVersion = 88) => {
      const { logic, charges } = withBatch({ protocolVersion }, receiver);
      return charges(() => logic.promise_batch_action_transfer(0, 0)).transfer;
    };
    const universal = `0u${'z'.repeat(51)}g`;
    for (const id of ['bob.near', 'g'.repeat(64), `0u${'z'.repeat(52)}`]) assert.equal(burntFor(id), transfer);
    for (const id of [`0x${'a'.repeat(40)}`, `0s${'a'.repeat(40)}`, universal])
      assert.equal(burntFor(id), transfer + create);
    assert.equal(burntFor('a'.repeat(64)), transfer + create + key);
    assert.equal(burntFor(universal, 84), transfer);
  });

  it('gives one yoctoNEAR to a call from an empty account, and to nothing else', () => {
    const attempt = (protocolVersion, deposit) => {
      const { logic, put, amount } = withBatch({ protocolVersion, context: { balance: 0n } });
      logic.promise_batch_action_function_call(0, ...put('m'), 0, 0, amount(deposit), 0);
      assertFails(() => logic.promise_batch_action_transfer(0, amount(1n)), 'BalanceExceeded');
      return logic.computeOutcome();
    };
    assert.equal(attempt(88, 1n).subsidizedAmount, 1n);
    assertFails(() => attempt(88, 2n), 'BalanceExceeded');
    assertFails(() => attempt(84, 1n), 'BalanceExceeded');
  });

  it("splits a key's method names, and keeps as bytes one that is not text", () => {
    const { logic, put, charges } = withBatch();
    const add = (methods) =>
      logic.promise_batch_action_add_key_with_function_call(
        0,
        ...put(KEY),
        MAX,
        0,
        ...put('app.near'),
        ...put(methods),
      );
    const fees = charges(() => add([...bytes('é,'), 0xff]));
    assert.equal(fees.add_function_call_key_byte, 5 * actionFees.add_function_call_key_byte.send_not_sir.gas);
    assert.deepEqual(logic.receipts[0].actions, [
      {
        kind: 'AddKeyWithFunctionCall',
        publicKey: KEY,
        nonce: MAX,
        allowance: undefined,
        receiver: 'app.near',
        methods: ['é', bytes([0xff])],
      },
    ]);
    for (const methods of [',a', 'a,', 'a,,b']) assertFails(() => add(methods), 'EmptyMethodName');
  });

  it('charges for an action before it finds the key invalid', () => {
    const { logic, put, charges } = withBatch();
    const fees = charges(() =>
      assertFails(() => logic.promise_batch_action_delete_key(0, ...put([1, ...KEY.slice(1)])), 'InvalidPublicKey'),
    );
    assert.equal(fees.delete_key, actionFees.delete_key.send_not_sir.gas);
  });

  it('prices the storage of an ML-DSA gas key by its hash, once that rule is on', () => {
    const promised = (fix_ml_dsa_cost_charging) => {
      const { logic, put } = withBatch({ schedule: scheduleWith(88, { other_flags: { fix_ml_dsa_cost_charging } }) });
      logic.promise_batch_action_add_gas_key_with_full_access(0, ...put(Buffer.alloc(1953, 2)), 3);
      assertFails(() => logic.promise_batch_action_add_gas_key_with_full_access(0, 0, 0, 65536), 'IntegerOverflow');
      return logic.gasCounter.promised;
    };
    assert.equal(promised(false) - promised(true), BigInt(3 * (1953 - 33) * actionFees.gas_key_byte.execution.gas));
  });

  it('numbers a state init by its place in the receipt', () => {
    const { logic, put } = withBatch();
    logic.promise_batch_action_create_account(0);
    assert.equal(logic.promise_batch_action_state_init_by_account_id(0, ...put('lib.near'), 0), 1n);
    logic.set_state_init_data_entry(0, 1, ...put('k'), ...put('v'));
    assertFails(() => logic.set_state_init_data_entry(0, 1, ...put('k'), 0, 0), 'DataEntryAlreadyExists');
    assertFails(() => logic.set_state_init_data_entry(0, 0, 0, 0, 0, 0), 'InvalidActionIndex');
    assert.deepEqual(logic.receipts[0].actions[1].data, [[bytes('k'), bytes('v')]]);
  });

  it('tells the External of each step, and takes its numbers', () => {
    const told = [];
    const external = extended({
      onReceipt: ({ receiver }, position) => told.push([receiver, position]) + 10,
      onAction: ({ kind }, position) => told.push([kind, position]) + 20,
      onRefundTo: (account, position) => told.push([account, position]),
    });
    const { logic, put } = withBatch({ external });
    logic.promise_set_refund_to(0, ...put('dave.near'));
    assert.equal(logic.promise_batch_action_state_init(0, 32, 0, 0), 23n);
    logic.set_state_init_data_entry(0, 23, 0, 0, 0, 0);
    assert.throws(() => logic.set_state_init_data_entry(0, 0, 0, 0, 0, 0), /Action 0 in receipt 11 /);
    assert.deepEqual(told, [
      ['bob.near', 0],
      ['dave.near', 0],
      ['DeterministicStateInit', 0],
    ]);
  });

  it('leaves the decoding of a universal state init to the External', () => {
    const external = extended({
      checkStateInit: (stateInit) => text(stateInit),
      countStateInit: () => ({ entries: 3, keys: 2 }),
    });
    const { logic, put, charges, register } = withBatch({ external });
    const verdicts = ['valid', 'malformed', 'nonCanonical'];
    assert.deepEqual(
      verdicts.map((verdict, id) => logic.universal_state_init_to_account_id(...put(verdict), id)),
      [0n, 1n, 2n],
    );
    assert.match(text(register(0)), /^0u[\da-z]{52}$/);
    assert.equal(register(1), undefined);
    const fees = charges(() => logic.promise_batch_action_universal_state_init(0, 1, 0, 0));
    assert.equal(fees.universal_state_init_entry, 3 * actionFees.universal_state_init_entry.send_not_sir.gas);
    assert.equal(fees.add_full_access_key, 2 * actionFees.add_full_access_key.send_not_sir.gas);
  });
});

describe('yields', () => {
  const bare = { storageGet() {}, storageSet() {}, storageRemove() {} };

  it('resumes a yield of the same call, even over an External that keeps none', () => {
    const { logic, put, register } = setUp({ external: bare });
    logic.promise_yield_create(...put('wake'), 0, 0, 5, 0, 9);
    const dataId = register(9);
    assert.equal(hex(dataId), createHash('sha256').update(Buffer.alloc(8)).digest('hex'));
    assert.equal(logic.promise_yield_resume(32, 0, ...put('lost')), 0);
    assert.equal(logic.promise_yield_resume(MAX, 9, ...put('data')), 1);
    const { receipts, resumes } = logic.computeOutcome();
    assert.deepEqual([receipts[0].yieldDataId, resumes], [dataId, [{ dataId, data: bytes('data') }]]);
    assertFails(() => logic.promise_yield_resume(31, 0, 0, 0), 'DataIdMalformed');
    assertFails(() => logic.promise_yield_resume(31, 0, 1025, 0), 'YieldPayloadLength');
    assertFails(() => logic.promise_yield_resume(MAX, 9, MAX, 9), 'IntegerOverflow');
  });

  it("takes a contract's own id once", () => {
    const { logic, put } = setUp();
    const id = put(Buffer.alloc(32, 5));
    const create = () => logic.promise_yield_create_with_id(...put('wake'), 0, 0, 0, 5, 0, ...id);
    assert.equal(logic.promise_yield_resume_with_yield_id(...id, 0, 0), 0);
    assert.deepEqual([create(), create(), logic.receipts.length], [0n, MAX, 1]);
    assert.equal(logic.promise_yield_resume_with_yield_id(...id, 0, 0), 1);
  });

  it('refuses an External that keeps yields by halves', () => {
    const { logic } = setUp({ external: { ...bare, createYield: () => new Uint8Array(32) } });
    assert.throws(() => logic.promise_yield_resume(32, 0, 0, 0), /also needs findYield and resumeYield/);
  });
});
