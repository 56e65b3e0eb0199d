import { Cost } from '../../costs/gas-counter.js';
import { U64_MAX } from '../../support/u64.js';
import { hostFunction } from '../host-function.js';

export const registerFunctions = [
  /**
   * Copies a register into memory.
   * @fee read_register[source] + write_memory[source]
   * @unpriced source
   */
  hostFunction({
    name: 'read_register',
    params: ['source: register', 'destination: pointer'],
    run(call, register, pointer) {
      call.gas.pay(Cost.base);
      call.writeMemory(pointer, call.registers.read(register));
    },
  }),

  /**
   * Returns the length of a register, or 2^64 - 1 if it was never written.
   * @unpriced register
   */
  hostFunction({
    name: 'register_len',
    params: ['register: register'],
    returns: 'u64',
    run(call, register) {
      call.gas.pay(Cost.base);
      return call.registers.peek(register)?.length ?? U64_MAX;
    },
  }),

  /**
   * Copies bytes from memory into a register. Unlike other bytes, these cannot come from a register.
   * @fee read_memory[data]
   * @unpriced data
   */
  hostFunction({
    name: 'write_register',
    params: ['destination: register', 'data: bytes'],
    run(call, register, dataLen, dataPtr) {
      call.gas.pay(Cost.base);
      call.registers.write(register, call.copyMemory(dataLen, dataPtr));
    },
  }),
];
