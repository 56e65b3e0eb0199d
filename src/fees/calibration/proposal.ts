// A time is observed only for all the costs that a call burns together. It is put down to one of them where the rest
// are the fees for getting bytes in and out that nearly every function pays. The whole time goes to that one cost, so
// a proposed fee errs on the high side.
import { actionCostNames, hostCostNames, type HostCostName } from '../../costs/names.js';
import type { Schedule } from '../../costs/schedule.js';
import { GAS_PER_NANOSECOND, type Fit } from './fit.js';
import { sum } from './least-squares.js';

export interface RankedFit extends Fit {
  /** The one fee that the time can be put down to. Null if there is only a sum. */
  readonly attributedTo: string | null;
  /** Whether the gas holds fees of actions, which pay for work that happens after the call and was not timed. */
  readonly paysForActions: boolean;
}

export interface ProposedFee {
  readonly cost: string;
  /** What to multiply the fee by. */
  readonly factor: number;
  /** The fee and its replacement. Null for a `CustomCost`, which no schedule holds. */
  readonly from: number | null;
  readonly to: number | null;
  /** The subject whose time decided it: the slowest for its gas. */
  readonly subject: string;
}

const WASM = 'wasm_instruction';
const OPERATION = 'regular_op_cost';
const COMMON = /^(base|(read|write)_(memory|register)_(base|byte)|utf(8|16)_decoding_(base|byte))$/;

const isHostCost = (cost: string): cost is HostCostName => (hostCostNames as readonly string[]).includes(cost);

/** `siblings` are all the fits of the same subject. */
export function attribute(fit: Fit, siblings: readonly Fit[]): RankedFit {
  const costs = Object.keys(fit.costs).filter((cost) => cost !== WASM);
  const paysForActions = costs.some((cost) => (actionCostNames as readonly string[]).includes(cost));
  // A base holds some fees by the byte too, for inputs of a fixed length.
  const isRate = (cost: string): boolean =>
    (isHostCost(cost) && cost.endsWith('_byte')) ||
    siblings.some(({ input, costs }) => input !== null && Object.hasOwn(costs, cost));
  const own = costs.filter((cost) => !COMMON.test(cost) && !(fit.input === null && isRate(cost)));
  const candidates = costs.length === 0 && fit.unit === 'instruction' ? [OPERATION] : costs.length === 1 ? costs : own;
  return { ...fit, attributedTo: candidates.length === 1 && !paysForActions ? candidates[0]! : null, paysForActions };
}

export function proposeFees(fits: readonly RankedFit[], schedule: Schedule, safety: number): ProposedFee[] {
  const needed = (fit: Fit): number => safety * fit.nanoseconds * GAS_PER_NANOSECOND;
  const gasOf = (fit: Fit, cost: string): number => fit.costs[cost === OPERATION ? WASM : cost] ?? 0;

  const fees = [...new Set(fits.flatMap(({ attributedTo }) => attributedTo ?? []))].flatMap((cost): ProposedFee[] => {
    const factorOf = (fit: Fit): number => needed(fit) / gasOf(fit, cost);
    const attributed = fits.filter((fit) => fit.attributedTo === cost && gasOf(fit, cost) > 0);
    const [slowest] = attributed.toSorted((a, b) => factorOf(b) - factorOf(a));
    if (slowest === undefined || slowest.noisy !== null) return [];
    const fee = { cost, factor: factorOf(slowest), subject: slowest.subject };
    if (cost !== OPERATION && !isHostCost(cost)) return [{ ...fee, from: null, to: null }];
    const from = cost === OPERATION ? schedule.wasmCosts[cost] : schedule.hostCosts[cost].gas;
    const most = cost === OPERATION ? 2 ** 32 - 1 : Number.MAX_SAFE_INTEGER;
    return [{ ...fee, from, to: Math.min(most, Math.ceil(from * fee.factor)) }];
  });

  // A fee that is cut also pays for other functions. The cut is dropped if it would leave one of them short.
  const factors = new Map(fees.map(({ cost, factor }) => [cost === OPERATION ? WASM : cost, factor]));
  const isShort = (fit: Fit): boolean =>
    sum(Object.entries(fit.costs).map(([cost, gas]) => gas * (factors.get(cost) ?? 1))) < needed(fit) * (1 - 1e-9);
  const short = fits.filter(isShort);
  return fees
    .filter(({ cost, factor }) => factor >= 1 || !short.some((fit) => Object.hasOwn(fit.costs, cost)))
    .sort((a, b) => b.factor - a.factor);
}

/** Compute follows the gas that it equalled. Where the protocol set it apart, it stays, but never below the gas. */
export function withFees(schedule: Schedule, fees: readonly ProposedFee[]): Schedule {
  const [hostCosts, wasmCosts] = [{ ...schedule.hostCosts }, { ...schedule.wasmCosts }];
  for (const { cost, to } of fees) {
    if (to === null) continue;
    if (isHostCost(cost)) {
      const { gas, compute } = hostCosts[cost];
      hostCosts[cost] = { gas: to, compute: compute === gas ? to : Math.max(compute, to) };
    } else wasmCosts[OPERATION] = to;
  }
  return { ...schedule, hostCosts, wasmCosts };
}
