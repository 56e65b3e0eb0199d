import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Engine, scheduleWith } from '../../src/index.js';
import { assembleWat } from '../../src/node/wat.js';
import { waitingEverywhere, whole } from './contracts.js';
import { moduleFields, programs } from '../metering/random-programs.js';

// A memory of one page keeps the plain path quick, and lets each call return all of it.
const schedule = scheduleWith(88, {
  wasm_config: { limit_config: { initial_memory_pages: 1, max_memory_pages: 3, max_stack_height: 2000 } },
});

const hostCalls = [
  ['call $used_gas', 'i32.wrap_i64', 'local.set 2'],
  ['i64.const 0', 'call $input', 'i64.const 0', 'local.get 1', 'i64.extend_i32_u', 'call $read_register'],
  ['i64.const 4', 'i64.const 4090', 'call $promise_batch_create', 'drop'],
];

const contract = (bodies) =>
  assembleWat(`(module
    (import "env" "used_gas" (func $used_gas (result i64)))
    (import "env" "input" (func $input (param i64)))
    (import "env" "read_register" (func $read_register (param i64 i64)))
    (import "env" "promise_batch_create" (func $promise_batch_create (param i64 i64) (result i64)))
    (import "env" "value_return" (func $value_return (param i64 i64)))
    ${moduleFields(bodies)}
    (func (export "main")
      (i32.store (i32.const 0) (call $f0 (i32.const 3)))
      (call $value_return (i64.extend_i32_u (i32.shl (memory.size) (i32.const 16))) (i64.const 0))))`);

describe('the fast path, and each path when it has to wait', () => {
  it('give the outcome of the plain path on random programs, wherever gas runs out', async () => {
    const [fast, plain] = [new Engine({ schedule }), new Engine({ schedule, path: 'plain' })];
    const endings = new Set();

    const waiting = ['fast', 'plain'].map((path) => new Engine({ schedule, path, hostFunctions: waitingEverywhere }));

    async function compare(code, gas) {
      const options = { gas, input: 'some input' };
      const expected = plain.run(code, 'main', options);
      assert.deepEqual(whole(fast.run(code, 'main', options)), whole(expected));
      for (const engine of waiting)
        assert.deepEqual(whole(await engine.runAsync(code, 'main', options)), whole(expected));
      endings.add(expected.error?.kind);
      return expected.usedGas;
    }

    const property = fc.asyncProperty(
      programs(65_536, hostCalls),
      fc.array(fc.nat(999), { minLength: 3, maxLength: 3 }),
      async (bodies, cuts) => {
        const code = await contract(bodies);
        const needed = await compare(code, 10n ** 12n);
        for (const cut of cuts) await compare(code, (needed * BigInt(cut) ** 2n) / 1_000_000n);
      },
    );
    await fc.assert(property, { seed: 84, numRuns: 250 });

    for (const kind of [
      undefined,
      'GasExceeded',
      'MemoryOutOfBounds',
      'IllegalArithmetic',
      'IndirectCallToNull',
      'Unreachable',
      'MemoryAccessViolation',
    ]) {
      assert.ok(endings.has(kind), `no program ended in ${kind ?? 'success'}`);
    }
  });
});
