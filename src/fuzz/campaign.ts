import { addTally, coverageOf, type FunctionCoverage, type Tally } from './coverage.js';
import type { Generator } from './generator.js';
import type { FuzzOptions } from './options.js';
import { Runner, type Batch, type BatchResult, type Finding } from './runner.js';

export interface FuzzReport {
  readonly seed: number;
  readonly runs: number;
  readonly runsByGenerator: Readonly<Record<string, number>>;
  readonly seconds: number;
  /** In order of run. */
  readonly findings: readonly Finding[];
  readonly coverage: readonly FunctionCoverage[];
}

/** Whatever makes the runs: this thread, or a pool. */
export interface Workforce {
  readonly generators: readonly Generator[];
  /** How many batches to keep under way. Default: 1. */
  readonly width?: number;
  runBatch(batch: Batch): Promise<BatchResult>;
}

const DEFAULT_RUNS = 1000;
const BATCH_SIZE = 64;

/** Runs a campaign in this thread. A fault is a finding in the report; an exception means that it could not run. */
export async function fuzz(options: FuzzOptions = {}): Promise<FuzzReport> {
  return runCampaign(await Runner.create(options), options);
}

/** Takes the batches' results in order, so the findings are those of the lowest runs, whoever finished first. */
export async function runCampaign(workforce: Workforce, options: FuzzOptions): Promise<FuzzReport> {
  const { seed = Math.floor(Math.random() * 2 ** 32), maxFindings = 1, seconds = Infinity } = options;
  const started = Date.now();
  const deadline = started + seconds * 1000;
  const batches = runNumbers(options);
  const underWay: Promise<BatchResult>[] = [];
  const findings: Finding[] = [];
  const tally: Tally = new Map();
  const runsByGenerator: Record<string, number> = {};
  let runs = 0;

  while (findings.length < maxFindings) {
    while (underWay.length < (workforce.width ?? 1) && Date.now() <= deadline) {
      const { done, value } = batches.next();
      if (done) break;
      const batch = workforce.runBatch({ seed, runs: value, maxFindings: maxFindings - findings.length, deadline });
      batch.catch(() => {}); // Met in its turn.
      underWay.push(batch);
    }
    const result = await underWay.shift();
    if (result === undefined) break;
    for (const [name, times] of result.runs) {
      runsByGenerator[name] = (runsByGenerator[name] ?? 0) + times;
      runs += times;
    }
    addTally(tally, result.tally);
    findings.push(...result.findings.slice(0, maxFindings - findings.length));
    options.onProgress?.({ runs, findings: findings.length });
  }
  await Promise.allSettled(underWay);
  const coverage = coverageOf(tally, workforce.generators);
  return { seed, runs, runsByGenerator, seconds: (Date.now() - started) / 1000, findings, coverage };
}

function* runNumbers({ runs, seconds, shard = { index: 1, count: 1 } }: FuzzOptions): Iterator<number[], void> {
  const end = runs ?? (seconds === undefined ? DEFAULT_RUNS : Infinity);
  for (let run = shard.index - 1; run < end;) {
    const batch: number[] = [];
    for (; run < end && batch.length < BATCH_SIZE; run += shard.count) batch.push(run);
    yield batch;
  }
}
