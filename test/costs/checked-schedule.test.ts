import assert from 'node:assert/strict';
import { Engine, ScheduleError, VMLogic, protocolVersions, scheduleFor, scheduleWith } from '../../src/index.js';

const base = scheduleFor(88);
const taken = (schedule) => new Engine({ schedule }).schedule;

describe('a schedule that a user put together', () => {
  it('is checked at every way into the engine', () => {
    const schedule = { ...base, wasmCosts: { ...base.wasmCosts, regular_op_cost: -1 } };
    for (const use of [
      () => new Engine({ schedule }),
      () => new Engine().run(new Uint8Array(), 'main', { schedule }),
      () => new VMLogic({ schedule }),
    ]) {
      assert.throws(use, {
        name: 'ScheduleError',
        message: /wasmCosts\.regular_op_cost: must be at least 0, but is -1/,
      });
    }
  });

  it('is refused with every problem, by its own names', () => {
    const schedule = structuredClone(base);
    schedule.hostCosts.sha265_base = { gas: 1, compute: 1 };
    schedule.hostCosts.base.gas = 0.5;
    schedule.actionFees.transfer.execution.compute = 2 ** 53;
    Object.assign(schedule.limits, { initial_memory_pages: 4096, max_register_size: 2 ** 40 });
    delete schedule.rules;
    assert.throws(
      () => taken(schedule),
      (error) => {
        assert.deepEqual(
          error.problems.map(({ path }) => path),
          [
            'hostCosts.sha265_base',
            'hostCosts.base.gas',
            'actionFees.transfer.execution.compute',
            'rules',
            'limits.initial_memory_pages',
            'limits.max_register_size',
          ],
        );
        return error instanceof ScheduleError;
      },
    );
  });

  it('passes when it is a clone of a good one', () => {
    const lowered = scheduleWith(84, { wasm_config: { limit_config: { max_contract_size: 10 } } });
    for (const schedule of [...protocolVersions.map(scheduleFor), lowered]) {
      assert.deepEqual(taken(structuredClone(schedule)), schedule);
      assert.equal(taken(schedule), schedule);
    }
  });

  it('is checked once, and cannot change afterwards', () => {
    const wasmCosts = { ...base.wasmCosts, regular_op_cost: 7 };
    const schedule = { ...base, wasmCosts };
    assert.equal(taken(schedule), taken(schedule));
    assert.ok(Object.isFrozen(wasmCosts));

    const frozenOnTop = Object.freeze({ ...base, wasmCosts: { ...wasmCosts } });
    taken(frozenOnTop);
    frozenOnTop.wasmCosts.regular_op_cost = -1;
    assert.equal(taken(frozenOnTop).wasmCosts.regular_op_cost, 7);
  });
});
