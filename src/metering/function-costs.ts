import { emptyList } from '../support/empty-list.js';
import { LimitError } from '../support/engine-error.js';
import type { Body, Module } from '../wasm/module.js';
import { ChargeFinder, Charges, type Prices } from './gas-analysis.js';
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
  /** The module's charges. This function's run from `firstCharge` up to `endCharge`. */
  readonly charges: Charges;
  readonly firstCharge: number;
  readonly endCharge: number;
}

/** A stack model is shown every parameter, and four bytes can define a function with a thousand. */
const MAX_PARAMS_IN_ALL = 10_000_000;

export type CostsOf = (body: Body) => FunctionCosts;

/** One entry for each of the module's bodies. */
export function findCosts(module: Module, model: CostModel): FunctionCosts[] {
  return module.bodies.map(costsOnDemand(module, model));
}

/** Analyses each body when it is first asked for. */
export function costsOnDemand(module: Module, { prices, stack, entryFee }: CostModel): CostsOf {
  if (module.bodies.reduce((sum, { type }) => sum + type.params.length, 0) > MAX_PARAMS_IN_ALL)
    throw new LimitError(`The module's functions have more than the limit of ${MAX_PARAMS_IN_ALL} parameters in all`);
  const sizer = stack && new OperandSizer(module, valueSizesOf(stack));
  const finder = prices && new ChargeFinder(module.code, prices);
  const charges = finder?.charges ?? new Charges(0);
  const analyse: CostsOf = (body) => {
    const frameSize = stack ? frameSizeOf(body, stack) : 0;
    const operandStackSize = sizer?.peakOf(body) ?? 0;
    const firstCharge = charges.count;
    finder?.addBody(body);
    return {
      frameSize,
      operandStackSize,
      entryFee: entryFee?.(frameSize) ?? 0,
      charges,
      firstCharge,
      endCharge: charges.count,
    };
  };
  const known: FunctionCosts[] = emptyList(module.spaces.functions.length);
  return (body) => (known[body.index] ??= analyse(body));
}
