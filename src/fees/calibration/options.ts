import type { Cryptography } from '../../crypto/backend.js';
import { describe } from '../../logic/checks.js';
import type { AsyncExternal } from '../../logic/external.js';
import type { HostTableOptions } from '../../logic/host-table.js';
import type { ScheduleChoice } from '../../logic/schedule-choice.js';
import type { Awaitable } from '../../support/awaitable.js';
import { isJsonObject } from '../../support/json.js';
import { nearMiss } from '../../support/near-miss.js';
import { refuseOthers } from '../../support/options.js';
import type { Sample } from './samples.js';

export interface CalibrationProgress {
  readonly stage: 'preparing' | 'timing';
  readonly done: number;
  readonly total: number;
}

export interface MeasureOptions extends ScheduleChoice, HostTableOptions {
  readonly cryptography?: Cryptography;
  /** Makes the External to time, once. It is written to, so give a scratch one. Default: an `InMemoryExternal`. */
  readonly external?: () => Awaitable<AsyncExternal>;
  /** Whether the External or a host function answers with promises. Default: false. */
  readonly runAsync?: boolean;
  /** By the name of the host function. */
  readonly samples?: Readonly<Record<string, Sample>>;
  /** Names of host functions, or "wasm" for the instructions. Default: everything. */
  readonly only?: readonly string[];
  /** How many times each point is measured. Default: 45, or as many as fit in 100 seconds. */
  readonly rounds?: number;
  readonly onProgress?: (progress: CalibrationProgress) => void;
}

export interface FitOptions extends ScheduleChoice {
  /** Proposed fees pay for this many times the measured time. Default: 3. */
  readonly safety?: number;
}

export type CalibrateOptions = MeasureOptions & FitOptions;

const OPTION_NAMES = [
  'schedule',
  'protocolVersion',
  'hostFunctions',
  'removeHostFunctions',
  'cryptography',
  'external',
  'runAsync',
  'samples',
  'only',
  'rounds',
  'onProgress',
  'safety',
] satisfies (keyof CalibrateOptions)[];

/** Measuring and fitting each take the other's options too, so that one object can serve both. */
export function checkOptionNames(options: CalibrateOptions): void {
  refuseOthers(options, OPTION_NAMES, 'a calibration');
}

export const LEAST_ROUNDS = 5;

export function roundsOf({ rounds = 45 }: MeasureOptions): number {
  if (Number.isInteger(rounds) && rounds >= LEAST_ROUNDS && rounds <= 1000) return rounds;
  throw new RangeError(`rounds must be a whole number from ${LEAST_ROUNDS} to 1000, not ${describe(rounds)}`);
}

export function safetyOf({ safety = 3 }: FitOptions): number {
  if (typeof safety === 'number' && safety >= 1 && safety <= 1000) return safety;
  throw new RangeError(`safety must be a number from 1 to 1000, not ${describe(safety)}`);
}

export function checkNames(option: string, names: readonly string[], known: readonly string[]): void {
  const unknown = names.find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const suggestion = nearMiss(String(unknown), known);
  const help = suggestion === undefined ? '' : `; did you mean ${suggestion}?`;
  throw new RangeError(`${option}: there is no host function ${JSON.stringify(unknown)} under this schedule${help}`);
}

export function checkMeasureOptions(options: MeasureOptions): void {
  checkOptionNames(options);
  const { external, only, samples = {} } = options;
  if (external !== undefined && typeof external !== 'function')
    throw new TypeError(`external must be a function that makes an External, not ${describe(external)}`);
  if (only !== undefined && (!Array.isArray(only) || only.length === 0))
    throw new TypeError(`only must be an array of one name or more, not ${describe(only)}`);
  if (!isJsonObject(samples)) throw new TypeError(`samples must be an object, not ${describe(samples)}`);
  for (const [name, sample] of Object.entries(samples)) {
    const isSample =
      isJsonObject(sample) && Object.keys(sample).every((key) => /^(sizes|unit|args|returns)$/.test(key));
    if (!isSample) throw new TypeError(`samples.${name} must be an object with any of sizes, unit, args and returns`);
    const { args, sizes = {} } = sample as Sample;
    if (args !== undefined && typeof args !== 'function')
      throw new TypeError(`samples.${name}.args must be a function, not ${describe(args)}`);
    const isRange = (list: readonly number[]): boolean =>
      Array.isArray(list) &&
      list.length >= 3 &&
      list.every((size, at) => Number.isSafeInteger(size) && size > (list[at - 1] ?? -1) && size <= 2 ** 24);
    if (!Object.values(sizes).every(isRange))
      throw new RangeError(`samples.${name}.sizes must hold lists of three or more rising whole numbers up to 2^24`);
  }
}
