// What metering, bounds checks and resetting cost: each compute workload beside its own module, bare on V8.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { ContractCode, Engine, VMLogic } from 'gasworks';
import { geometricMean, median, printTable, showTime } from './table.js';

const WARM_UP = 200;
const ROUNDS = 600;

const workloads = { sort: 8000, trade: 500, parse: 200 };

/** One instance for all calls. `reset`, which is not timed, gives it back a heap that has already grown. */
function bareContract(wasm) {
  const module = new WebAssembly.Module(wasm);
  let logic;
  const bytes = () => new Uint8Array(exports.memory.buffer);
  const memory = {
    get size() {
      return bytes().length;
    },
    view: (pointer, length) => bytes().subarray(pointer, pointer + length),
    copy: (pointer, length) => bytes().slice(pointer, pointer + length),
    write: (pointer, data) => bytes().set(data, pointer),
  };
  const forward =
    (name) =>
    (...args) =>
      logic.invoke(name, ...args.map((arg) => BigInt.asUintN(64, BigInt(arg))));
  const env = Object.fromEntries(WebAssembly.Module.imports(module).map(({ name }) => [name, forward(name)]));
  const { exports } = new WebAssembly.Instance(module, { env });
  function run(method, input) {
    logic = new VMLogic({ memory, context: { input } });
    exports[method]();
    return logic.computeOutcome();
  }
  run('reserve', '{"n":1}');
  const roomy = bytes().slice();
  return { run, reset: () => bytes().set(roomy) };
}

export function benchUnmetered() {
  const wasm = readFileSync(new URL('../test/contracts/near/wasm/compute.wasm', import.meta.url));
  const [code, engine, bare] = [new ContractCode(wasm), new Engine(), bareContract(wasm)];
  const results = Object.entries(workloads).map(([method, n]) => {
    const input = JSON.stringify({ n });
    const sides = [() => engine.run(code, method, { input }), () => bare.run(method, input)];
    assert.deepEqual(sides[0]().json(), sides[1]().json());
    const times = [[], []];
    for (let round = -WARM_UP; round < ROUNDS; round++) {
      sides.forEach((run, side) => {
        bare.reset();
        const started = performance.now();
        run();
        if (round >= 0) times[side].push((performance.now() - started) * 1e6);
      });
    }
    return [method, ...times.map(median)];
  });
  const rows = results.map(([method, ours, theirs]) => [
    method,
    showTime(ours),
    showTime(theirs),
    (ours / theirs).toFixed(2),
  ]);
  const mean = geometricMean(results.map(([, ours, theirs]) => ours / theirs));
  printTable(
    'Over the bare module',
    ['Method', 'gasworks', 'Unmetered', 'Ratio'],
    [...rows, ['Geometric mean', '', '', mean.toFixed(2)]],
  );
}
