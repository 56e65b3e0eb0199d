// How long `gasworks/metering` takes to prepare a module, and how that grows with the module.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { analyze, byteStackModel, unitGasModel } from 'gasworks/metering';
import { CodeWriter } from '../dist/wasm/code-writer.js';
import { WASM_2 } from '../dist/wasm/features.js';
import { ModuleEditor } from '../dist/wasm/module-editor.js';
import { Op } from '../dist/wasm/opcodes.js';
import { readModule } from '../dist/wasm/read-module.js';
import { writeModule } from '../dist/wasm/write-module.js';
import { askDriver } from './reference.js';
import { median, printTable, showTime } from './table.js';

const MEGABYTE = 1_000_000;
const ROUNDS = 11;

const compute = readModule(readFileSync(new URL('../test/contracts/near/wasm/compute.wasm', import.meta.url)), WASM_2);

/** A real contract, with its functions repeated. Its method `first` does nothing, but can reach this share of them. */
export function realCode(size, reachedShare = 0) {
  const editor = new ModuleEditor(compute);
  const { output, bodies: out } = editor;
  Object.assign(output, { functions: [], customSections: [] });
  for (let count = 0; count < compute.bodies.length || out.length < size; count++) {
    const position = count % compute.bodies.length;
    const { locals, first, last } = compute.bodies[position];
    output.functions.push(compute.functions[position]);
    out.sized(() => {
      out.locals(locals);
      for (let at = first; at <= last; at++) editor.copyInstruction(at);
    });
  }
  const imported = compute.imports.length;
  const reached = Math.floor(output.functions.length * reachedShare);
  const body = new CodeWriter().locals([]).op(Op.Return);
  for (let position = 0; position < reached; position++) body.call(imported + position).op(Op.Unreachable);
  out.sizedBytes(body.end().written());
  const index = imported + output.functions.push(editor.addType({ params: [], results: [] })) - 1;
  output.exports.push({ name: 'first', kind: 'function', index });
  return editor.finish();
}

function oneFunction(writeCode) {
  const out = new CodeWriter();
  out.sized(() => writeCode(out.locals([])).end());
  const empty = {
    imports: [],
    tables: [],
    memories: [],
    globals: [],
    exports: [],
    elements: [],
    data: [],
    customSections: [],
  };
  return writeModule({ ...empty, types: [{ params: [], results: [] }], functions: [0] }, [out.written()]);
}

function repeat(out, times, write) {
  for (let count = 0; count < times; count++) write(count);
  return out;
}

const deepNesting = (size) =>
  oneFunction((out) => {
    repeat(out, size / 9, (depth) =>
      out
        .open(depth % 2 ? Op.Loop : Op.Block)
        .i32(0)
        .indexed(Op.BrIf, depth),
    );
    return repeat(out, size / 9, () => out.end());
  });

/** Tables of 60,000 labels, spread over 10,000 nested blocks. */
const hugeTables = (size) =>
  oneFunction((out) => {
    const depths = Array.from({ length: 60_000 }, (_, label) => label % 10_000);
    repeat(out, 10_000, () => out.open(Op.Block));
    repeat(out, size / 120_000, () => out.open(Op.Block).i32(0).branchTable(depths).end());
    return repeat(out, 10_000, () => out.end());
  });

function timeToPrepare(wasm) {
  const started = performance.now();
  const instrumented = analyze(wasm, { gas: unitGasModel, stack: byteStackModel }).instrument('env', wasm);
  const nanoseconds = (performance.now() - started) * 1e6;
  // V8 refuses a function this large, so our own reader has to vouch for some.
  assert.ok(
    instrumented.length > wasm.length && (WebAssembly.validate(instrumented) || readModule(instrumented, WASM_2)),
  );
  return nanoseconds;
}

function driverFirstCall(wasm, driverPath) {
  const first = {
    name: 'first',
    code: { base64: Buffer.from(wasm).toString('base64') },
    calls: [{ method: 'noop', repeat: 1 }],
  };
  const [{ error, medianNs }] = askDriver(driverPath, [first])[0].outcomes;
  assert.equal(error, undefined);
  return medianNs;
}

const rounds = (measure) => Array.from({ length: ROUNDS }, measure);

export function benchToolkit(driverPath) {
  if (driverPath !== undefined) {
    const wasm = realCode(MEGABYTE);
    const pairs = rounds(() => [timeToPrepare(wasm), driverFirstCall(wasm, driverPath)]);
    const theirs = median(pairs.map((pair) => pair[1]));
    const row = (name, ours) => [name, showTime(ours), showTime(theirs), (ours / theirs).toFixed(2)];
    const rows = [row("The process's first", pairs[0][0]), row('Median', median(pairs.map((pair) => pair[0])))];
    printTable('Analysing and instrumenting 1 MB', ['Run', 'gasworks', "Reference's first call", 'Ratio'], rows);
  }

  const shapes = { 'Real code': realCode, 'Deep nesting': deepNesting, 'Huge br_tables': hugeTables };
  const rows = Object.entries(shapes).map(([name, build]) => {
    const [small, large] = [build(MEGABYTE), build(10 * MEGABYTE)].map((wasm) =>
      median(rounds(() => timeToPrepare(wasm))),
    );
    return [name, showTime(small), showTime(large), (large / small).toFixed(1)];
  });
  printTable('Ten times the module', ['Module', '1 MB', '10 MB', 'Ratio'], rows);
}
