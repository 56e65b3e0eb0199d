import assert from 'node:assert/strict';
import { hostFunctionsFor, scheduleFor } from 'gasworks';

// Generators are imported on demand, and under tsx a required module would get them from another copy of the package.
const { fuzz } = await import('gasworks/fuzz');

const quick = { generators: ['vm-logic'], only: ['storage_write', 'log_utf8'], seed: 5 };
const noLogs = { name: 'no logs', check: ({ outcomes }) => (outcomes[0].logs.length > 1 ? 'it logged' : undefined) };

async function casesOf(options) {
  const cases = [];
  await fuzz({
    ...quick,
    ...options,
    invariants: [{ name: 'collect', check: (trial) => void cases.push(trial.case) }],
  });
  return cases;
}

describe('a campaign', () => {
  it('makes each run from the seed and its number alone', async () => {
    const whole = await casesOf({ runs: 150 });
    assert.equal(new Set(whole.map(({ code }) => code.base64)).size > 140, true);
    const third = await casesOf({ runs: 150, shard: { index: 2, count: 3 } });
    assert.deepEqual(
      third,
      whole.filter((_, run) => run % 3 === 1),
    );
    assert.notDeepEqual((await casesOf({ runs: 1, seed: 6 }))[0].code, whole[0].code);
  });

  it("finds the same in shards as whole, by a user's invariant", async () => {
    const options = { ...quick, runs: 100, invariants: [noLogs], maxFindings: Infinity };
    const { findings } = await fuzz(options);
    const shards = await Promise.all([1, 2].map((index) => fuzz({ ...options, shard: { index, count: 2 } })));
    assert.ok(findings.length > 3);
    assert.deepEqual(
      shards.flatMap((shard) => shard.findings).sort((a, b) => a.run - b.run),
      findings,
    );
    assert.ok(findings.every(({ invariant, steps }) => invariant === 'no logs' && steps.length === 2));
    assert.deepEqual((await fuzz({ ...options, maxFindings: 2 })).findings, findings.slice(0, 2));
  });

  it('ends by the clock when it has no count of runs', async () => {
    const { findings } = await fuzz({ ...quick, seconds: 0.05 });
    assert.deepEqual(findings, []);
  });

  it('says what it reached, and what not', async () => {
    const { coverage, runs } = await fuzz({ ...quick, only: ['storage_write', 'panic'], runs: 500 });
    const [write, panic] = coverage;
    assert.deepEqual([runs, coverage.length, panic.name, panic.canSucceed], [500, 2, 'panic', false]);
    assert.ok(write.successes > 0 && write.errors.ProhibitedInView > 0 && write.errors.GasExceeded > 0);
    assert.ok(write.missedErrors.includes('RecordedStorageExceeded') && !write.missedErrors.includes('GasExceeded'));
  });

  it("reaches every function's success and finds nothing in the stock functions", async () => {
    const { coverage, findings } = await fuzz({ generators: ['vm-logic'], seed: 1, runs: 4000 });
    assert.deepEqual(findings, []);
    assert.equal(coverage.length, hostFunctionsFor(scheduleFor(88)).size);
    assert.deepEqual(
      coverage.filter(({ canSucceed, successes }) => canSucceed && successes === 0),
      [],
    );
  });

  it('takes a check that answers with a boolean for a mistake', async () => {
    const { findings } = await fuzz({ ...quick, invariants: [{ name: 'odd', check: () => false }] });
    assert.match(findings[0].message, /must return a string or undefined, not false/);
  });

  it('refuses bad options by name', async () => {
    for (const [options, cause] of [
      [{ run: 5 }, /did you mean runs/],
      [{ runs: 0 }, /number of runs/],
      [{ seed: 2 ** 32 }, /seed/],
      [{ seconds: NaN }, /time/],
      [{ shard: { index: 0, count: 2 } }, /shard must be a whole number from 1 to 2/],
      [{ only: ['sha257'] }, /"sha257" is not a function/],
      [{ only: [] }, /no generator/],
      [{ generators: ['x'] }, /"x" is not a generator/],
      [{ chain: 'gear', reference: {} }, /do not apply to Gear/],
      [{ invariants: [() => {}] }, /a name and a check/],
    ]) {
      await assert.rejects(fuzz({ ...quick, ...options }), cause);
    }
  });
});
