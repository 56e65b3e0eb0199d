// Fits a subject's time as base + rate × size for each of its inputs, and its gas in the same way.
import { leastSquares, sum } from './least-squares.js';
import type { TimedPoint, TimedSubject } from './timings.js';

/** NEAR's rule that 1 Tgas buys 1 ms. */
export const GAS_PER_NANOSECOND = 1e6;

/** The rounds are also dealt into this many hands, each fitted alone, to see whether the best times can be repeated. */
const HANDS = 3;
/** The errors, as shares of the fit, past which it is marked. A bend comes out the same in every run; noise does not. */
const MOST_NOISE = 0.15;
const MOST_BEND = 0.3;

/** One term of a subject's time: its base, or its rate for one input. */
export interface Fit {
  readonly subject: string;
  /** The input whose size this is the rate for. Null for the base. */
  readonly input: string | null;
  /** What the time and gas are for one of: "call", "byte", "element" and so on. */
  readonly unit: string;
  readonly nanoseconds: number;
  readonly standardError: number;
  /** Why the time cannot be trusted, if it cannot. */
  readonly noisy: 'unsteady' | 'not a line' | 'too small to see' | null;
  readonly gas: number;
  /** That gas by the name of each cost. Where there are several, only their sum was observed. */
  readonly costs: Readonly<Record<string, number>>;
  /** The time taken over the time paid for: above 1 is undercharged. Null if nothing is charged. */
  readonly ratio: number | null;
}

/** The work is the same in every round and a busy machine only ever adds time, so the least is the steadiest figure. */
export function bestTime(nanoseconds: readonly number[]): number {
  // A coarse clock can read zero, which has no relative error.
  return Math.max(Math.min(...nanoseconds), 1e-3);
}

export function fitSubject({ name, units, points }: TimedSubject): Fit[] {
  const inputs = Object.keys(units);
  const rows = points.map(({ sizes }) => [1, ...inputs.map((input) => sizes[input]!)]);
  const times = points.map(({ nanoseconds }) => bestTime(nanoseconds));
  const { coefficients, errors } = leastSquares(rows, times, times);
  const hands = Array.from({ length: HANDS }, (_, hand) => {
    const handTimes = points.map(({ nanoseconds }) =>
      bestTime(nanoseconds.filter((_, round) => round % HANDS === hand)),
    );
    return leastSquares(rows, handTimes, times).coefficients;
  });
  const costs = costsByTerm(rows, points);

  return [null, ...inputs].map((input, term) => {
    const nanoseconds = coefficients[term]!;
    const [noise, bend] = [errorOfMean(hands.map((hand) => hand[term]!)), errors[term]!];
    const largestShare = Math.max(...rows.map((row, at) => (row[term]! * nanoseconds) / times[at]!));
    const isSteady = noise < MOST_NOISE * nanoseconds;
    const isNoisy = !isSteady || bend > MOST_BEND * nanoseconds || largestShare < 0.15;
    const cause = largestShare < 0.25 ? 'too small to see' : isSteady ? 'not a line' : 'unsteady';
    const gas = sum(Object.values(costs[term]!));
    return {
      subject: name,
      input,
      unit: input === null ? 'call' : units[input]!,
      nanoseconds,
      standardError: Math.hypot(noise, bend),
      noisy: isNoisy ? cause : null,
      gas,
      costs: costs[term]!,
      ratio: gas > 0 ? (nanoseconds * GAS_PER_NANOSECOND) / gas : null,
    };
  });
}

function errorOfMean(values: readonly number[]): number {
  const mean = sum(values) / values.length;
  return Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / (values.length - 1) / values.length);
}

function costsByTerm(rows: number[][], points: readonly TimedPoint[]): Record<string, number>[] {
  const even = points.map(() => 1);
  const lines = [...new Set(points.flatMap(({ gas }) => Object.keys(gas)))].map((cost) => {
    const charged = points.map(({ gas }) => (Object.hasOwn(gas, cost) ? gas[cost]! : 0));
    return { cost, most: Math.max(...charged), gas: leastSquares(rows, charged, even).coefficients };
  });
  return rows[0]!.map((_, term) => {
    const largest = Math.max(...rows.map((row) => row[term]!));
    // The harness's own instructions vary a little with the length of a batch, which is no fee for the size.
    const charged = lines.filter(({ cost, most, gas }) => {
      const least = cost === 'wasm_instruction' && term > 0 ? 0.5 : 1e-6;
      return gas[term]! * largest > least * most && gas[term]! >= 0.5;
    });
    return Object.fromEntries(charged.map(({ cost, gas }) => [cost, Math.round(gas[term]!)]));
  });
}
