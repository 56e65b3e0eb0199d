// Each round times every point once, so a busy moment of the machine spoils one reading of many points and not every
// reading of one.
import type { Schedule } from '../../costs/schedule.js';
import { InMemoryExternal } from '../../logic/in-memory-external.js';
import { chooseSchedule } from '../../logic/schedule-choice.js';
import { ContractCode } from '../../vm/contract-code.js';
import { Bench, Untimeable } from './bench.js';
import { checkMeasureOptions, LEAST_ROUNDS, roundsOf, type MeasureOptions } from './options.js';
import { probeOf, type Probe } from './probe.js';
import { sizesFor } from './samples.js';
import { subjectsFor, type Subject } from './subjects.js';
import type { Sizes, TimedSubject, Timings } from './timings.js';

/** Long enough for the clock, and short enough to fit between two interruptions. */
const BATCH_NANOSECONDS = 250_000;
/** A browser's clock is coarse, and needs longer batches. */
const LEAST_TICKS = 20;
/** After a call this slow, larger sizes are left out. */
const SLOW_CALL_NANOSECONDS = 40_000_000;
const MOST_CALLS = 20_000;
/** A batch's inputs may all be kept until it ends. */
const MOST_BATCH_BYTES = 2 ** 22;
const MOST_BATCH_GAS = 1e15;
/** These let V8 optimise both the contract and the host, and settle the size of each batch. They are not recorded. */
const WARM_UP_ROUNDS = 6;
const LEAST_SIZES = 3;
/** Unless the caller names a number of rounds, a slow or busy machine gets fewer, and no more start after this. */
const MOST_MILLISECONDS = 100_000;

interface Point {
  readonly probe: Probe;
  readonly mostCalls: number;
  count: number;
  gas: Record<string, number>;
  readonly nanoseconds: number[];
}

interface Plan {
  readonly subject: Subject;
  readonly code: ContractCode;
  readonly inputs: readonly string[];
  readonly points: readonly Point[];
}

/** Times host functions and Wasm instructions as a contract makes them, and records the gas that they burn. */
export async function measureTimings(options: MeasureOptions = {}): Promise<Timings> {
  const started = performance.now();
  checkMeasureOptions(options);
  const [schedule, rounds] = [chooseSchedule(options), roundsOf(options)];
  const { subjects, notTimed } = await subjectsFor(schedule, options);
  const external = await Promise.resolve()
    .then(options.external ?? (() => new InMemoryExternal()))
    .catch((cause: unknown) => Promise.reject(new TypeError(`external threw ${String(cause)}`, { cause })));
  if (typeof external?.storageGet !== 'function') throw new TypeError('external must return an External');
  const bench = new Bench(schedule, options, external);

  const plans = new Set<Plan>();
  const giveUp = ({ name }: Subject, error: unknown): void => {
    if (!(error instanceof Untimeable)) throw error;
    notTimed.push({ name, reason: error.message });
  };
  for (const [done, subject] of subjects.entries()) {
    options.onProgress?.({ stage: 'preparing', done, total: subjects.length });
    await planFor(subject, schedule, bench).then(
      (plan) => plans.add(plan),
      (error) => giveUp(subject, error),
    );
  }
  const [total, tick] = [WARM_UP_ROUNDS + rounds, clockTick()];
  for (let round = 0; round < total; round++) {
    const mayStop = options.rounds === undefined && round >= WARM_UP_ROUNDS + LEAST_ROUNDS;
    if (mayStop && performance.now() - started > MOST_MILLISECONDS) break;
    options.onProgress?.({ stage: 'timing', done: round, total });
    // Lets a page repaint, and compiled code arrive.
    await new Promise((resolve) => setTimeout(resolve));
    for (const plan of plans) {
      await timeOnce(plan, bench, round, tick).catch((error) => (plans.delete(plan), giveUp(plan.subject, error)));
    }
  }
  options.onProgress?.({ stage: 'timing', done: total, total });
  return { format: 1, seconds: (performance.now() - started) / 1000, subjects: [...plans].map(recordOf), notTimed };
}

/** Tries each size once, and keeps those at which the call works. */
async function planFor(subject: Subject, schedule: Schedule, bench: Bench): Promise<Plan> {
  const { fn, recipe } = subject;
  const code = new ContractCode(subject.wasm);
  await bench.prepare(code);

  async function tryAt(sizes: Sizes): Promise<{ point: Point; isSlow: boolean }> {
    const probe = probeOf(subject, sizes);
    const { nanoseconds, profile } = await bench.time(code, probe, 1);
    const gas = Object.values(profile).reduce((sum: number, part) => sum + Number(part), 0);
    const bytes = subject.kind === 'wasm' ? 0 : Math.max(...Object.values(sizes), 0);
    const mostCalls = Math.max(1, Math.floor(Math.min(MOST_CALLS, MOST_BATCH_BYTES / bytes, MOST_BATCH_GAS / gas)));
    const point = { probe, mostCalls, count: 1, gas: {}, nanoseconds: [] };
    return { point, isSlow: nanoseconds > SLOW_CALL_NANOSECONDS };
  }

  const ranges = Object.entries(sizesFor(fn, recipe, schedule));
  const least = Object.fromEntries(ranges.map(([input, sizes]) => [input, sizes[0]!]));
  const points = [(await tryAt(least)).point];
  const inputs: string[] = [];
  for (const [input, sizes] of ranges) {
    const larger: Point[] = [];
    for (const size of sizes.slice(1)) {
      try {
        const { point, isSlow } = await tryAt({ ...least, [input]: size });
        if (larger.push(point) >= LEAST_SIZES && isSlow) break;
      } catch (error) {
        if (!(error instanceof Untimeable)) throw error;
      }
    }
    if (larger.length + 1 < LEAST_SIZES) continue;
    inputs.push(input);
    points.push(...larger);
  }
  return { subject, code, inputs, points };
}

async function timeOnce({ code, points }: Plan, bench: Bench, round: number, tick: number): Promise<void> {
  // The first batch after another contract's finds the caches cold, so each point takes its turn at that.
  for (const at of points.keys()) {
    const point = points[(at + round) % points.length]!;
    const { count } = point;
    const { nanoseconds, profile } = await bench.time(code, point.probe, count);
    if (round < WARM_UP_ROUNDS) {
      // An interruption makes a batch look long, so the count only ever grows.
      const enough = Math.floor((count * Math.max(BATCH_NANOSECONDS, LEAST_TICKS * tick)) / nanoseconds);
      point.count = Math.max(count, Math.min(enough, 100 * count, point.mostCalls));
    } else {
      point.nanoseconds.push(Number((nanoseconds / count).toPrecision(5)));
      point.gas = Object.fromEntries(Object.entries(profile).map(([cost, gas]) => [cost, Number(gas) / count]));
    }
  }
}

/** In nanoseconds. */
function clockTick(): number {
  const steps = Array.from({ length: 5 }, () => {
    const before = performance.now();
    let now = before;
    while (now === before) now = performance.now();
    return now - before;
  });
  return Math.min(...steps) * 1e6;
}

function recordOf({ subject: { name, kind, recipe }, inputs, points }: Plan): TimedSubject {
  return {
    name,
    kind,
    units: Object.fromEntries(inputs.map((input) => [input, recipe.unit ?? 'byte'])),
    points: points.map(({ probe, gas, nanoseconds }) => ({
      sizes: Object.fromEntries(inputs.map((input) => [input, probe.sizes[input]!])),
      gas,
      nanoseconds,
    })),
  };
}
