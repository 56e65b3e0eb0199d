import type { Schedule } from '../costs/schedule.js';
import { InputError } from '../support/input-error.js';
import { refuseOthers } from '../support/options.js';
import { Engine } from '../vm/engine.js';
import { CASE_OPTIONS, forEachCase, placeCases, type CaseOptions, type Cases, type PlacedCase } from './cases.js';
import type { JsonObject } from './near-reply.js';
import type { NearSetup } from './near-run.js';
import { answer, kindOf } from './replay.js';
import { callLabel, formatSnapshot, type GasSnapshotEntry } from './snapshot-text.js';

export interface GasSnapshotOptions extends CaseOptions {
  /** For every NEAR case. Default: that of each case's protocol version. */
  readonly schedule?: Schedule;
}

interface MeasuredCall extends Omit<GasSnapshotEntry, 'call'> {
  readonly name: string;
}

interface MeasuredCase {
  readonly name: string;
  readonly calls: readonly MeasuredCall[];
}

interface GearBlock {
  readonly gasBurned: Readonly<Record<string, string>>;
  readonly failed: readonly string[];
  readonly notExecuted: readonly string[];
}

/** Runs NEAR and Gear cases, and returns the text of a file that holds each call's gas. */
export async function takeGasSnapshot(cases: Cases, options: GasSnapshotOptions = {}): Promise<string> {
  refuseOthers(options, [...CASE_OPTIONS, 'schedule'], 'takeGasSnapshot');
  const { engine = new Engine(), schedule, onProgress } = options;
  const setup = { engine, scheduleAt: schedule && (() => schedule) };
  return formatSnapshot(await measureCases(placeCases(cases, options), setup, onProgress));
}

/** The entries are in an order that does not depend on that of the cases. */
export async function measureCases(
  cases: AsyncIterable<PlacedCase>,
  setup: NearSetup,
  onProgress: CaseOptions['onProgress'],
): Promise<GasSnapshotEntry[]> {
  const measured: MeasuredCase[] = [];
  await forEachCase(cases, onProgress, async (json, { source }) => {
    const reply = await answer(json, { ...setup, source });
    if (!('outcomes' in reply)) return;
    const calls = (kindOf(json) === 'near' ? nearCalls : gearCalls)(json, reply.outcomes);
    // By name, so that moving a call within its case moves no line. Calls of one method keep their order.
    if (calls.length > 0) measured.push({ name: reply.name, calls: calls.sort((a, b) => order(a.name, b.name)) });
  });
  if (measured.length === 0) throw new InputError('the cases hold no call that burns gas');

  const numberCase = counter();
  return measured.sort(caseOrder).flatMap(({ name: caseName, calls }) => {
    const numberedCase = numberCase(caseName);
    const numberCall = counter();
    return calls.map(({ name, ...figures }) => ({ call: callLabel(numberedCase, numberCall(name)), ...figures }));
  });
}

function nearCalls(json: JsonObject, outcomes: readonly JsonObject[]): MeasuredCall[] {
  return (json.calls as { method: string }[]).map(({ method }, index) => {
    const { burntGas, error } = outcomes[index] as { burntGas: string; error?: { kind: string } };
    return { name: method, gas: BigInt(burntGas), ...(error && { failure: error.kind }) };
  });
}

/** Only the steps that run blocks burn gas. */
function gearCalls(json: JsonObject, outcomes: readonly JsonObject[]): MeasuredCall[] {
  return (json.steps as { op: string }[]).flatMap(({ op }, index) => {
    if (op !== 'call' && op !== 'run') return [];
    const { blocks } = outcomes[index] as { blocks?: GearBlock[] };
    if (blocks === undefined) return { name: op, gas: 0n, failure: 'refused' };
    const gas = blocks.flatMap(({ gasBurned }) => Object.values(gasBurned)).reduce((sum, one) => sum + BigInt(one), 0n);
    const hasFailed = blocks.some(({ failed, notExecuted }) => failed.length + notExecuted.length > 0);
    return { name: op, gas, ...(hasFailed && { failure: 'failed' }) };
  });
}

/** Cases that share a name are told apart by their calls, and only then by what a change may move. */
function caseOrder(a: MeasuredCase, b: MeasuredCase): number {
  const by = (part: (call: MeasuredCall) => string): number =>
    order(JSON.stringify(a.calls.map(part)), JSON.stringify(b.calls.map(part)));
  return (
    order(a.name, b.name) ||
    by(({ name }) => name) ||
    by(({ failure = '' }) => failure) ||
    by(({ gas }) => String(gas).padStart(40, '0'))
  );
}

/** By code unit, which no locale changes. */
function order(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

function counter(): (name: string) => [name: string, occurrence: number] {
  const counts = new Map<string, number>();
  return (name) => {
    counts.set(name, (counts.get(name) ?? 0) + 1);
    return [name, counts.get(name)!];
  };
}
