// The calls of a case, some with just too little gas for a stretch of instructions.
import { base64 } from '@scure/base';
import type { HostCallTrace } from '../../logic/trace.js';
import type { JsonObject } from '../../replay/near-reply.js';
import { Engine } from '../../vm/engine.js';
import { Dice } from '../dice.js';
import type { Case } from '../generator.js';
import type { CallPlan } from './plan.js';

/** A few million instructions, so that an endless loop is soon over. */
export const USUAL_GAS = 3_000_000_000_000;

const INPUTS = ['', '{}', '{"n":10}', '{"account_id":"alice.near"}'];
/** Longer than what one dirty mark stands for. */
const LONG_INPUT = '0123456789abcdef'.repeat(300);

const scout = new Engine({ cacheSize: 1 });

function loadingFee({ length }: Uint8Array): number {
  const { contract_loading_base: base, contract_loading_bytes: perByte } = scout.schedule.hostCosts;
  return base.gas + perByte.gas * length;
}

const plentyFor = (code: Uint8Array): number => loadingFee(code) + USUAL_GAS;

export function methodOf<Method>({ seed }: CallPlan, methods: readonly Method[]): Method | undefined {
  return new Dice(seed).pick(methods);
}

export function planCalls(code: Uint8Array, methods: readonly string[], plans: readonly CallPlan[]): JsonObject[] {
  return plans.map((plan) => {
    const { seed, isShortOfGas } = plan;
    const dice = new Dice(-seed);
    const method = methodOf(plan, methods)!;
    const input = dice.chance(0.03) ? LONG_INPUT : dice.pick(INPUTS);
    const gas = isShortOfGas ? scarceGas(code, method, input, dice) : plentyFor(code);
    return { method, input, deposit: String(dice.pick([0, 1, 2 ** 52 - 1])), gas: String(gas) };
  });
}

export function caseOf(code: Uint8Array, calls: JsonObject[], versions: readonly number[], dice: Dice): Case {
  const protocolVersion = dice.chance(0.2) ? dice.pick(versions) : versions.at(-1);
  return { protocolVersion, code: { base64: base64.encode(code) }, calls };
}

/** A host call costs as much as hundreds of instructions, so an amount taken at random would seldom fall among them. */
function scarceGas(code: Uint8Array, method: string, input: string, dice: Dice): number {
  const { start, end, promised } = dice.pick(stretchesOf(code, method, input));
  const instruction = scout.schedule.wasmCosts.regular_op_cost;
  const burnt = dice.pick([
    end,
    start + dice.below(end - start),
    start + instruction * dice.below((end - start) / instruction),
  ]);
  return Math.max(0, Math.min(plentyFor(code), burnt + promised + dice.pick([-1, 0, -1, 1])));
}

interface Stretch {
  readonly start: number;
  readonly end: number;
  /** The gas that is used by then without being burnt. */
  readonly promised: number;
}

/** The burnt gas at both ends of each stretch of instructions between host calls. */
function stretchesOf(code: Uint8Array, method: string, input: string): Stretch[] {
  const gas = plentyFor(code);
  const hostCalls: HostCallTrace[] = [];
  let [burnt, used] = [gas, gas];
  try {
    const outcome = scout.run(code, method, { input, gas, trace: (call) => hostCalls.push(call) });
    [burnt, used] = [Number(outcome.burntGas), Number(outcome.usedGas)];
  } catch {
    // The trial meets the same fault, and has the case to show for it.
  }
  const isPromise = ({ name }: HostCallTrace): boolean => name.startsWith('promise_');
  const perPromise = Math.floor((used - burnt) / Math.max(1, hostCalls.filter(isPromise).length));
  let [start, promised] = [Math.min(burnt, loadingFee(code)), 0];
  const stretches = hostCalls.map((call): Stretch => {
    const stretch = { start, end: Number(call.totalBurntGas - call.burntGas), promised };
    start = Number(call.totalBurntGas);
    if (isPromise(call)) promised += perPromise;
    return stretch;
  });
  return [...stretches, { start, end: burnt, promised }];
}
