import { runCampaign, type FuzzReport } from '../fuzz/campaign.js';
import type { FuzzOptions } from '../fuzz/options.js';
import { Runner, type Batch, type BatchResult } from '../fuzz/runner.js';
import { InputError } from '../support/input-error.js';
import { optionsOf, type FuzzPlan } from './fuzz-plan.js';
import type { WorkerAnswer } from './fuzz-worker.js';
import { blameSetup } from './setup-file.js';

/** The results are taken in order, so a worker needs batches in hand to get past another's slow one. */
const BATCHES_PER_JOB = 4;

/** One job runs in this thread. More run on as many workers, each with its own copy of the other program. */
export async function runPlan(
  plan: FuzzPlan,
  jobs: number,
  onProgress: FuzzOptions['onProgress'],
): Promise<FuzzReport> {
  const options = { ...(await optionsOf(plan)), onProgress };
  // Even for a pool, so that bad options are refused here, and once.
  const runner = await Runner.create(options).catch((error: unknown) => {
    throw blameSetup(plan.setupFile, error);
  });
  if (jobs === 1) return runCampaign(runner, options).finally(() => options.against?.close());

  const { Tinypool } = await import('tinypool');
  // This code may be built into a neighbouring folder.
  const filename = new URL('../node/fuzz-worker.js', import.meta.url).href;
  const pool = new Tinypool({ filename, workerData: plan, minThreads: jobs, maxThreads: jobs, teardown: 'close' });
  async function runBatch(batch: Batch): Promise<BatchResult> {
    const answer: WorkerAnswer = await pool.run(batch);
    if ('badInput' in answer) throw new InputError(answer.badInput);
    return answer;
  }
  const workforce = { generators: runner.generators, width: BATCHES_PER_JOB * jobs, runBatch };
  return runCampaign(workforce, options).finally(() => pool.destroy());
}
