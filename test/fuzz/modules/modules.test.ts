import assert from 'node:assert/strict';
import fc from 'fast-check';
import { fuzz } from '../../../src/fuzz/index.js';
import { buildModule } from '../../../src/fuzz/modules/build-module.js';
import { instructions, NEAR_FEATURES } from '../../../src/fuzz/modules/instruction-set.js';
import { modulePlans } from '../../../src/fuzz/modules/plan.js';
import { readModule } from '../../../src/wasm/read-module.js';

describe("the fuzzer's whole modules", () => {
  const plans = fc.sample(modulePlans, { seed: 1, numRuns: 300 });

  it('are valid, and use every instruction that NEAR accepts', () => {
    const used = new Set();
    for (const plan of plans) {
      const bytes = buildModule(plan);
      assert.ok(WebAssembly.validate(bytes));
      const { code } = readModule(bytes, NEAR_FEATURES);
      for (const opcode of code.opcodes.subarray(0, code.count)) used.add(opcode);
    }
    assert.deepEqual(
      instructions.filter(({ opcode }) => !used.has(opcode)).map(({ name }) => name),
      [],
    );
  });

  it('stay valid when statements are taken away', () => {
    for (const plan of plans) {
      const functions = plan.functions.map((body) => ({
        ...body,
        statements: body.statements.filter(({ seed }) => seed % 2),
      }));
      assert.ok(WebAssembly.validate(buildModule({ ...plan, functions })));
    }
  });

  it('succeed, trap and run out of gas alike on both paths, with and without a promise', async () => {
    const endings = new Set();
    const check = ({ case: { calls }, outcomes }) => {
      outcomes.forEach(({ error }, at) => endings.add(`${calls[at].method} ${error?.kind ?? 'succeeds'}`));
    };
    const report = await fuzz({ generators: ['modules'], seed: 1, runs: 60, invariants: [{ name: 'notes', check }] });
    assert.deepEqual(report.findings, []);
    for (const method of ['run', 'promise_and_run']) {
      for (const ending of ['succeeds', 'GasExceeded', 'MemoryOutOfBounds'])
        assert.ok(endings.has(`${method} ${ending}`), `${method} ${ending}`);
    }
  });

  it('shrink to the statement that causes a finding', async () => {
    const check = ({ outcomes }) => outcomes.flatMap(({ logs }) => logs)[0];
    const { findings } = await fuzz({ generators: ['modules'], seed: 1, invariants: [{ name: 'none logs', check }] });
    assert.deepEqual(findings[0].steps, ['a function: host']);
  });
});
