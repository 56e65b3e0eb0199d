import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { actionCostNames, hostCostNames } from '../../src/costs/names.js';
import { LATEST_PROTOCOL_VERSION, protocolVersions, scheduleFor } from '../../src/costs/versions.js';
import { assertDeeplyFrozen, configOf } from './configs.js';

function scheduleIn(config) {
  const { wasm_config: wasm, transaction_costs: transactions } = config;
  const prices = Object.entries(config.ext_compute_costs).map(([name, compute]) => [
    name,
    { gas: wasm.ext_costs[name], compute },
  ]);
  const flags = Object.entries(wasm).filter(([, value]) => typeof value === 'boolean');
  const { regular_op_cost, linear_op_base_cost, linear_op_unit_cost } = wasm;
  return {
    hostCosts: Object.fromEntries(prices),
    actionFees: config.action_fees,
    wasmCosts: { regular_op_cost, linear_op_base_cost, linear_op_unit_cost },
    limits: { min_contract_size_per_local: 0, max_globals_per_contract: Infinity, ...wasm.limit_config },
    rules: { ...Object.fromEntries(flags), ...config.other_flags },
    storageUsage: transactions.storage_usage_config,
    economics: {
      storage_amount_per_byte: BigInt(config.storage_amount_per_byte),
      min_gas_purchase_price: BigInt(config.min_gas_purchase_price),
      account_creation_charge: BigInt(config.account_creation_charge),
      burnt_gas_reward: transactions.burnt_gas_reward,
      pessimistic_gas_price_inflation_ratio: transactions.pessimistic_gas_price_inflation_ratio,
      ml_dsa_65_verification_cost: transactions.ml_dsa_65_verification_cost,
    },
    accountCreation: config.account_creation_config,
  };
}

describe('protocol versions', () => {
  it('are those with a recorded config', () => {
    const files = readdirSync(new URL('../cases/near/', import.meta.url)).sort();
    const recorded = files.flatMap((file) => /^config-(\d+)\.json$/.exec(file)?.[1] ?? []).map(Number);
    assert.deepEqual(protocolVersions, recorded);
    assert.equal(LATEST_PROTOCOL_VERSION, recorded.at(-1));
  });

  for (const version of protocolVersions) {
    it(`${version} has nearcore's figures, in one frozen object`, () => {
      assert.deepEqual(scheduleFor(version), scheduleIn(configOf(version)));
      assert.equal(scheduleFor(version), scheduleFor(version));
      assertDeeplyFrozen(scheduleFor(version));
    });
  }

  it("name their costs in nearcore's order", () => {
    const config = configOf(LATEST_PROTOCOL_VERSION);
    assert.deepEqual(hostCostNames, Object.keys(config.ext_compute_costs));
    assert.deepEqual(actionCostNames, Object.keys(config.action_fees));
  });

  it('refuse any other, and say which there are', () => {
    for (const version of [83, 89, 85.5, NaN]) {
      const message = `protocol version ${version} is not supported: use 84 to 88`;
      assert.throws(() => scheduleFor(version), { name: 'RangeError', message });
    }
    assert.throws(() => scheduleFor('88'), /must be a number from 84 to 88, but its type is string/);
  });
});
