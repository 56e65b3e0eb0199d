import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { analyze, byteStackModel, unitGasModel, WasmError } from '../../src/metering/index.js';
import { assembleWat } from '../../src/node/wat.js';
import { runAnalysisCase } from '../../src/replay/analysis-case.js';
import { WASM_2 } from '../../src/wasm/features.js';
import { functionNames } from '../../src/wasm/names.js';
import { readModule } from '../../src/wasm/read-module.js';

const both = { gas: unitGasModel, stack: byteStackModel };
const importsOf = (wasm) =>
  WebAssembly.Module.imports(new WebAssembly.Module(wasm)).map(({ module, name }) => `${module}.${name}`);
const BASIC_IMPORTS = ['meter.finite_wasm_gas', 'meter.finite_wasm_stack', 'meter.finite_wasm_unstack'];

function instantiate(wasm, calls, imports = {}) {
  const record =
    (name) =>
    (...args) => (calls.push([name.replace('finite_wasm_', ''), ...args]), args[0]);
  const meter = new Proxy({}, { get: (_, name) => record(name) });
  return new WebAssembly.Instance(new WebAssembly.Module(wasm), { meter, ...imports }).exports;
}

describe('analyze', () => {
  it("equals finite-wasm's analysis on the recorded cases", () => {
    const lines = readFileSync(new URL('../cases/near/analysis.jsonl', import.meta.url), 'utf8')
      .trim()
      .split('\n');
    assert.ok(lines.length > 100);
    for (const { name, code, expected } of lines.map((line) => JSON.parse(line))) {
      assert.deepEqual(runAnalysisCase(Buffer.from(code.base64, 'base64')), expected, name);
    }
  });

  it('leaves out the lists of a model that is not given, and imported functions', async () => {
    const wasm = await assembleWat(
      '(module (import "a" "b" (func)) (func (param i64) (local f32 f32) (drop (local.get 0))))',
    );
    const stack = {
      sizeOfValue: (type) => (type === 'i64' ? 9 : 1),
      sizeOfActivation: (locals) => 10 * locals[0].count + locals[1].count,
    };
    const nothing = {
      functionFrameSizes: [],
      functionOperandStackSizes: [],
      gasOffsets: [],
      gasCosts: [],
      gasKinds: [],
    };
    assert.deepEqual(
      { ...analyze(wasm, { stack }) },
      { ...nothing, functionFrameSizes: [12], functionOperandStackSizes: [9] },
    );
    assert.deepEqual(
      { ...analyze(wasm, { gas: { default: 2, drop: 5 } }) },
      { ...nothing, gasOffsets: [[wasm.length - 4]], gasCosts: [[{ constant: 7, linear: 0 }]], gasKinds: [['Pure']] },
    );
  });

  it('refuses a later proposal by name', async () => {
    const wasm = await assembleWat('(module (func (return_call 0)))');
    assert.throws(
      () => analyze(wasm, both),
      (error) => error instanceof WasmError && error.feature === 'tail calls',
    );
  });

  it('names the mistake in a model', async () => {
    const wasm = await assembleWat('(module (func))');
    const mistakes = [
      [{ default: 1, 'i32.ad': 2 }, /"i32.ad" is not an instruction \(did you mean i32.add\?\)/],
      [{ nop: 1 }, /no fee for unreachable, and no "default"/],
      [{ default: 1, end: 1 }, /end must be free/],
      [{ default: 1, nop: { linear: 1 } }, /nop has no count/],
      [{ default: 1, nop: { konstant: 1 } }, /not "konstant"/],
      [{ default: -1 }, /whole number/],
      [() => 0.5, /whole number/],
    ];
    for (const [gas, message] of mistakes) assert.throws(() => analyze(wasm, { gas }), message);
    assert.throws(
      () => analyze(wasm, { stack: { ...byteStackModel, sizeOfActivation: () => NaN } }),
      /size of an activation/,
    );
  });
});

describe('instrument', () => {
  it('reports the operand size and then the frame size, and releases them on every way out', async () => {
    const wasm = await assembleWat(`(module (func (export "f") (param i32) (result i32 i64)
      (i32.const 1) (i64.const 2) (br_if 0 (local.get 0)) (return)))`);
    for (const [argument, gas] of [
      [1, [['gas', 4n]]],
      [
        0,
        [
          ['gas', 4n],
          ['gas', 1n],
        ],
      ],
    ]) {
      const calls = [];
      assert.deepEqual(instantiate(analyze(wasm, both).instrument('meter', wasm), calls).f(argument), [1, 2n]);
      assert.deepEqual(calls, [['stack', 16n, 68n], ...gas, ['unstack', 16n, 68n]]);
    }
  });

  it('imports a further function only for a linear fee that can be charged', async () => {
    const wasm = await assembleWat(`(module (memory 1) (func (export "f")
      (memory.fill (i32.const 0) (i32.const 0) (i32.const 5)) (drop (memory.grow (i32.const 2)))
      return (memory.copy (i32.const 0) (i32.const 0) (i32.const 0))))`);
    assert.deepEqual(importsOf(analyze(wasm, both).instrument('meter', wasm)), BASIC_IMPORTS);

    const gas = (name) => (/^memory.(fill|copy|grow)/.test(name) ? { constant: 100, linear: 3 } : 0);
    const [instrumented, calls] = [analyze(wasm, { gas }).instrument('meter', wasm), []];
    assert.deepEqual(importsOf(instrumented), [...BASIC_IMPORTS, 'meter.finite_wasm_memory_fill']);
    instantiate(instrumented, calls).f();
    assert.deepEqual(calls, [
      ['memory_fill', 5, 3n, 100n],
      ['gas', 106n],
    ]);
  });

  it('keeps calls, tables, references, exports, the start function and names right', async () => {
    const wasm = await assembleWat(`(module
      (import "host" "seven" (func $seven (result i32)))
      (table 3 funcref) (elem (i32.const 0) $seven) (elem (i32.const 1) funcref (ref.func $eight))
      (global $ready (mut i32) (i32.const 0)) (global $reference funcref (ref.func $nine))
      (func $eight (result i32) (i32.add (call $seven) (global.get $ready)))
      (func $nine (result i32) (i32.const 9))
      (func $begin (global.set $ready (i32.const 1)) (table.set (i32.const 2) (global.get $reference)))
      (func $pick (export "pick") (param $slot i32) (result i32) (call_indirect (result i32) (local.get $slot)))
      (start $begin))`);
    const instrumented = analyze(wasm, both).instrument('meter', wasm);
    const { pick } = instantiate(instrumented, [], { host: { seven: () => 7 } });
    assert.deepEqual(
      [0, 1, 2].map((slot) => pick(slot)),
      [7, 8, 9],
    );
    const names = [...functionNames(readModule(instrumented, WASM_2))]
      .sort(([a], [b]) => a - b)
      .map(([, name]) => name);
    assert.deepEqual(names, [
      'finite_wasm_gas',
      'finite_wasm_stack',
      'finite_wasm_unstack',
      'seven',
      'eight',
      'nine',
      'begin',
      'pick',
    ]);
    // The names of locals: one function, number 7, whose local 0 is "slot".
    assert.ok(Buffer.from(instrumented).includes(Buffer.from('\x01\x07\x01\x00\x04slot')));
  });

  it('refuses another module than the one that was analysed', async () => {
    const [one, two, longer] = await Promise.all(
      ['(func nop)', '(func) (func)', '(func (local i64 f32) nop)'].map((fields) => assembleWat(`(module ${fields})`)),
    );
    for (const other of [two, longer])
      assert.throws(() => analyze(one, both).instrument('env', other), /not the module that was analysed/);
  });
});
