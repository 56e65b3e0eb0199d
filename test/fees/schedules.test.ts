import assert from 'node:assert/strict';
import { parseSchedule, scheduleWith } from '../../src/costs/custom-schedule.js';
import { protocolVersions, scheduleFor } from '../../src/costs/versions.js';
import { diffSchedules } from '../../src/fees/diff.js';
import { scheduleToJson } from '../../src/fees/schedule-json.js';
import { configOf } from '../costs/configs.js';

const edited = scheduleWith(86, {
  storage_amount_per_byte: 10n ** 30n + 1n,
  transaction_costs: { burnt_gas_reward: [1, 7] },
  wasm_config: {
    ext_costs: { sha256_byte: 5 },
    regular_op_cost: 1,
    sha3_host_fns: true,
    limit_config: { max_blocks_per_function: null, max_total_prepaid_gas: 2n ** 64n - 1n },
  },
  action_fees: { transfer: { execution: { gas: 3, compute: 4 } } },
});

describe('a schedule as JSON', () => {
  it('loads again as the same schedule, on any base version', () => {
    for (const schedule of [...protocolVersions.map(scheduleFor), edited]) {
      for (const protocolVersion of [84, 88]) {
        assert.deepEqual(parseSchedule(JSON.stringify(scheduleToJson(schedule)), { protocolVersion }), schedule);
      }
    }
  });

  it("has nearcore's own figures", () => {
    const [ours, theirs] = [scheduleToJson(scheduleFor(87)), configOf(87)];
    for (const section of ['transaction_costs', 'action_fees', 'other_flags', 'storage_amount_per_byte']) {
      assert.deepEqual(ours[section], theirs[section]);
    }
    assert.deepEqual(ours.wasm_config.ext_costs, theirs.wasm_config.ext_costs);
  });

  it('can be edited', () => {
    const json = scheduleToJson(scheduleFor(88));
    json.action_fees.transfer.execution.gas = 1;
    assert.equal(parseSchedule(json).actionFees.transfer.execution.gas, 1);
  });
});

describe('diffSchedules', () => {
  it('finds nothing between equal schedules', () => {
    assert.deepEqual(diffSchedules(scheduleFor(88), parseSchedule(configOf(88))), []);
  });

  it('lists each changed figure, in every section', () => {
    assert.deepEqual(
      diffSchedules(scheduleFor(86), edited).map(({ section, name, b }) => [`${section}.${name}`, b]),
      [
        ['hostCosts.sha256_byte.gas', 5],
        ['hostCosts.sha256_byte.compute', 5],
        ['actionFees.transfer.execution.gas', 3],
        ['actionFees.transfer.execution.compute', 4],
        ['wasmCosts.regular_op_cost', 1],
        ['limits.max_total_prepaid_gas', 2 ** 64],
        ['limits.max_blocks_per_function', Infinity],
        ['rules.sha3_host_fns', true],
        ['economics.storage_amount_per_byte', 10n ** 30n + 1n],
        ['economics.burnt_gas_reward', [1, 7]],
      ],
    );
  });
});
