import { Cost } from '../../costs/gas-counter.js';
import { HostError } from '../../costs/host-error.js';
import type { U64 } from '../../support/u64.js';
import type { HostCall } from '../host-call.js';
import { hostFunction } from '../host-function.js';

/** A node keeps a longer value apart from its key, so that reading it takes a second look-up. */
const LONGEST_INLINE_VALUE = 4000;

export const storageFunctions = [
  hostFunction({
    name: 'storage_write',
    params: ['key: bytes', 'value: bytes', 'evicted: register'],
    returns: 'u64',
    run(call, keyLen, keyPtr, valueLen, valuePtr, register) {
      call.gas.pay(Cost.base);
      call.prohibitInView('storage_write');
      call.gas.pay(Cost.storage_write_base);
      const key = readKey(call, keyLen, keyPtr);
      const value = readValue(call, valueLen, valuePtr);
      call.gas.payPer(Cost.storage_write_key_byte, key.length);
      call.gas.payPer(Cost.storage_write_value_byte, value.length);
      return call.storage.set(key, value, (evicted) => report(call, register, evicted));
    },
  }),

  hostFunction({
    name: 'storage_read',
    params: ['key: bytes', 'value: register'],
    returns: 'u64',
    run(call, keyLen, keyPtr, register) {
      call.gas.pay(Cost.base);
      call.gas.pay(Cost.storage_read_base);
      const key = readKey(call, keyLen, keyPtr);
      call.gas.payPer(Cost.storage_read_key_byte, key.length);
      return call.storage.get(key, (value) => {
        if (value !== undefined) payForValue(call, value.length);
        call.storage.checkProofSize();
        return report(call, register, value);
      });
    },
  }),

  hostFunction({
    name: 'storage_remove',
    params: ['key: bytes', 'removed: register'],
    returns: 'u64',
    run(call, keyLen, keyPtr, register) {
      call.gas.pay(Cost.base);
      call.prohibitInView('storage_remove');
      call.gas.pay(Cost.storage_remove_base);
      const key = readKey(call, keyLen, keyPtr);
      call.gas.payPer(Cost.storage_remove_key_byte, key.length);
      return call.storage.remove(key, (removed) => report(call, register, removed));
    },
  }),

  hostFunction({
    name: 'storage_has_key',
    params: ['key: bytes'],
    returns: 'u64',
    run(call, keyLen, keyPtr) {
      call.gas.pay(Cost.base);
      call.gas.pay(Cost.storage_has_key_base);
      const key = readKey(call, keyLen, keyPtr);
      call.gas.payPer(Cost.storage_has_key_byte, key.length);
      return call.storage.has(key, Number);
    },
  }),

  hostFunction({
    name: 'storage_usage',
    params: [],
    returns: 'u64',
    run(call) {
      call.gas.pay(Cost.base);
      return call.storage.usage;
    },
  }),

  hostFunction({
    name: 'storage_iter_prefix',
    params: ['prefix: bytes'],
    returns: 'u64',
    run() {
      throw new HostError('Deprecated', 'storage_iter_prefix');
    },
  }),

  hostFunction({
    name: 'storage_iter_range',
    params: ['start: bytes', 'end: bytes'],
    returns: 'u64',
    run() {
      throw new HostError('Deprecated', 'storage_iter_range');
    },
  }),

  hostFunction({
    name: 'storage_iter_next',
    params: ['iterator: u64', 'key: register', 'value: register'],
    returns: 'u64',
    run() {
      throw new HostError('Deprecated', 'storage_iter_next');
    },
  }),
];

function readKey(call: HostCall, length: U64, pointer: U64): Uint8Array {
  const key = call.readCopy(length, pointer);
  const limit = call.limits.max_length_storage_key;
  if (key.length > limit) throw new HostError('KeyLengthExceeded', key.length, limit);
  return key;
}

function readValue(call: HostCall, length: U64, pointer: U64): Uint8Array {
  const value = call.readCopy(length, pointer);
  const limit = call.limits.max_length_storage_value;
  if (value.length > limit) throw new HostError('ValueLengthExceeded', value.length, limit);
  return value;
}

function payForValue(call: HostCall, length: number): void {
  call.gas.payPer(Cost.storage_read_value_byte, length);
  if (length > LONGEST_INLINE_VALUE) {
    call.gas.pay(Cost.storage_large_read_overhead_base);
    call.gas.payPer(Cost.storage_large_read_overhead_byte, length);
  }
}

/** Tells the contract whether there was a value, and leaves it in the register if so. */
function report(call: HostCall, register: U64, value: Uint8Array | undefined): number {
  if (value === undefined) return 0;
  call.registers.write(register, value);
  return 1;
}
