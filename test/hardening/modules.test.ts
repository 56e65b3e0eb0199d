import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { Code } from '../../src/gear/code/code.js';
import { ReplyCode } from '../../src/gear/messages.js';
import { analyze, byteStackModel, MeteredModule, unitGasModel } from '../../src/metering/index.js';
import { Engine } from '../../src/vm/engine.js';
import { HEADER } from '../../src/wasm/read-module.js';
import { assertRefused, gasworks } from '../cli/gasworks.js';
import { scratchFolder } from '../node/scratch.js';
import { build, gearModule, i32Locals, ifs, list, nearModule, readLocals, times, u32 } from './build.js';
import { runInit } from './gear.js';

const MIB = 2 ** 20;
const refusal = (message) => ({ name: 'EngineError', message });
const analyzed = (wasm) => analyze(wasm, { gas: unitGasModel, stack: byteStackModel });
const metered = (wasm) => new MeteredModule(wasm).instantiate({ gas: 1e9 });

/** NEAR wants two bytes of code for each local. */
const crowded = (code) => nearModule([i32Locals(49_000) + code], { padding: 100_000 });

describe('a module built to be costly', () => {
  const scratch = scratchFolder();
  afterEach(() => mock.restoreAll());

  it('is refused for its size before it is read', () => {
    const tooLarge = refusal(/has 20971521 bytes, more than the limit of 20 MiB/);
    assert.equal(new Engine().run(new Uint8Array(20 * MIB), 'init').error.kind, 'Deserialization');
    assert.throws(() => new Engine().run(new Uint8Array(20 * MIB + 1), 'init'), tooLarge);
    assert.throws(() => new Code(new Uint8Array(20 * MIB + 1)), tooLarge);
    assert.throws(() => analyzed(new Uint8Array(64 * MIB + 1)), refusal(/limit of 64 MiB/));
  });

  it('is bad input to a command, and an invalid case', () => {
    const file = scratch.write('large.wasm', new Uint8Array(20 * MIB + 1));
    assertRefused(gasworks(['call', file, 'init']), /limit of 20 MiB/);
    assertRefused(gasworks(['gear', 'run', file]), /limit of 20 MiB/);
    const input = JSON.stringify({ name: 'large', code: { file }, calls: [{ method: 'init' }] });
    assert.match(JSON.parse(gasworks(['replay'], { input }).stdout).invalidCase, /limit of 20 MiB/);
  });

  it('is refused for millions of custom sections', () => {
    const wasm = Buffer.concat([Buffer.from(HEADER), Buffer.alloc(3 * 1_500_001, '000100', 'hex')]);
    assert.throws(() => analyzed(wasm), refusal(/1500000 custom sections/));
  });

  it('runs with blocks nested 100,000 deep', () => {
    const body = `00 ${'0240'.repeat(100_000)} ${'0b'.repeat(100_000)}`;
    assert.equal(runInit(gearModule([body])).status, 'succeeded');
    assert.equal(metered(build([body])).call('init').status, 'returned');
    assert.equal(
      new Engine().run(nearModule([`00 ${'0240'.repeat(60_000)} ${'0b'.repeat(60_000)}`]), 'init').error.kind,
      'TooManyBlocksPerFunction',
    );
  });

  it('runs with a million locals, and is refused by NEAR for more', () => {
    const run = (count) =>
      new Engine({ protocolVersion: 84 }).run(nearModule(times(count, () => i32Locals(40_000))), 'init');
    assert.deepEqual([run(25).error, run(26).error.kind], [undefined, 'TooManyLocals']);
  });

  describe('with thousands of locals and thousands of forks', () => {
    // The two locals that are named must keep their types and values when the rest go.
    const keepsLocals = `4107 21${u32(48_999)} 4105 21${u32(300)} ${ifs(4998)}
      20${u32(48_999)} 20${u32(300)} 6b 4102 47 0440 00 0b`.replace(/\s/g, '');

    it("runs if few of the locals are named, for the reference driver's gas", async () => {
      const wasm = crowded(keepsLocals);
      for (const outcome of [new Engine().run(wasm, 'init'), await new Engine().runAsync(wasm, 'init')])
        assert.deepEqual([outcome.error, outcome.burntGas], [undefined, 164_694_136_687n]);
      assert.equal(metered(build([i32Locals(49_000) + keepsLocals])).call('init').status, 'returned');
      assert.equal(runInit(gearModule([i32Locals(30_000) + ifs(5000)])).status, 'succeeded');
    });

    it('is refused if they are all named, though it can be inspected', () => {
      const code = readLocals(30_000) + ifs(5000);
      const tooCostly = refusal(/too costly to compile: a function needs \d+ copies/);
      const engine = new Engine();
      assert.deepEqual(engine.inspect(crowded(code)).methods, ['init']);
      assert.throws(() => engine.run(crowded(code), 'init'), tooCostly);
      assert.throws(() => metered(build([i32Locals(30_000) + code])), tooCostly);
      assert.throws(() => runInit(gearModule([i32Locals(30_000) + code])), tooCostly);
    });

    it('is refused for operands as for locals, and for many functions as for one', () => {
      const deep = (operands, forks) => `00 ${'4100'.repeat(operands)} ${ifs(forks)} ${'1a'.repeat(operands)}`;
      assert.throws(() => runInit(gearModule([deep(10_000, 10_000)])), refusal(/copies/));
      assert.throws(() => metered(build(times(8, () => deep(4000, 4000)))), refusal(/steps/));
    });
  });

  it('is refused by runAsync, and run by run, if each call is over thousands of operands', async () => {
    const body = `${'4100'.repeat(2000)} ${'1000'.repeat(400)} ${'1a'.repeat(2000)}`;
    const engine = new Engine();
    for (const [count, message] of [
      [1, /too costly to compile/],
      [20, /too large to be made to wait/],
    ]) {
      // Each calls the next, as only what a method can reach is made to wait.
      const wasm = nearModule(times(count, (at) => `00 ${body} 10${u32(1 + ((at + 1) % count))}`));
      await assert.rejects(engine.runAsync(wasm, 'init'), refusal(message));
      assert.equal(engine.run(wasm, 'init').error.kind, 'GuestPanic');
    }
  });

  it('may use a type of a thousand values ten thousand times, and no more', () => {
    const thousand = list(times(1000, () => '7f'));
    const calls = (count) =>
      build([`00 00 ${'1001'.repeat(count)} 00`, '00 00'], { types: [`60 ${thousand} ${thousand}`] });
    assert.equal(analyzed(calls(10_000)).functionFrameSizes.length, 2);
    assert.throws(() => analyzed(calls(10_001)), refusal(/limit of 10000000 values/));
    const functions = build(
      times(10_002, () => '00'),
      { types: [`60 ${thousand} 00`] },
    );
    assert.throws(() => analyzed(functions), refusal(/limit of 10000000 parameters/));
  });

  it('gets no more of a Gear table than it fills', () => {
    const call = (index) =>
      runInit(
        gearModule([`00 41${index} 110000`, '00'], {
          tables: [`7000 ${u32(20_000_000)}`],
          elements: ['00 41020b 0101'],
        }),
      );
    assert.equal(call('02').status, 'succeeded');
    assert.deepEqual([call('01').error.code, call('03').error.code], [ReplyCode.Trap, ReplyCode.Trap]);
  });

  it('is not instantiated by the toolkit with tables that are too large together', () => {
    const tables = times(100, () => `7000 ${u32(9_000_000)}`);
    assert.throws(() => metered(build(['00'], { tables })), refusal(/900000000 elements/));
  });

  it("runs in the toolkit with a br_table past V8's limit", () => {
    const wasm = build([`00 0240 4100 0e ${list(times(70_000, () => '00'))} 00 0b`]);
    assert.equal(metered(wasm).call('init').status, 'returned');
  });

  it('takes several places in the cache if its data fills megabytes', () => {
    const i32 = (value) =>
      [0, 7, 14].map((shift) => (((value >> shift) & 0x7f) | 0x80).toString(16)).join('') + u32(value >> 21);
    const sparse = nearModule(['00'], { data: times(1500, (page) => `00 41${i32(4096 * page)} 0b 0101`) });
    const small = nearModule(['00']);
    const compilations = (cacheSize) => {
      const engine = new Engine({ cacheSize });
      const compile = mock.method(WebAssembly, 'Module');
      for (const wasm of [small, sparse, small]) assert.equal(engine.run(wasm, 'init').error, undefined);
      mock.restoreAll();
      return compile.mock.callCount();
    };
    assert.deepEqual([compilations(3), compilations(2)], [2, 3]);
  });
});
