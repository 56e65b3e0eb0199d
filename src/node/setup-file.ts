import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { FuzzOptions } from '../fuzz/options.js';
import { InputError } from '../support/input-error.js';
import { SIZE_LIMITS, readBytes } from './files.js';

const SETUP_EXPORTS = [
  'hostFunctions',
  'removeHostFunctions',
  'cryptography',
  'schedule',
  'invariants',
  'reference',
] as const;

export type Setup = Pick<FuzzOptions, (typeof SETUP_EXPORTS)[number]>;

/** Runs a user's JavaScript module, whose exports are options. */
export async function readSetup(path: string): Promise<Setup> {
  readBytes(path, SIZE_LIMITS.contract); // For the usual words about a file that cannot be read.
  const exported: Setup = await import(pathToFileURL(resolve(path)).href).catch((error: unknown) => {
    throw new InputError(`${path}: ${String(error)}`);
  });
  const known = SETUP_EXPORTS.filter((name) => name in exported);
  if (known.length === 0) throw new InputError(`${path}: exports none of ${SETUP_EXPORTS.join(', ')}`);
  return Object.fromEntries(known.map((name) => [name, exported[name]]));
}

/** What the library throws at a wrong option is, when the option came from a file, that file's fault. */
export function blameSetup(path: string | undefined, error: unknown): unknown {
  const isWrongOption = error instanceof TypeError || error instanceof RangeError;
  return path !== undefined && isWrongOption ? new InputError(`${path}: ${error.message}`) : error;
}
