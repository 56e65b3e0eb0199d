import { Cost } from '../../costs/gas-counter.js';
import { U64_MAX } from '../../support/u64.js';
import { hostFunction } from '../host-function.js';

export const registerFunctions = [
  hostFunction({
    name: 'read_register',
    params: ['source: register', 'destination: pointer'],
    run(call, register, pointer) {
      call.gas.pay(Cost.base);
      call.writeMemory(pointer, call.registers.read(register));
    },
  }),

  hostFunction({
    name: 'register_len',
    params: ['register: register'],
    returns: 'u64',
    run(call, register) {
      call.gas.pay(Cost.base);
      return call.registers.peek(register)?.length ?? U64_MAX;
    },
  }),

  hostFunction({
    name: 'write_register',
    params: ['destination: register', 'data: bytes'],
    run(call, register, dataLen, dataPtr) {
      call.gas.pay(Cost.base);
      // Unlike other bytes, these cannot come from a register.
      call.registers.write(register, call.copyMemory(dataLen, dataPtr));
    },
  }),
];
