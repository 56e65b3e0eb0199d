import assert from 'node:assert/strict';
import fc from 'fast-check';
import { analyze, byteStackModel, MeteredModule } from '../../src/metering/index.js';
import { assembleWat } from '../../src/node/wat.js';
import { moduleFields, programs } from './random-programs.js';

const GAS = 200_000n;
const STACK = 3000n;

/** Varied enough that a charge in the wrong place shows. */
function fee(name) {
  if (name === 'else' || name === 'end') return { constant: 0, linear: 0 };
  const constant = [...name].reduce((sum, letter) => sum + letter.charCodeAt(0), 0) % 17;
  return { constant, linear: /^memory\.(fill|copy|grow)/.test(name) ? 3 : 0 };
}

/** The yardstick, which knows nothing of the analysis: the program's text, counting before every instruction. */
function countingEachInstruction(body) {
  return body.flatMap((instruction) => {
    const [name] = instruction.split(' ');
    const { constant, linear } = fee(name);
    const count = [
      `i64.const ${constant}`,
      'call $count',
      ...(linear > 0 ? [`i64.const ${linear}`, 'call $countUnits'] : []),
    ];
    return name === 'loop' ? [instruction, ...count] : [...count, instruction];
  });
}

const COUNTERS = `
  (import "env" "finite_wasm_gas" (func $count (param i64)))
  (import "env" "units" (func $countUnits (param i32 i64) (result i32)))`;

const assemble = (bodies, imports = '') =>
  assembleWat(`(module ${imports} ${moduleFields(bodies)} (export "main" (func $f0)))`);

/** Runs `main` with a host that counts gas and stack for whichever imports the module has. */
function runCounted(wasm) {
  let [burntGas, stack] = [0n, 0n];
  const charge = (amount) => {
    if ((burntGas += amount) > GAS) throw 'outOfGas';
  };
  const linear = (count, perUnit, constant = 0n) => (charge(BigInt(count >>> 0) * perUnit + constant), count);
  const env = {
    units: linear,
    finite_wasm_gas: charge,
    finite_wasm_memory_copy: linear,
    finite_wasm_memory_fill: linear,
    finite_wasm_unstack: (operands, frame) => void (stack -= operands + frame),
    finite_wasm_stack(operands, frame) {
      if ((stack += operands + frame) > STACK) throw 'stackExhausted';
    },
  };
  const { main, memory } = new WebAssembly.Instance(new WebAssembly.Module(wasm), { env }).exports;
  try {
    const value = main(3);
    assert.equal(stack, 0n);
    return { status: 'returned', value, burntGas, memory: new Uint8Array(memory.buffer) };
  } catch (thrown) {
    if (typeof thrown === 'string') return { status: thrown, burntGas: burntGas > GAS ? GAS : burntGas };
    if (!(thrown instanceof WebAssembly.RuntimeError)) throw thrown;
    return { status: 'trapped', message: thrown.message, burntGas, memory: new Uint8Array(memory.buffer) };
  }
}

function runInline(wasm) {
  const instance = new MeteredModule(wasm, { gas: fee }).instantiate({ gas: GAS, stackLimit: Number(STACK) });
  const result = instance.call('main', 3);
  assert.equal(instance.gas, GAS - result.burntGas);
  const ranToItsEnd = result.status === 'returned' || result.status === 'trapped';
  return ranToItsEnd ? { ...result, memory: new Uint8Array(instance.exports.memory.buffer) } : result;
}

describe('metering random programs', () => {
  it('changes no result, and charges in both forms what a count of each instruction gives', async () => {
    const seen = new Set();
    const property = fc.asyncProperty(programs(65_536), async (bodies) => {
      const wasm = await assemble(bodies);
      const imported = runCounted(analyze(wasm, { gas: fee, stack: byteStackModel }).instrument('env', wasm));
      assert.deepEqual(runInline(wasm), imported);
      seen.add(imported.status);
      // The yardstick has no stack limit, and the bare module no limit at all.
      if (imported.status === 'stackExhausted') return;
      assert.deepEqual(imported, runCounted(await assemble(bodies.map(countingEachInstruction), COUNTERS)));
      if (imported.status !== 'outOfGas') assert.deepEqual({ ...imported, burntGas: 0n }, runCounted(wasm));
    });
    await fc.assert(property, { seed: 61, numRuns: 400 });
    assert.deepEqual(seen, new Set(['returned', 'trapped', 'outOfGas', 'stackExhausted']));
  });
});
