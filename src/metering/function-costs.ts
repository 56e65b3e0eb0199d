import type { Body, Module } from '../wasm/module.js';
import { findCharges, type Charge, type Prices } from './gas-analysis.js';
import { OperandSizer, type ValueSizes } from './stack-analysis.js';

export interface CostModel {
  readonly prices: Prices;
  readonly valueSizes: ValueSizes;
  /** The stack that a call takes besides its operands. */
  frameSize(body: Body): number;
  /** The gas for entering a function, paid once its stack is reserved. */
  entryFee(frameSize: number): number;
}

/** What the rewriting passes need to know of one function. */
export interface FunctionCosts {
  readonly frameSize: number;
  readonly operandStackSize: number;
  readonly entryFee: number;
  readonly charges: readonly Charge[];
}

/** One entry for each of the module's bodies. */
export function findCosts(module: Module, model: CostModel): FunctionCosts[] {
  const sizer = new OperandSizer(module, model.valueSizes);
  return module.bodies.map((body) => {
    const frameSize = model.frameSize(body);
    return {
      frameSize,
      operandStackSize: sizer.peakOf(body),
      entryFee: model.entryFee(frameSize),
      charges: findCharges(module, body, model.prices),
    };
  });
}

/** The bytes that a body's parameters and locals take. */
export function localsSize({ type, locals }: Body, sizes: ValueSizes): number {
  const params = type.params.reduce((sum, param) => sum + sizes[param], 0);
  return locals.reduce((sum, group) => sum + group.count * sizes[group.type], params);
}
