import assert from 'node:assert/strict';
import { Cost, CustomCost, Engine, hostFunction, InMemoryExternal, VMLogic } from '../../src/index.js';
import { contract } from '../vm/contracts.js';
import { assertFails, bytes, setUp } from './set-up.js';

/** Runs the body of an embedder's host function, and returns the outcome. */
function inHostFunction(run, options = {}) {
  const { logic } = setUp({ ...options, hostFunctions: [hostFunction({ name: 'mine', params: [], run })] });
  logic.invoke('mine');
  return logic.computeOutcome();
}

describe("an embedder's host function", () => {
  for (const [meaning, encoding, read] of [
    ['utf8', 'utf8', 'readUtf8'],
    ['utf16', 'utf16le', 'readUtf16'],
  ]) {
    it(`reads ${meaning} and logs it, as log_${meaning} does`, () => {
      const say = hostFunction({
        name: 'say',
        params: [`text: ${meaning}`],
        run(call, length, pointer) {
          call.gas.pay(Cost.base);
          call.log(call[read](length, pointer));
        },
      });
      const { logic, put, charges } = setUp({ hostFunctions: [say] });
      const text = put(Buffer.from('naïve', encoding));
      const chargesOf = (name) => charges(() => logic.invoke(name, ...text));
      assert.deepEqual(chargesOf('say'), chargesOf(`log_${meaning}`));
      assert.deepEqual(logic.logs, ['naïve', 'naïve']);
    });
  }

  it('keeps to the limit on the number of logs', () => {
    const logMany = (call) => Array.from({ length: 101 }, () => call.log(''));
    assertFails(() => inHostFunction(logMany), 'NumberOfLogsExceeded');
  });

  it('uses the storage, within the proof limit and the rule for views', () => {
    const [key, value] = [bytes('k'), bytes('v')];
    const answers = [];
    const { stateChanges } = inHostFunction(({ storage }) => {
      answers.push(storage.set(key, value), storage.has(key), storage.get(key));
    });
    assert.deepEqual(answers, [undefined, true, value]);
    assert.deepEqual(stateChanges, [{ key, value, previous: undefined }]);

    const external = Object.assign(new InMemoryExternal(), { recordedStorageSize: () => 4_000_001 });
    assertFails(() => inHostFunction((call) => call.storage.get(key), { external }), 'RecordedStorageExceeded');
    for (const change of [(call) => call.storage.set(key, value), (call) => call.storage.remove(key)]) {
      assertFails(() => inHostFunction(change, { context: { view: true } }), 'ProhibitedInView');
    }
  });

  it('may give a pointer and a length as bigints', () => {
    let read;
    inHostFunction((call) => {
      call.writeMemory(8n, bytes('abc'));
      read = call.readCopy(2n, 9n);
    });
    assert.deepEqual(read, bytes('bc'));
  });

  it('may have many parameters, on either path', async () => {
    const numbers = Array.from({ length: 40 }, (_, number) => number);
    const code = await contract(
      `(func (export "main") (call $wide ${numbers.map((n) => `(i64.const ${n})`).join(' ')}))`,
      {
        wide: `(param ${'i64 '.repeat(numbers.length)})`,
      },
    );
    for (const path of ['fast', 'plain']) {
      let given;
      const wide = hostFunction({
        name: 'wide',
        params: numbers.map((n) => `p${n}: u64`),
        run: (_, ...args) => void (given = args),
      });
      assert.equal(new Engine({ path, hostFunctions: [wide] }).run(code, 'main').error, undefined);
      assert.deepEqual(given, numbers);
    }
  });

  it('is traced with its own share of each cost', () => {
    const [first, second] = [new CustomCost('first', 7), new CustomCost('second', 100)];
    const run = (call, count) => {
      call.gas.payPer(first, count);
      if (count > 1) call.gas.pay(second);
    };
    const profiles = [];
    const logic = new VMLogic({
      hostFunctions: [hostFunction({ name: 'mine', params: ['count: u64'], run })],
      trace: ({ profile }) => profiles.push(profile),
    });
    for (const count of [1, 2, 0]) logic.invoke('mine', count);
    assert.deepEqual(profiles, [{ first: 7n }, { first: 14n, second: 100n }, {}]);
  });

  it("gets an exception, and not a contract's failure, for its own mistakes", () => {
    const mistakes = [
      [(call) => call.gas.payPer(Cost.base, -1), /payPer needs a whole number .* not -1/],
      [(call) => call.gas.payPer(Cost.base, 0.5), /not 0.5/],
      [(call) => call.gas.payPer(new CustomCost('free', 0)), /not undefined/],
      [(call) => call.read(4), /A pointer must be a number or a bigint, not undefined/],
      [(call) => call.read(4, -4), /A pointer must not be negative/],
      [(call) => call.registers.write(0, 'text'), /A register's value must be a Uint8Array/],
      [(call) => call.writeMemory(0, 'text'), /writeMemory's data must be a Uint8Array/],
      [(call) => call.writeAmount(0, -1n), /An amount must not be negative/],
      [(call) => call.spend(-1n), /An amount must not be negative/],
      [(call) => call.storage.get('key'), /A storage key must be a Uint8Array/],
      [(call) => call.storage.set(bytes('key'), 'value'), /A storage value must be a Uint8Array/],
      [(call) => call.log(bytes('text')), /A log must be a string/],
    ];
    for (const [run, message] of mistakes) assert.throws(() => inHostFunction(run), message);
  });

  it('is refused, with the cause, if it is declared wrongly', () => {
    const declare = (fields) => () => hostFunction({ name: 'mine', params: [], run() {}, ...fields });
    assert.throws(declare({ name: undefined }), /needs a name/);
    assert.throws(declare({ params: undefined }), /mine: params must be an array/);
    assert.throws(declare({ params: ['key: string'] }), /"key: string" is not "name: meaning"/);
    assert.throws(declare({ params: ['key: bytes', 'key: register'] }), /two parameters are named key/);
    assert.throws(declare({ returns: 'i64' }), /returns must be "u64", "u32" or left out, not "i64"/);
    assert.throws(declare({ enabledBy: 'sha4_host_fns' }), /enabledBy must be the name of/);
    assert.throws(declare({ run: undefined }), /run must be a function/);
    assert.throws(() => new Engine({ hostFunctions: declare({})() }), /hostFunctions must be an array/);
    assert.throws(() => new Engine({ removeHostFunctions: 'panic' }), /removeHostFunctions must be an array/);
    assert.throws(() => new VMLogic({ trace: true }).block_index(), /trace must be a function/);
  });
});
