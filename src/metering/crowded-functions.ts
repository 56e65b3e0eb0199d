import type { Body, Module } from '../wasm/module.js';
import type { FunctionCosts } from './function-costs.js';
import { operandSizeBound } from './stack-analysis.js';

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

/** Needs no costs, and is false for nearly every real function. An instruction has at most two charges. */
export function mayBeCrowded(module: Module, body: Body): boolean {
  const values = body.localCount + operandSizeBound(module, body) / SMALLEST_VALUE;
  return values * 2 * (body.last + 1 - body.first) > MAX_COPIED_VALUES;
}

/** Leaves out the first `free` values. */
export function copiesForChecks({ localCount }: Body, costs: FunctionCosts, free: number): number {
  const values = localCount + costs.operandStackSize / SMALLEST_VALUE;
  return Math.max(0, values - free) * (costs.endCharge - costs.firstCharge);
}
