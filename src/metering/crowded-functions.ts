import type { Body } from '../wasm/module.js';
import type { FunctionCosts } from './function-costs.js';

/** Some hundreds of megabytes of the compiler's memory. */
export const MAX_COPIED_VALUES = 20_000_000;

const SMALLEST_VALUE = 4;

/**
 * V8's baseline compiler keeps a copy of the state of every local and operand for each `if`. A check at each charge
 * of a long function with thousands of locals would take it tens of gigabytes, so such a function must get none.
 */
export function isCrowded(body: Body, costs: FunctionCosts): boolean {
  return copiesForChecks(body, costs, 0) > MAX_COPIED_VALUES;
}

/** Leaves out the first `free` values. */
export function copiesForChecks({ localCount }: Body, costs: FunctionCosts, free: number): number {
  const values = localCount + costs.operandStackSize / SMALLEST_VALUE;
  return Math.max(0, values - free) * (costs.endCharge - costs.firstCharge);
}
