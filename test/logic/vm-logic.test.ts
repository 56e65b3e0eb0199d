import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { runInNewContext } from 'node:vm';
import { scheduleWith } from '../../src/costs/custom-schedule.js';
import { HostError } from '../../src/costs/host-error.js';
import { scheduleFor } from '../../src/costs/versions.js';
import { hostFunction } from '../../src/logic/host-function.js';
import { hostFunctions, hostFunctionsFor } from '../../src/logic/host-functions.js';
import { VMLogic } from '../../src/logic/vm-logic.js';
import { actionFees, assertFails, bytes, hostCosts, MAX, setUp } from './set-up.js';

describe('the table of host functions', () => {
  it('derives Wasm signatures from meanings', () => {
    const fn = hostFunction({ name: 'f', params: ['key: bytes', 'line: u32'], returns: 'u32', run: () => 1 });
    assert.deepEqual([fn.wasmParams, fn.wasmResult], [['i64', 'i64', 'i32'], 'i32']);
    assert.throws(() => hostFunction({ name: 'f', params: ['key: blob'], run() {} }), /"key: blob" is not/);
  });

  it('holds each name once, and offers a schedule only what it enables', () => {
    assert.equal(hostFunctionsFor(scheduleFor(88)).size, hostFunctions.length);
    assert.equal(hostFunctionsFor(scheduleFor(84)).has('chain_id'), false);
    assert.equal(hostFunctionsFor(scheduleFor(84)), hostFunctionsFor(scheduleFor(84)));
  });

  it('prohibits in a view whatever changes state or tells of the transaction', () => {
    const banned =
      /^(promise_|set_state|signer_|predecessor_|refund_to|storage_write|storage_remove|(prepaid|used)_gas)/;
    for (const { name, wasmParams } of hostFunctions) {
      const { logic } = setUp({ context: { view: true } });
      let kind;
      try {
        logic[name](...wasmParams.map(() => 0));
      } catch (error) {
        assert.ok(error instanceof HostError, `${name}: ${error}`);
        kind = error.kind;
      }
      assert.equal(kind === 'ProhibitedInView', banned.test(name), name);
    }
  });
});

describe('VMLogic', () => {
  it('takes numbers or bigints, and returns a u64 as a bigint and a u32 as a number', () => {
    const { logic } = setUp();
    logic.write_register(7n, 3, 0n);
    assert.equal(logic.register_len(7), 3n);
    assert.equal(logic.promise_yield_resume(32, 0, 0, 0), 0);
  });

  it('refuses a bad argument before it charges anything', () => {
    const { logic } = setUp();
    assert.throws(() => logic.storage_read(-1, 0, 0), /storage_read: keyLen must not be negative/);
    assert.throws(() => logic.storage_read(1, 0.5, 0), /storage_read: keyPtr must be a whole number/);
    assert.throws(() => logic.input(MAX + 1n), /input: result must be less than 2\^64/);
    assert.throws(() => logic.input(2 ** 60), /must be a bigint from 2\^53 on/);
    assert.throws(() => logic.input('1'), /must be a number or a bigint, not "1"/);
    assert.throws(() => logic.gas(2 ** 32), /must be less than 2\^32/);
    assert.throws(() => logic.log_utf8(1), /log_utf8\(messageLen, messagePtr\) was given 1/);
    assert.equal(logic.gasCounter.burnt, 0n);
  });

  it('refuses a function that its protocol version lacks', () => {
    const logic = new VMLogic({ protocolVersion: 84 });
    assert.throws(() => logic.chain_id(0), { name: 'Error', message: /rule chain_id_host_fn is off/ });
  });

  it('names what is wrong with its options', () => {
    assert.throws(() => new VMLogic({ memory: new ArrayBuffer(1) }), /not an ArrayBuffer/);
    assert.throws(() => new VMLogic({ external: { storageGet() {} } }), /storageSet and storageRemove/);
    assert.throws(() => new VMLogic({ protocolVersion: 88, schedule: scheduleFor(88) }), /not both/);
  });

  it('names what is wrong with a context', () => {
    const mistakes = [
      [{ signer: 'Alice' }, /signer must be an account id .* not "Alice"/],
      [{ account: 'a.near\n' }, /account must be an account id .* not "a.near\\n"/],
      [{ gas: -1 }, /gas must not be negative/],
      [{ deposit: 1e24 }, /deposit must be a bigint/],
      [{ deposit: 2n ** 128n - 1n }, /balance and deposit together/],
      [{ input: { amount: 1 } }, /input must be a string or a Uint8Array, not an Object/],
      [{ view: 'yes' }, /view must be true or false/],
      [{ storageUsage: MAX }, /storageUsage must be less than 2\^53/],
      [{ dataReceivers: ['bob.near', ''] }, /dataReceivers\[1\] must be an account id/],
      [{ promiseResults: [null] }, /promiseResults\[0\] must be an object/],
      [{ accountContract: { kind: 'global', codeHash: bytes('short') } }, /must be 32 bytes, not 5/],
    ];
    for (const [context, message] of mistakes) assert.throws(() => new VMLogic({ context }), message);
  });

  it('takes bytes from another realm', () => {
    const logic = new VMLogic({ memory: runInNewContext('Uint8Array.of(104, 105)') });
    logic.log_utf8(2, 0);
    assert.deepEqual(logic.logs, ['hi']);
  });

  it('charges for loading either before or after, as the schedule says', () => {
    const fee = BigInt(hostCosts.contract_loading_base.gas + 10 * hostCosts.contract_loading_bytes.gas);
    for (const early of [false, true]) {
      const logic = new VMLogic({ schedule: scheduleWith(88, { wasm_config: { fix_contract_loading_cost: early } }) });
      assert.equal(logic.beforeLoadingExecutable('main', 10), undefined);
      assert.equal(logic.gasCounter.burnt, early ? fee : 0n);
      assert.equal(logic.afterLoadingExecutable(10), undefined);
      assert.equal(logic.gasCounter.burnt, fee);
    }
  });

  it('reports why loading cannot go on', () => {
    assert.equal(new VMLogic().beforeLoadingExecutable('', 10).kind, 'MethodEmptyName');
    assertFails(() => new VMLogic().addContractLoadingFee(2 ** 40), 'GasLimitExceeded');
    const error = new VMLogic().afterLoadingExecutable(2 ** 40);
    assert.deepEqual(error, { group: 'HostError', kind: 'GasExceeded', message: 'Exceeded the prepaid gas.' });
  });

  it("pays an action's fees for a runtime", () => {
    const logic = new VMLogic();
    const { function_call_base: base, function_call_byte: byte } = actionFees;
    logic.payActionBase('function_call_base', true);
    logic.payActionPerByte('function_call_byte', 10, false);
    assert.equal(logic.gasCounter.burnt, BigInt(base.send_sir.gas + 10 * byte.send_not_sir.gas));
    assert.equal(logic.gasCounter.promised, BigInt(base.execution.gas + 10 * byte.execution.gas));
    assertFails(() => logic.payActionPerByte('function_call_byte', MAX, true), 'IntegerOverflow');
    assert.throws(() => logic.payActionBase('constructor', true), /not the name of an action cost/);
  });

  it('turns an exhausted limit into an outcome', () => {
    const logic = new VMLogic({ context: { gas: 500 } });
    const outcome = logic.computeOutcome(logic.processGasLimit(10n ** 16n));
    assert.deepEqual([outcome.error.kind, outcome.burntGas], ['GasLimitExceeded', 500n]);
  });
});

describe('Outcome', () => {
  function busyCall() {
    const guest = setUp({ context: { balance: 100n, deposit: 5n, storageUsage: 1000 } });
    const { logic, put, amount } = guest;
    logic.storage_write(...put('k'), ...put('v'), 0);
    logic.log_utf8(...put('working'));
    logic.promise_batch_action_transfer(logic.promise_batch_create(...put('bob.near')), amount(30n));
    logic.value_return(...put('{"ok":true}'));
    return guest;
  }

  it('holds what a call did, with a profile that sums to the burnt gas', () => {
    const outcome = busyCall().logic.computeOutcome();
    assert.deepEqual(outcome.json(), { ok: true });
    assert.deepEqual([outcome.balance, outcome.storageUsage], [75n, 1042]);
    assert.deepEqual(outcome.stateChanges, [{ key: bytes('k'), value: bytes('v'), previous: undefined }]);
    assert.equal(
      Object.values(outcome.profile).reduce((a, b) => a + b),
      outcome.burntGas,
    );
  });

  it('keeps only the logs and the gas of a failed call', () => {
    const { logic } = busyCall();
    const outcome = logic.computeOutcome(new HostError('GuestPanic', 'no'));
    const { result, receipts, stateChanges, balance, storageUsage, logs } = outcome;
    assert.deepEqual([result, receipts, stateChanges], [{ kind: 'none' }, [], []]);
    assert.deepEqual([balance, storageUsage, logs], [100n, 1000, ['working']]);
    assert.equal(outcome.usedGas, logic.gasCounter.used);
    assert.throws(() => outcome.json(), /The call failed: Smart contract panicked: no/);
  });

  it('is not changed by what the call does later', () => {
    const [{ logic, put, memory }, twin] = [busyCall(), busyCall()];
    const outcome = logic.computeOutcome();
    logic.storage_write(...put('k'), ...put('w'), 0);
    logic.log_utf8(...put('later'));
    logic.promise_batch_action_create_account(0);
    memory.fill(0);
    assert.equal(inspect(outcome, { depth: 9 }), inspect(twin.logic.computeOutcome(), { depth: 9 }));
  });

  it('explains a result that is not JSON', () => {
    const { logic, put } = setUp();
    assert.equal(logic.computeOutcome().json(), undefined);
    logic.value_return(...put([0xff, 1]));
    assert.throws(() => logic.computeOutcome().json(), /2 bytes that are not JSON/);
    logic.promise_return(logic.promise_batch_create(...put('bob.near')));
    assert.throws(() => logic.computeOutcome().json(), /returned receipt 0/);
  });

  it('prints its getters, and leaves out what is empty', () => {
    const printed = inspect(busyCall().logic.computeOutcome());
    assert.match(printed, /computeUsage: \d+n.*stateChanges.*storage_write_base: \d+n/s);
    assert.doesNotMatch(printed, /resumes|error/);
  });
});
