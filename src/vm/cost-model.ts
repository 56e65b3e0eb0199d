import type { WasmCosts } from '../costs/schedule.js';
import { localsSize, type CostModel } from '../metering/function-costs.js';
import type { ValueSizes } from '../metering/stack-analysis.js';
import { ValueType } from '../wasm/module.js';
import { Op, opcodeTable } from '../wasm/opcodes.js';

const ACTIVATION_SIZE = 64;

const valueSizes: ValueSizes = {
  [ValueType.I32]: 4,
  [ValueType.F32]: 4,
  [ValueType.I64]: 8,
  [ValueType.F64]: 8,
  [ValueType.FuncRef]: 8,
  [ValueType.ExternRef]: 8,
  [ValueType.V128]: 16,
};

/** How nearcore prices instructions and sizes the stack (`prepare_v3.rs`). */
export function nearCostModel(costs: WasmCosts): CostModel {
  const constant = Float64Array.from(opcodeTable, (info) =>
    info?.isBulk ? costs.linear_op_base_cost : costs.regular_op_cost,
  );
  const linear = Float64Array.from(opcodeTable, (info) => (info?.isBulk ? costs.linear_op_unit_cost : 0));
  constant[Op.Block] = constant[Op.Else] = constant[Op.End] = 0;
  return {
    prices: { constant, linear },
    valueSizes,
    frameSize: (body) => ACTIVATION_SIZE + localsSize(body, valueSizes),
    entryFee: (frameSize) => Math.ceil(frameSize / 8) * costs.regular_op_cost,
  };
}
