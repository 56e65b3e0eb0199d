import { reading } from '../support/input-error.js';
import { refuseOthers } from '../support/options.js';
import { parseSnapshot, type GasSnapshotEntry } from './snapshot-text.js';

/** How far a call's gas may move, up or down: a share of its recorded gas, or an amount. */
export type Tolerance = { readonly percent: number } | { readonly gas: bigint | number };

export interface GasSnapshotMove {
  readonly call: string;
  readonly before: Omit<GasSnapshotEntry, 'call'>;
  readonly after: Omit<GasSnapshotEntry, 'call'>;
  /** In gas. Negative if the call is cheaper now. */
  readonly change: bigint;
}

export interface GasSnapshotCheck {
  /** True if nothing moved, appeared or vanished. */
  readonly passed: boolean;
  /** Past the tolerance, or with another failure or none. The largest change is first. */
  readonly moved: GasSnapshotMove[];
  /** Changed, but within the tolerance. */
  readonly tolerated: GasSnapshotMove[];
  readonly appeared: GasSnapshotEntry[];
  readonly vanished: GasSnapshotEntry[];
  readonly unchanged: number;
}

/** A percentage is exact to nine decimal places. */
const PERCENT_SCALE = 1e9;

/** Compares the texts of two snapshots. */
export function checkGasSnapshot(
  recorded: string,
  current: string,
  options: { readonly tolerance?: Tolerance } = {},
): GasSnapshotCheck {
  refuseOthers(options, ['tolerance'], 'checkGasSnapshot');
  const before = reading('the recorded snapshot', () => parseSnapshot(recorded));
  const after = reading('the current snapshot', () => parseSnapshot(current));
  return checkEntries(before, [...after.values()], options.tolerance);
}

export function checkEntries(
  recorded: ReadonlyMap<string, GasSnapshotEntry>,
  current: readonly GasSnapshotEntry[],
  tolerance: Tolerance = { gas: 0n },
): GasSnapshotCheck {
  const allowanceFor = allowance(tolerance);
  const [moved, tolerated]: [GasSnapshotMove[], GasSnapshotMove[]] = [[], []];
  let unchanged = 0;
  for (const { call, ...after } of current) {
    if (!recorded.has(call)) continue;
    const { call: _, ...before } = recorded.get(call)!;
    const move = { call, before, after, change: after.gas - before.gas };
    if (before.failure !== after.failure || sizeOf(move) > allowanceFor(before.gas)) moved.push(move);
    else if (move.change !== 0n) tolerated.push(move);
    else unchanged++;
  }
  for (const moves of [moved, tolerated]) moves.sort((a, b) => Number(sizeOf(b) - sizeOf(a)));

  const present = new Set(current.map(({ call }) => call));
  const appeared = current.filter(({ call }) => !recorded.has(call));
  const vanished = [...recorded.values()].filter(({ call }) => !present.has(call));
  const passed = moved.length + appeared.length + vanished.length === 0;
  return { passed, moved, tolerated, appeared, vanished, unchanged };
}

function allowance(tolerance: Tolerance): (recordedGas: bigint) => bigint {
  const { percent, gas } = Object(tolerance) as { percent?: number; gas?: bigint | number };
  if (gas === undefined && typeof percent === 'number' && percent >= 0 && Number.isFinite(percent * PERCENT_SCALE)) {
    const scaled = BigInt(Math.round(percent * PERCENT_SCALE));
    return (recordedGas) => (recordedGas * scaled) / BigInt(100 * PERCENT_SCALE);
  }
  if (percent === undefined && (typeof gas === 'bigint' || Number.isSafeInteger(gas)) && gas! >= 0) {
    return () => BigInt(gas!);
  }
  throw new RangeError('tolerance must be { percent } or { gas }, with a figure of at least 0 and gas a whole number');
}

function sizeOf({ change }: GasSnapshotMove): bigint {
  return change < 0n ? -change : change;
}
