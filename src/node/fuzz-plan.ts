import { NEAR_FEATURES } from '../fuzz/modules/instruction-set.js';
import type { FuzzOptions } from '../fuzz/options.js';
import { InputError } from '../support/input-error.js';
import { builtFor } from '../wasm/built-for.js';
import { readModule } from '../wasm/read-module.js';
import { WasmError } from '../wasm/wasm-error.js';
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
    corpus: await Promise.all(corpusFiles.map(options.chain === 'gear' ? readContract : readNearContract)),
    against: command === undefined ? undefined : new ReplayProgram(command),
  };
}

/** NEAR would refuse every mutation of any other file at once, and the campaign would pass having run nothing. */
async function readNearContract(path: string): Promise<Uint8Array> {
  const bytes = await readContract(path);
  if (builtFor(bytes) === 'gear') throw new InputError(`${path}: is a Gear program, not a NEAR contract`);
  try {
    readModule(bytes, NEAR_FEATURES);
  } catch (error) {
    throw error instanceof WasmError ? new InputError(`${path}: is not a NEAR contract: ${error.message}`) : error;
  }
  return bytes;
}
