import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { FuzzOptions } from '../fuzz/options.js';
import { InputError } from '../support/input-error.js';
import { readContract } from './contract-file.js';
import { SIZE_LIMITS, readBytes } from './files.js';
import { ReplayProgram } from './replay-program.js';

/** A campaign as plain data, from which each worker makes the same options. */
export interface FuzzPlan {
  readonly options: FuzzOptions;
  /** A JavaScript module whose exports are more options. */
  readonly setupFile?: string;
  readonly corpusFiles: readonly string[];
  readonly command?: string;
}

const SETUP_EXPORTS = ['hostFunctions', 'removeHostFunctions', 'cryptography', 'schedule', 'invariants', 'reference'];

export async function optionsOf(plan: FuzzPlan): Promise<FuzzOptions & { against?: ReplayProgram }> {
  const { options, setupFile, corpusFiles, command } = plan;
  return {
    ...options,
    ...(setupFile !== undefined && (await readSetup(setupFile))),
    corpus: await Promise.all(corpusFiles.map(readContract)),
    against: command === undefined ? undefined : new ReplayProgram(command),
  };
}

async function readSetup(path: string): Promise<FuzzOptions> {
  readBytes(path, SIZE_LIMITS.contract); // For the usual words about a file that cannot be read.
  const exported: object = await import(pathToFileURL(resolve(path)).href).catch((error: unknown) => {
    throw new InputError(`${path}: ${String(error)}`);
  });
  const known = Object.entries(exported).filter(([name]) => SETUP_EXPORTS.includes(name));
  if (known.length === 0) throw new InputError(`${path}: exports none of ${SETUP_EXPORTS.join(', ')}`);
  return Object.fromEntries(known);
}
