import assert from 'node:assert/strict';
import {
  Cost,
  CustomCost,
  Engine,
  HostError,
  hostFunction,
  hostFunctionsFor,
  InMemoryExternal,
  scheduleFor,
  VMLogic,
} from '../../src/index.js';
import { bytes, contract, whole } from './contracts.js';

const [reverseBase, reverseByte] = [new CustomCost('reverse_base', 1000, 3000), new CustomCost('reverse_byte', 10)];

const reverse = hostFunction({
  name: 'reverse',
  params: ['data: bytes', 'reversed: register'],
  returns: 'u64',
  run(call, length, pointer, register) {
    call.gas.pay(reverseBase);
    const data = call.read(length, pointer);
    call.gas.payPer(reverseByte, data.length);
    call.registers.write(register, data.toReversed());
    return data.length;
  },
});

const reversing = () =>
  contract(
    `(data (i32.const 0) "123") (func (export "main")
      (drop (call $reverse (i64.const 3) (i64.const 0) (i64.const 5)))
      (call $value_return (i64.const -1) (i64.const 5)))`,
    { reverse: '(param i64 i64 i64) (result i64)' },
  );

const hooked = (fields) => contract(fields, { hook: '' });
const hook = (run) => [hostFunction({ name: 'hook', params: [], run })];

const READ = '(drop (call $storage_read (i64.const 1) (i64.const 0) (i64.const 0)))';
const WRITE = '(drop (call $storage_write (i64.const 1) (i64.const 0) (i64.const 1) (i64.const 0) (i64.const 0)))';

for (const path of ['fast', 'plain']) {
  describe(`embedding, on the ${path} path`, () => {
    it('adds a host function, whose fees are in the profile and the compute usage', async () => {
      const outcome = new Engine({ path, hostFunctions: [reverse] }).run(await reversing(), 'main');
      assert.equal(outcome.json(), 321);
      assert.deepEqual([outcome.profile.reverse_base, outcome.profile.reverse_byte], [1000n, 30n]);
      assert.equal(
        Object.values(outcome.profile).reduce((sum, gas) => sum + gas),
        outcome.burntGas,
      );
      assert.equal(outcome.computeUsage, outcome.burntGas + 2000n);
      assert.equal(new Engine({ path }).run(await reversing(), 'main').error.kind, 'LinkError');
    });

    it('burns what it can of a custom fee', async () => {
      const dear = new CustomCost('dear', 10 ** 14);
      const engine = new Engine({ path, hostFunctions: hook((call) => call.gas.pay(dear)) });
      const { error, burntGas, profile } = engine.run(await hooked('(func (export "main") (call $hook))'), 'main', {
        gas: 10 ** 12,
      });
      assert.deepEqual([error.kind, burntGas], ['GasExceeded', 10n ** 12n]);
      assert.equal(
        profile.dear,
        burntGas - profile.wasm_instruction - profile.contract_loading_base - profile.contract_loading_bytes,
      );
    });

    it('replaces and removes host functions', async () => {
      const code = await contract(
        '(data (i32.const 0) "hi") (func (export "main") (call $log_utf8 (i64.const 2) (i64.const 0)))',
      );
      const original = hostFunctionsFor(scheduleFor(88)).get('log_utf8');
      const twice = { ...original, run: (...args) => (original.run(...args), original.run(...args)) };
      assert.deepEqual(new Engine({ path, hostFunctions: [twice] }).run(code, 'main').logs, ['hi', 'hi']);
      assert.match(new Engine({ path, removeHostFunctions: ['log_utf8'] }).run(code, 'main').error.detail, /log_utf8/);
    });

    it('fails the contract on a HostError', async () => {
      const refuse = hook(() => {
        throw new HostError('GuestPanic', 'no');
      });
      const { error } = new Engine({ path, hostFunctions: refuse }).run(
        await hooked('(func (export "main") (call $hook))'),
        'main',
      );
      assert.equal(error.message, 'Smart contract panicked: no');
    });

    // The last three look like a trap, a stack overflow and no error at all.
    for (const thrown of [
      new Error('disk'),
      new WebAssembly.RuntimeError('unreachable'),
      new RangeError('deep'),
      undefined,
    ]) {
      it(`lets ${String(thrown)} through as itself, undoes the call and stays usable`, async () => {
        const code = await hooked(
          `(func (export "hooked") ${WRITE} (call $hook)) (func (export "read") ${WRITE} ${READ})`,
        );
        const fail = () => {
          throw thrown;
        };
        const engine = new Engine({ path, hostFunctions: hook(fail) });
        const before = engine.run(code, 'read');
        const external = Object.assign(new InMemoryExternal(), { storageGet: fail });
        const isThrown = (caught) => caught === thrown;
        for (const method of ['hooked', 'read']) {
          assert.throws(() => engine.run(code, method, { external }), isThrown);
          await assert.rejects(engine.runAsync(code, method, { external }), isThrown);
        }
        external.storageGet = async () => fail();
        await assert.rejects(engine.runAsync(code, 'read', { external }), isThrown);
        assert.deepEqual(external.entries(), []);
        assert.deepEqual(whole(engine.run(code, 'read')), whole(before));
        assert.deepEqual(whole(await engine.runAsync(code, 'read')), whole(before));
      });
    }

    it('lets a host function call the same contract again', async () => {
      const code = await hooked(`(global $seen (mut i32) (i32.const 48)) (func (export "main")
        (call $input (i64.const 0)) (call $read_register (i64.const 0) (i64.const 0))
        (global.set $seen (i32.add (global.get $seen) (i32.const 1)))
        (call $hook)
        (i32.store8 (i32.const 1) (global.get $seen))
        (call $value_return (i64.const 2) (i64.const 0)))`);
      const results = [];
      const again = hook(({ context: { input } }) => {
        if (input[0] < 0x33) results.push(engine.run(code, 'main', { input: Uint8Array.of(input[0] + 1) }).json());
      });
      const engine = new Engine({ path, hostFunctions: again });
      results.push(engine.run(code, 'main', { input: '1' }).json());
      assert.deepEqual(results, [31, 21, 11]);
    });

    it('traces host calls once each, with decoded arguments, and changes nothing', async () => {
      const code = await contract(`(data (i32.const 0) "k\\00") (func (export "main") ${WRITE} ${READ}
        (call $log_utf8 (i64.const -1) (i64.const 0))
        (call $validator_total_stake (i64.const 16))
        (drop (i32.load (i32.const -1))))`);
      const [engine, events] = [new Engine({ path }), []];
      const run = (trace) =>
        engine.run(code, 'main', { trace, external: new InMemoryExternal({ validators: { 'v.near': 7n } }) });
      const outcome = run((event) => events.push(event));
      assert.deepEqual(whole(outcome), whole(run(undefined)));
      assert.deepEqual(
        events.map(({ name, args, result }) => [name, args, result]),
        [
          ['storage_write', { key: bytes('k'), value: bytes('k'), evicted: { register: 0n, value: undefined } }, 0n],
          ['storage_read', { key: bytes('k'), value: { register: 0n, value: bytes('k') } }, 1n],
          ['log_utf8', { message: 'k' }, undefined],
          ['validator_total_stake', { result: 7n }, undefined],
        ],
      );
      const { wasm_instruction, contract_loading_base, contract_loading_bytes } = outcome.profile;
      const hostGas = outcome.burntGas - wasm_instruction - contract_loading_base - contract_loading_bytes;
      assert.equal(
        events.reduce((sum, { burntGas }) => sum + burntGas, 0n),
        hostGas,
      );
    });
  });
}

describe('embedding', () => {
  it('traces a failed host call, and shows data that cannot be read as it was given', () => {
    const events = [];
    const logic = new VMLogic({ memory: new Uint8Array(8), trace: (event) => events.push(event) });
    assert.throws(() => logic.value_return(9, 0), HostError);
    assert.deepEqual(Object.values(events[0].args), [{ length: 9n, pointer: 0n }]);
    assert.equal(events[0].error.kind, 'MemoryAccessViolation');
  });

  it('offers added functions through VMLogic', () => {
    const logic = new VMLogic({ memory: bytes('abc'), hostFunctions: [reverse], removeHostFunctions: ['panic'] });
    assert.equal(logic.invoke('reverse', 3, 0, 1), 3n);
    assert.equal(logic.register_len(1), 3n);
    assert.throws(() => logic.panic(), /panic is not available: it was removed/);
    assert.throws(() => logic.invoke('reverse', 3), /reverse\(dataLen, dataPtr, reversed\)/);
  });

  it('names the mistake in a table of host functions', () => {
    const logicWith = (run) =>
      new VMLogic({ hostFunctions: [hostFunction({ name: 'odd', params: [], returns: 'u32', run })] });
    assert.throws(() => logicWith(() => -1).invoke('odd'), /The result of odd/);
    assert.throws(() => logicWith((call) => call.gas.pay(Cost.no_such_cost)).invoke('odd'), /A cost must be/);
    assert.throws(() => new Engine({ removeHostFunctions: ['sha257'] }), /sha257/);
    assert.throws(() => new Engine({ hostFunctions: [reverse, reverse] }), /reverse twice/);
    assert.throws(() => new Engine({ hostFunctions: [{ name: 'raw' }] }), /hostFunction\(\)/);
    assert.throws(() => new HostError('my own words'), /GuestPanic/);
    assert.throws(() => new CustomCost('base', 1), /NEAR's own/);
    assert.throws(() => new CustomCost('half', 0.5), /whole number/);
  });
});
