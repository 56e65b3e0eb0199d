// One thread of fuzz-pool.ts.
import './crypto/install.js';
import { workerData } from 'node:worker_threads';
import { Runner, type Batch, type BatchResult } from '../fuzz/runner.js';
import { InputError } from '../support/input-error.js';
import { optionsOf, type FuzzPlan } from './fuzz-plan.js';

/** An error loses its class on the way to another thread. */
export type WorkerAnswer = BatchResult | { readonly badInput: string };

// Tinypool puts its own data first.
const [, plan] = workerData as [unknown, FuzzPlan];
const options = await optionsOf(plan);
const runner = await Runner.create(options);

export default async function runBatch(batch: Batch): Promise<WorkerAnswer> {
  try {
    return await runner.runBatch(batch);
  } catch (error) {
    if (error instanceof InputError) return { badInput: error.message };
    throw error;
  }
}

export async function close(): Promise<void> {
  await options.against?.close();
}
