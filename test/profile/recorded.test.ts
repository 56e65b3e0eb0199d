import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { recordedFiles, source } from '../replay/recorded-cases.js';
import { allFrames, assertAddsUp, sum } from './frames.js';

// Gear's part is imported on demand, and under tsx a required module would get it from another copy of src/.
const { Chain } = await import('../../src/gear/chain/chain.js');
const { Profiler } = await import('../../src/profile/index.js');
const { firstDifference } = await import('../../src/replay/compare.js');
const { replayLine } = await import('../../src/replay/replay.js');
const { Engine } = await import('../../src/vm/engine.js');

/** All the cases together take minutes. PROFILE_STRIDE=1 runs them all. */
const STRIDE = Number(process.env.PROFILE_STRIDE ?? 13);
const sampled = (items) => items.filter((_, index) => index % STRIDE === 0);
const isSlow = (file) => file === 'workloads.jsonl' || file.startsWith('crypto');

async function assertAsRecorded(line, setup) {
  const { reply, expected } = await replayLine(line, setup);
  assert.equal(reply.invalidCase, undefined);
  assert.deepEqual(firstDifference(expected, reply.outcomes), undefined, reply.name);
}

describe('recorded NEAR cases under a profiler', () => {
  class ProfilingEngine extends Engine {
    run(code, method, options) {
      const profiler = new Profiler();
      const outcome = super.run(code, method, { ...options, profiler });
      const [call, ...others] = profiler.calls;
      assert.deepEqual(others, []);
      assertAddsUp(call, outcome.burntGas);
      assert.equal(call.root.selfGas, 0);
      assert.equal(call.failure?.message, outcome.error?.message);

      const { contract_loading_base: base = 0n, contract_loading_bytes: bytes = 0n } = outcome.profile;
      const fees = allFrames(call.root).filter(({ kind }) => kind === 'fee');
      assert.equal(sum(fees.map(({ gas }) => gas)), Number(base + bytes));
      return outcome;
    }
  }

  for (const { file, cases } of recordedFiles.filter(({ file }) => !isSlow(file))) {
    it(`end as recorded, and their parts add up: ${file}`, async () => {
      const engine = new ProfilingEngine({ path: 'plain' });
      for (const { line } of sampled(cases)) await assertAsRecorded(line, { engine, source });
    });
  }
});

describe('recorded Gear cases under a profiler', () => {
  const folder = new URL('../cases/gear/', import.meta.url);
  const { runBlock, runBlocks } = Chain.prototype;
  let turnsSeen = 0;

  const profiling = (run) =>
    function (...args) {
      const profiler = (this.profiler = new Profiler());
      const result = run.apply(this, args);
      const turns = [result]
        .flat()
        .flatMap(({ results }) => results)
        .filter(({ status }) => status !== 'postponed' && status !== 'expired');
      assert.deepEqual(
        profiler.calls.map(({ message, failure }) => [message, failure?.message]),
        turns.map(({ message, error }) => [message.id, error?.reason]),
      );
      turns.forEach(({ gasBurned }, index) => assertAddsUp(profiler.calls[index], gasBurned));
      turnsSeen += turns.length;
      return result;
    };

  before(() => Object.assign(Chain.prototype, { runBlock: profiling(runBlock), runBlocks: profiling(runBlocks) }));
  after(() => Object.assign(Chain.prototype, { runBlock, runBlocks }));

  for (const file of readdirSync(folder).filter((name) => name.endsWith('.jsonl') && !isSlow(name))) {
    const lines = readFileSync(new URL(file, folder), 'utf8').trim().split('\n');
    const running = lines.filter((line) => /"op":"(run|call)"/.test(line));
    if (running.length === 0) continue;
    it(`end as recorded, and their parts add up: ${file}`, async () => {
      turnsSeen = 0;
      const readFile = (path) => readFileSync(new URL(path, folder));
      for (const line of sampled(running)) await assertAsRecorded(line, { source: { readFile } });
      assert.ok(turnsSeen > 0);
    });
  }
});
