import type { FuzzOptions } from '../fuzz/options.js';
import { readContract } from './contract-file.js';
import { ReplayProgram } from './replay-program.js';
import { readSetup } from './setup-file.js';

/** A campaign as plain data, from which each worker makes the same options. */
export interface FuzzPlan {
  readonly options: FuzzOptions;
  /** A JavaScript module whose exports are more options. */
  readonly setupFile?: string;
  readonly corpusFiles: readonly string[];
  readonly command?: string;
}

export async function optionsOf(plan: FuzzPlan): Promise<FuzzOptions & { against?: ReplayProgram }> {
  const { options, setupFile, corpusFiles, command } = plan;
  return {
    ...options,
    ...(setupFile !== undefined && (await readSetup(setupFile))),
    corpus: await Promise.all(corpusFiles.map(readContract)),
    against: command === undefined ? undefined : new ReplayProgram(command),
  };
}
