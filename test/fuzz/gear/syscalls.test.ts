import assert from 'node:assert/strict';
import fc from 'fast-check';
import { errorsOf } from '../../../src/fuzz/gear/coverage.js';
import { syscalls as generatorFor } from '../../../src/fuzz/gear/index.js';
import { importable } from '../../../src/fuzz/gear/scenario.js';
import { fuzz } from '../../../src/fuzz/index.js';
import { ErrorCode } from '../../../src/gear/execution/errors.js';

const debugLines = ({ outcomes }) => outcomes.flatMap(({ blocks = [] }) => blocks.flatMap(({ debug }) => debug));

describe("the fuzzer's Gear generator", () => {
  let report;
  before(async () => (report = await fuzz({ chain: 'gear', seed: 1, runs: 300 })));

  it('finds nothing wrong with the engine', () => {
    assert.deepEqual(report.findings, []);
  });

  it('reaches the success of every syscall', () => {
    const reached = report.coverage.filter(({ successes }) => successes > 0).map(({ name }) => name);
    assert.deepEqual(
      reached,
      importable.map(({ name }) => name),
    );
    assert.equal(reached.length, 55);
  });

  it('knows each error that it reaches, and has a syscall for every error code', () => {
    const known = new Map(importable.map((row) => [row.name, errorsOf(row)]));
    const reached = report.coverage.flatMap(({ name, errors }) => Object.keys(errors).map((error) => [name, error]));
    assert.ok(reached.length > 60, `only ${reached.length} errors were reached`);
    assert.deepEqual(
      reached.filter(([name, error]) => !known.get(name).includes(error)),
      [],
    );
    assert.deepEqual(new Set([...known.values()].flat()), new Set(Object.keys(ErrorCode)));
  });

  it('keeps to the syscalls that are named, and gives them what they need', async () => {
    const { coverage } = await fuzz({ chain: 'gear', seed: 1, runs: 10, only: ['gr_reservation_send_commit'] });
    assert.deepEqual(
      coverage.map(({ name, successes }) => [name, successes > 0]),
      [['gr_reservation_send_commit', true]],
    );
  });

  it('shrinks a finding to the syscall that causes it', async () => {
    const check = (trial) => debugLines(trial).find((line) => line.startsWith('gr_unreserve_gas 00000000'));
    const { findings } = await fuzz({ chain: 'gear', seed: 1, invariants: [{ name: 'none unreserves', check }] });
    assert.match(findings[0].steps.join('\n'), /^\w+, [\w ()]+: gr_unreserve_gas\nusers: \w+$/);
  });

  it("keeps clear of gtest's defects: only the last step may be a refused call, and no block follows a peek", async () => {
    const generator = generatorFor({ only: undefined });
    const seen = new Set();
    for (const input of fc.sample(generator.inputs, { seed: 2, numRuns: 60 })) {
      const gearCase = generator.toCase(input);
      const outcomes = await generator.run({ input, case: gearCase }, () => {});
      const steps = gearCase.steps.map(({ op }, at) => (outcomes[at].refused ? `refused-${op}` : op));
      assert.doesNotMatch(steps.join(' '), /refused-(send|reply|claim|program) |peek .*(run|send|reply)/);
      for (const step of steps) seen.add(step);
    }
    for (const step of ['refused-send', 'peek', 'reply', 'claim']) assert.ok(seen.has(step), step);
  });
});
