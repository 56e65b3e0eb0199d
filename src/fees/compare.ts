import type { Schedule } from '../costs/schedule.js';
import { chooseSchedule } from '../logic/schedule-choice.js';
import { parseAnalysisCase } from '../replay/analysis-case.js';
import {
  CASE_OPTIONS,
  forEachCase,
  placeCases,
  type CaseOptions,
  type Cases,
  type PlacedCase,
} from '../replay/cases.js';
import { parseNearCase } from '../replay/near-case.js';
import type { NearSetup } from '../replay/near-run.js';
import { kindOf, loadCode } from '../replay/replay.js';
import { InputError } from '../support/input-error.js';
import { refuseOthers } from '../support/options.js';
import { Engine } from '../vm/engine.js';
import { compareCase, type CallComparison } from './compare-case.js';

export interface CompareOptions extends CaseOptions {
  /** The most runs of a call that has `repeat`. Default: 100. */
  readonly maxRepeat?: number;
}

/** Burnt gas under each schedule, and B's less A's. */
export interface GasChange {
  readonly a: bigint;
  readonly b: bigint;
  readonly change: bigint;
}

export interface CostChange extends GasChange {
  readonly cost: string;
}

export interface Comparison {
  /** The calls whose outcome changes. They are in `calls` too. */
  readonly changed: CallComparison[];
  /** In the order of the cases. */
  readonly calls: CallComparison[];
  /** Over all calls, with the largest change first. They sum to `total`. */
  readonly costs: CostChange[];
  readonly total: GasChange;
  /** Over the calls that succeed under both: one that runs out of gas burns its limit, whatever the prices. */
  readonly totalOfSuccesses: GasChange;
  /** The cases that no NEAR schedule prices. */
  readonly skipped: { readonly place: string; readonly kind: 'gear' | 'analysis' }[];
}

const DEFAULT_MAX_REPEAT = 100;

/** Runs cases under two schedules, whatever protocol versions they name, and reports what changes from A to B. */
export async function compareSchedules(
  a: Schedule,
  b: Schedule,
  cases: Cases,
  options: CompareOptions = {},
): Promise<Comparison> {
  refuseOthers(options, [...CASE_OPTIONS, 'maxRepeat'], 'compareSchedules');
  const { engine = new Engine() } = options;
  const setupFor = (given: Schedule): NearSetup => {
    // Left undefined, it would pass for the latest.
    const schedule = chooseSchedule({ schedule: given ?? null });
    return { engine, scheduleAt: () => schedule };
  };
  return compareSetups([setupFor(a), setupFor(b)], placeCases(cases, options), options);
}

export async function compareSetups(
  setups: readonly [a: NearSetup, b: NearSetup],
  cases: AsyncIterable<PlacedCase>,
  { maxRepeat = DEFAULT_MAX_REPEAT, onProgress }: Pick<CompareOptions, 'maxRepeat' | 'onProgress'>,
): Promise<Comparison> {
  if (maxRepeat !== Infinity && !(Number.isInteger(maxRepeat) && maxRepeat >= 1)) {
    throw new RangeError(`maxRepeat must be a positive integer or Infinity, not ${maxRepeat}`);
  }
  const calls: CallComparison[] = [];
  const skipped: Comparison['skipped'] = [];
  await forEachCase(cases, onProgress, async (json, { place, source }) => {
    const kind = kindOf(json);
    // Any object with neither calls nor steps has this kind, and one that is no case must not be skipped quietly.
    if (kind === 'analysis') parseAnalysisCase(json);
    if (kind !== 'near') return void skipped.push({ place, kind });
    const nearCase = parseNearCase(json);
    const wasm = await loadCode(nearCase.code, source);
    for (const call of compareCase(nearCase, wasm, setups, maxRepeat)) calls.push({ place, ...call });
  });
  if (calls.length === 0) {
    const reason = skipped.length > 0 ? ': a fee schedule does not price Gear or analysis cases' : '';
    throw new InputError(`the cases hold no NEAR call to compare${reason}`);
  }
  return {
    changed: calls.filter((call) => call.outcomeChange),
    calls,
    costs: costsOf(calls),
    total: totalOf(calls),
    totalOfSuccesses: totalOf(calls.filter(({ a, b }) => !a.error && !b.error)),
    skipped,
  };
}

/** For sorting: the largest change first, be it up or down. */
export function byLargestChange(first: { change: bigint }, second: { change: bigint }): number {
  return Math.abs(Number(second.change)) - Math.abs(Number(first.change));
}

function costsOf(calls: readonly CallComparison[]): CostChange[] {
  const names = new Set(calls.flatMap(({ a, b }) => Object.keys({ ...a.profile, ...b.profile })));
  return [...names]
    .sort()
    .map((cost) => ({ cost, ...totalOf(calls, ({ profile }) => (Object.hasOwn(profile, cost) ? profile[cost]! : 0n)) }))
    .sort(byLargestChange);
}

function totalOf(
  calls: readonly CallComparison[],
  gasOf = (side: CallComparison['a']): bigint => side.burntGas,
): GasChange {
  const a = calls.reduce((sum, call) => sum + gasOf(call.a), 0n);
  const b = calls.reduce((sum, call) => sum + gasOf(call.b), 0n);
  return { a, b, change: b - a };
}
