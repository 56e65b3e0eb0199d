import { Cost } from '../../costs/gas-counter.js';
import { HostError } from '../../costs/host-error.js';
import type { U64 } from '../../support/u64.js';
import type { HostCall } from '../host-call.js';
import { hostFunction } from '../host-function.js';

export const storageFunctions = [
  /**
   * Stores a value. Returns 1 and gives the old value if there was one, and otherwise returns 0.
   * @fee storage_write_base + storage_write_key_byte * |key| + storage_write_value_byte * |value|
   *   + storage_write_evicted_byte * |evicted| + trie_nodes
   * @errors KeyLengthExceeded ValueLengthExceeded
   */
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

  /**
   * Returns 1 and gives the value if the key has one, and otherwise returns 0.
   * @fee storage_read_base + storage_read_key_byte * |key| + storage_read_value_byte * |value|
   *   + storage_large_read_overhead[value] (above 4,000 bytes) + trie_nodes
   * @errors KeyLengthExceeded
   */
  hostFunction({
    name: 'storage_read',
    params: ['key: bytes', 'value: register'],
    returns: 'u64',
    run(call, keyLen, keyPtr, register) {
      call.gas.pay(Cost.base);
      call.gas.pay(Cost.storage_read_base);
      const key = readKey(call, keyLen, keyPtr);
      call.gas.payPer(Cost.storage_read_key_byte, key.length);
      return call.storage.get(key, (value) => report(call, register, value));
    },
  }),

  /**
   * Removes a key. Returns 1 and gives its value if it had one, and otherwise returns 0.
   * @fee storage_remove_base + storage_remove_key_byte * |key| + storage_remove_ret_value_byte * |removed| + trie_nodes
   * @errors KeyLengthExceeded
   */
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

  /**
   * Returns 1 if the key has a value, and otherwise 0.
   * @fee storage_has_key[key] + trie_nodes
   * @errors KeyLengthExceeded
   */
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

  /** Returns the account's storage usage so far, in bytes. */
  hostFunction({
    name: 'storage_usage',
    params: [],
    returns: 'u64',
    run(call) {
      call.gas.pay(Cost.base);
      return call.storage.usage;
    },
  }),

  /** Can still be imported, but always fails. */
  hostFunction({
    name: 'storage_iter_prefix',
    params: ['prefix: bytes'],
    returns: 'u64',
    run() {
      throw new HostError('Deprecated', 'storage_iter_prefix');
    },
  }),

  /** Can still be imported, but always fails. */
  hostFunction({
    name: 'storage_iter_range',
    params: ['start: bytes', 'end: bytes'],
    returns: 'u64',
    run() {
      throw new HostError('Deprecated', 'storage_iter_range');
    },
  }),

  /** Can still be imported, but always fails. */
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

/** Tells the contract whether there was a value, and leaves it in the register if so. */
function report(call: HostCall, register: U64, value: Uint8Array | undefined): number {
  if (value === undefined) return 0;
  call.registers.write(register, value);
  return 1;
}
