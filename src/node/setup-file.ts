import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { MeasureOptions } from '../fees/calibration/index.js';
import type { FuzzOptions } from '../fuzz/options.js';
import { InputError } from '../support/input-error.js';
import { SIZE_LIMITS, readBytes } from './files.js';

const ENGINE_EXPORTS = ['hostFunctions', 'removeHostFunctions', 'cryptography', 'schedule'] as const;
const SETUP_EXPORTS = [...ENGINE_EXPORTS, 'invariants', 'reference'] as const;
const CALIBRATION_EXPORTS = [...ENGINE_EXPORTS, 'external', 'runAsync', 'samples'] as const;

export type Setup = Pick<FuzzOptions, (typeof SETUP_EXPORTS)[number]>;

export function readSetup(path: string): Promise<Setup> {
  return readExports(path, SETUP_EXPORTS);
}

export function readCalibrationSetup(path: string): Promise<MeasureOptions> {
  return readExports(path, CALIBRATION_EXPORTS);
}

/** Runs a user's JavaScript module, whose exports are options. */
async function readExports(path: string, names: readonly string[]): Promise<object> {
  readBytes(path, SIZE_LIMITS.contract); // For the usual words about a file that cannot be read.
  const exported: Record<string, unknown> = await import(pathToFileURL(resolve(path)).href).catch((error: unknown) => {
    throw new InputError(`${path}: ${String(error)}`);
  });
  const known = names.filter((name) => name in exported);
  if (known.length === 0) throw new InputError(`${path}: exports none of ${names.join(', ')}`);
  return Object.fromEntries(known.map((name) => [name, exported[name]]));
}

/** What the library throws at a wrong option is, when the option came from a file, that file's fault. */
export function blameSetup(path: string | undefined, error: unknown): unknown {
  const isWrongOption = error instanceof TypeError || error instanceof RangeError;
  return path !== undefined && isWrongOption ? new InputError(`${path}: ${error.message}`) : error;
}
