import assert from 'node:assert/strict';
import { assertFails, MAX, MEMORY_SIZE, setUp, text, withLimits } from '../set-up.js';

describe('registers and memory', () => {
  it('copies bytes in and out, under ids up to 2^64', () => {
    const { logic, put, memory, charges } = setUp();
    const [length, pointer] = put('abc');
    logic.write_register(MAX - 1n, length, pointer);
    memory.fill(0);
    assert.deepEqual(
      charges(() => logic.read_register(MAX - 1n, MEMORY_SIZE - 3)),
      { base: 1, read_register_base: 1, read_register_byte: 3, write_memory_base: 1, write_memory_byte: 3 },
    );
    assert.equal(text(memory.subarray(-3)), 'abc');
    assert.equal(logic.register_len(MAX - 2n), MAX);
    assertFails(() => logic.read_register(MAX, 0), 'InvalidRegisterId', `Accessed invalid register id: ${MAX}`);
    assertFails(() => logic.read_register(MAX - 1n, MEMORY_SIZE - 2), 'MemoryAccessViolation');
  });

  it('charges before it checks bounds, so a huge length fails in one of four ways', () => {
    const failures = { MemoryAccessViolation: 1e6, GasExceeded: 1e8, GasLimitExceeded: 1e9, IntegerOverflow: MAX };
    for (const [kind, length] of Object.entries(failures)) {
      assertFails(() => setUp().logic.write_register(0, length, 0), kind);
    }
  });

  it('allows an empty range at the end of memory, but not past it', () => {
    const { logic } = setUp();
    logic.write_register(0, 0, MEMORY_SIZE);
    for (const pointer of [MEMORY_SIZE + 1, 2 ** 32, MAX]) {
      assertFails(() => logic.write_register(0, 0, pointer), 'MemoryAccessViolation');
    }
  });

  it('refuses even to overwrite a register once all are in use', () => {
    const { logic } = setUp({ schedule: withLimits({ max_number_registers: 2 }) });
    for (const id of [0, 0, 1]) logic.input(id);
    assertFails(() => logic.input(0), 'MemoryAccessViolation');
  });

  it('limits one register, and all of them with eight bytes for each id', () => {
    const { logic } = setUp({ schedule: withLimits({ max_register_size: 5, registers_memory_limit: 23 }) });
    assertFails(() => logic.write_register(0, 6, 0), 'MemoryAccessViolation');
    logic.write_register(0, 5, 0);
    assertFails(() => logic.write_register(1, 3, 0), 'MemoryAccessViolation');
    logic.write_register(0, 4, 0);
    logic.write_register(1, 3, 0);
  });
});
