import type { Module } from '../wasm/module.js';
import { findCharges, type Charge, type Prices } from './gas-analysis.js';
import { frameSizeOf, valueSizesOf, type StackModel } from './models.js';
import { OperandSizer } from './stack-analysis.js';

/** A part that is left out costs nothing. */
export interface CostModel {
  readonly prices: Prices | undefined;
  readonly stack: StackModel | undefined;
  /** The gas for entering a function, paid once its stack is reserved. */
  entryFee?(frameSize: number): number;
}

/** What the rewriting passes need to know of one function. */
export interface FunctionCosts {
  readonly frameSize: number;
  readonly operandStackSize: number;
  readonly entryFee: number;
  readonly charges: readonly Charge[];
}

/** One entry for each of the module's bodies. */
export function findCosts(module: Module, { prices, stack, entryFee }: CostModel): FunctionCosts[] {
  const sizer = stack && new OperandSizer(module, valueSizesOf(stack));
  return module.bodies.map((body) => {
    const frameSize = stack ? frameSizeOf(body, stack) : 0;
    return {
      frameSize,
      operandStackSize: sizer?.peakOf(body) ?? 0,
      entryFee: entryFee?.(frameSize) ?? 0,
      charges: prices ? findCharges(module, body, prices) : [],
    };
  });
}
