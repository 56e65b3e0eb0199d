import assert from 'node:assert/strict';
import { scheduleWith } from '../../src/costs/custom-schedule.js';
import { HostError } from '../../src/costs/host-error.js';
import { scheduleFor } from '../../src/costs/versions.js';
import { VMLogic } from '../../src/logic/vm-logic.js';

export const MAX = 2n ** 64n - 1n;
export const MEMORY_SIZE = 65536;
export const { hostCosts, actionFees } = scheduleFor(88);

export const bytes = (data) => Uint8Array.from(Buffer.from(data));
export const text = (data) => data && Buffer.from(data).toString();
export const hex = (data) => Buffer.from(data).toString('hex');

export const withLimits = (limit_config) => scheduleWith(88, { wasm_config: { limit_config } });

/** A VMLogic, and the means to play the contract's part. */
export function setUp(options = {}) {
  const memory = Buffer.alloc(MEMORY_SIZE);
  const logic = new VMLogic({ memory, ...options });
  let free = 64;

  /** Returns the length and the pointer. A zero follows the data. */
  const put = (data) => {
    const pointer = free;
    const length = Buffer.from(data).copy(memory, pointer);
    free += length + 2;
    return [length, pointer];
  };
  const u64s = (...values) => put(BigUint64Array.from(values, BigInt).buffer)[1];
  const amount = (value) => u64s(BigInt.asUintN(64, value), value >> 64n);
  const amountAt = (pointer) => memory.readBigUInt64LE(pointer) + (memory.readBigUInt64LE(pointer + 8) << 64n);
  const register = (id) => logic.call.registers.peek(id);

  /** What `run` burns: host costs in units, and action costs in gas. */
  const charges = (run) => {
    const before = logic.computeOutcome().profile;
    run();
    const spent = Object.entries(logic.computeOutcome().profile)
      .map(([name, gas]) => [name, Number(gas - (before[name] ?? 0n)) / (hostCosts[name]?.gas ?? 1)])
      .filter(([, units]) => units > 0);
    return Object.fromEntries(spent);
  };
  return { logic, memory, put, u64s, amount, amountAt, register, charges };
}

export function assertFails(run, kind, message?) {
  assert.throws(run, (error) => {
    assert.ok(error instanceof HostError, `not a HostError: ${error}`);
    assert.equal(error.kind, kind);
    if (message !== undefined) assert.equal(error.message, message);
    return true;
  });
}
