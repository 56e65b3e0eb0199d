import assert from 'node:assert/strict';
import { MeteredModule } from '../../src/metering/index.js';
import { assembleWat } from '../../src/node/wat.js';

const metered = async (fields, options) => new MeteredModule(await assembleWat(`(module ${fields})`), options);

const SAMPLER = `
  (func (export "add") (param i32 i32) (result i32) (i32.add (local.get 0) (local.get 1)))
  (func (export "spin") (loop $again (nop) (br $again)))
  (func $dive (export "dive") (param i32) (if (local.get 0) (then (call $dive (i32.sub (local.get 0) (i32.const 1))))))
  (func (export "crash") (nop) (unreachable))`;

const CALLER =
  '(import "host" "work" (func $work)) (func (export "run") (call $work) (nop)) (func (export "rest") (nop))';

describe('MeteredModule', () => {
  it('tells the four endings apart, and goes on after each', async () => {
    const instance = (await metered(SAMPLER)).instantiate({ gas: 1000, stackLimit: 400 });
    assert.deepEqual(instance.call('add', 2, 3), { status: 'returned', value: 5, burntGas: 3n });
    assert.deepEqual(instance.call('crash'), { status: 'trapped', message: 'unreachable', burntGas: 2n });
    // Each call takes 68 bytes and 8 of operands, so five fit.
    assert.deepEqual(instance.call('dive', 5), { status: 'stackExhausted', burntGas: 30n });
    assert.equal(instance.call('dive', 4).status, 'returned');
    assert.deepEqual(instance.call('spin'), { status: 'outOfGas', burntGas: 939n });
    assert.equal(instance.gas, 0n);
    instance.gas = 3;
    assert.equal(instance.call('add', 1, 1).value, 2);
  });

  it('counts gas past 2^53 exactly', async () => {
    const instance = (await metered(SAMPLER)).instantiate({ gas: 2n ** 63n - 1n });
    instance.call('add', 0, 0);
    assert.equal(instance.gas, 2n ** 63n - 4n);
    assert.throws(() => (instance.gas = 2n ** 63n), /2\^63/);
  });

  it('meters the start function, once', async () => {
    const module = await metered('(func $begin (nop) (nop)) (start $begin) (func (export "rest") (nop))');
    const instance = module.instantiate({ gas: 10 });
    assert.deepEqual(
      [instance.call('rest').burntGas, instance.start().burntGas, instance.call('rest').burntGas],
      [3n, 0n, 1n],
    );
    const starved = module.instantiate({ gas: 1 });
    assert.equal(starved.start().status, 'outOfGas');
    assert.throws(() => starved.call('rest'), /start function failed/);
  });

  it('lets an import charge, call again and throw', async () => {
    let work;
    const instance = (await metered(CALLER)).instantiate({ gas: 100, imports: { host: { work: () => work() } } });
    work = () => (instance.charge(10), instance.call('rest'));
    assert.equal(instance.call('run').burntGas, 13n);
    const fault = new Error('mine');
    work = () => assert.fail(fault);
    assert.throws(
      () => instance.call('run'),
      (thrown) => thrown === fault,
    );
    work = () => instance.charge(1000);
    assert.deepEqual(instance.call('run'), { status: 'outOfGas', burntGas: 86n });
  });

  it("throws rather than report the platform's stack as the module's", async () => {
    const instance = (await metered(SAMPLER)).instantiate({ gas: 10 ** 9, stackLimit: 2 ** 40 });
    assert.throws(() => instance.call('dive', 10 ** 7), /JavaScript stack ran out/);
  });

  it('refuses a module that is already metered, and an unknown export', async () => {
    const module = await metered(SAMPLER);
    assert.throws(() => new MeteredModule(module.bytes), /metered before/);
    assert.throws(() => module.instantiate().call('toString'), /no function "toString"/);
  });

  describe('with executor parameters', () => {
    it('caps memory', async () => {
      const executorParams = [{ MaxMemoryPages: 3 }];
      const grower = await metered('(memory 1) (func (export "grow") (result i32) (memory.grow (i32.const 2)))', {
        executorParams,
      });
      const instance = grower.instantiate({ gas: 100 });
      assert.deepEqual([instance.call('grow').value, instance.call('grow').value], [1, -1]);
      await assert.rejects(metered('(memory 4)', { executorParams }), /needs 4 pages.*MaxMemoryPages is 3/);

      const importer = await metered('(import "host" "memory" (memory 1))', { executorParams });
      const link = (maximum) =>
        importer.instantiate({ imports: { host: { memory: new WebAssembly.Memory({ initial: 1, maximum }) } } });
      link(3);
      assert.throws(() => link(4), WebAssembly.LinkError);
    });

    it('limits the stack, counted in values', async () => {
      const module = await metered(SAMPLER, { executorParams: [{ StackLogicalMax: 1025 }] });
      const instance = module.instantiate({ gas: 10 ** 6 });
      // A parameter, two operands and two for the call.
      assert.deepEqual(
        [204, 205].map((depth) => instance.call('dive', depth).status),
        ['returned', 'stackExhausted'],
      );
      assert.throws(() => module.instantiate({ stackLimit: 1026 }), /stackLimit/);
    });

    it('allows bulk memory only when it is switched on', async () => {
      const filler = '(memory 1) (func (memory.fill (i32.const 0) (i32.const 0) (i32.const 0)))';
      await metered(filler, { executorParams: ['WasmExtBulkMemory'] });
      await assert.rejects(metered(filler, { executorParams: [] }), /bulk memory/);
    });

    it('refuses an unsound set', async () => {
      await assert.rejects(metered('', { executorParams: [{ MaxMemoryPages: 0 }] }), /MaxMemoryPages/);
    });
  });
});
