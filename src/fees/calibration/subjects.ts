// What there is to time: each row of the host table, and the mixes of instructions.
import type { Schedule } from '../../costs/schedule.js';
import { hostFunction, type HostFunction } from '../../logic/host-function.js';
import { hostFunctions as nearFunctions } from '../../logic/host-functions.js';
import { hostTable } from '../../logic/host-table.js';
import { chooseSchedule } from '../../logic/schedule-choice.js';
import { harnessFor } from './harness.js';
import { checkNames, type MeasureOptions } from './options.js';
import { nearRecipes, type Recipe, type Sample } from './samples.js';
import type { NotTimed } from './timings.js';
import { mixes } from './wasm-mixes.js';

export interface Subject {
  readonly name: string;
  readonly kind: 'host' | 'wasm';
  readonly fn: HostFunction;
  readonly isOwn?: boolean;
  readonly recipe: Recipe;
  readonly wasm: Uint8Array;
}

const ALWAYS_FAILS = /^(panic|abort$|storage_iter_)/;
const NEEDS_CURVES = /^(alt_bn128_|bls12381_|ecrecover$)|_verify$/;

/** Only its signature is used. */
const MIX = hostFunction({ name: 'wasm', params: ['size: u64'], run() {} });

export function timeableNames(options: MeasureOptions): string[] {
  return [...hostTable(options)(chooseSchedule(options)).keys(), MIX.name];
}

export async function subjectsFor(
  schedule: Schedule,
  options: MeasureOptions,
): Promise<{ subjects: Subject[]; notTimed: NotTimed[] }> {
  const table = hostTable(options)(schedule);
  const known = timeableNames(options);
  const { only = known, samples = {} } = options;
  checkNames('only', only, known);
  checkNames('samples', Object.keys(samples), [...table.keys()]);

  const recipes = new Map(Object.entries(nearRecipes(schedule)));
  const needsCurves = only.some((name) => NEEDS_CURVES.test(name));
  const cryptoSamples = needsCurves ? (await import('./crypto-samples.js')).cryptoSamples : {};
  for (const [name, sample] of Object.entries(cryptoSamples)) recipes.set(name, [sample]);
  for (const [name, sample] of Object.entries(samples)) recipes.set(name, [namingItsFaults(name, sample)]);

  const subjects: Subject[] = [];
  const notTimed: NotTimed[] = [];
  for (const fn of table.values()) {
    if (!only.includes(fn.name)) continue;
    const isOwn = !nearFunctions.some((row) => row === fn);
    if (ALWAYS_FAILS.test(fn.name) && !isOwn) {
      notTimed.push({ name: fn.name, reason: 'always fails, so a contract can call it only once' });
      continue;
    }
    for (const recipe of recipes.get(fn.name) ?? [{}]) {
      const name = recipe.variant === undefined ? fn.name : `${fn.name} (${recipe.variant})`;
      subjects.push({ name, kind: 'host', fn, isOwn, recipe, wasm: harnessFor(fn) });
    }
  }
  for (const mix of only.includes(MIX.name) ? mixes : [])
    subjects.push({
      name: `wasm (${mix.name})`,
      kind: 'wasm',
      fn: MIX,
      recipe: mix.recipe,
      wasm: harnessFor(MIX, mix),
    });
  return { subjects, notTimed };
}

function namingItsFaults(name: string, sample: Sample): Sample {
  const args: Sample['args'] = (sizes) => {
    try {
      return sample.args?.(sizes) ?? {};
    } catch (cause) {
      throw new TypeError(`samples.${name}.args threw ${String(cause)}`, { cause });
    }
  };
  return { ...sample, args };
}
