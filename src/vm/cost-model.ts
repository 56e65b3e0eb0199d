import type { WasmCosts } from '../costs/schedule.js';
import type { CostModel } from '../metering/function-costs.js';
import { bulkGasModel, byteStackModel, pricesOf } from '../metering/models.js';

const models = new WeakMap<WasmCosts, CostModel>();

/** How nearcore prices instructions and sizes the stack (`prepare_v3.rs`). */
export function nearCostModel(costs: WasmCosts): CostModel {
  const { regular_op_cost: regular, linear_op_base_cost: constant, linear_op_unit_cost: linear } = costs;
  if (!models.has(costs)) {
    const prices = pricesOf(bulkGasModel(regular, { constant, linear }));
    models.set(costs, { prices, stack: byteStackModel, entryFee: (frameSize) => Math.ceil(frameSize / 8) * regular });
  }
  return models.get(costs)!;
}
