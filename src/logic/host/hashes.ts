import { Cost } from '../../costs/gas-counter.js';
import type { U64 } from '../../support/u64.js';
import type { HostCall } from '../host-call.js';
import { hostFunction } from '../host-function.js';

export const hashFunctions = [
  /**
   * Gives the SHA-256 hash.
   * @fee sha256[data]
   */
  hostFunction({
    name: 'sha256',
    params: ['data: bytes', 'hash: register'],
    run(call, dataLen, dataPtr, register) {
      const data = readToHash(call, Cost.sha256_base, Cost.sha256_byte, dataLen, dataPtr);
      call.registers.write(register, call.cryptography.sha256(data));
    },
  }),

  /**
   * Gives the Keccak-256 hash.
   * @fee keccak256[data]
   */
  hostFunction({
    name: 'keccak256',
    params: ['data: bytes', 'hash: register'],
    run(call, dataLen, dataPtr, register) {
      const data = readToHash(call, Cost.keccak256_base, Cost.keccak256_byte, dataLen, dataPtr);
      call.registers.write(register, call.cryptography.keccak256(data));
    },
  }),

  /**
   * Gives the Keccak-512 hash.
   * @fee keccak512[data]
   */
  hostFunction({
    name: 'keccak512',
    params: ['data: bytes', 'hash: register'],
    run(call, dataLen, dataPtr, register) {
      const data = readToHash(call, Cost.keccak512_base, Cost.keccak512_byte, dataLen, dataPtr);
      call.registers.write(register, call.cryptography.keccak512(data));
    },
  }),

  /**
   * Gives the SHA3-256 hash.
   * @fee sha3_256[data]
   */
  hostFunction({
    name: 'sha3_256',
    params: ['data: bytes', 'hash: register'],
    enabledBy: 'sha3_host_fns',
    run(call, dataLen, dataPtr, register) {
      const data = readToHash(call, Cost.sha3_256_base, Cost.sha3_256_byte, dataLen, dataPtr);
      call.registers.write(register, call.cryptography.sha3_256(data));
    },
  }),

  /**
   * Gives the SHA3-384 hash.
   * @fee sha3_384[data]
   */
  hostFunction({
    name: 'sha3_384',
    params: ['data: bytes', 'hash: register'],
    enabledBy: 'sha3_host_fns',
    run(call, dataLen, dataPtr, register) {
      const data = readToHash(call, Cost.sha3_384_base, Cost.sha3_384_byte, dataLen, dataPtr);
      call.registers.write(register, call.cryptography.sha3_384(data));
    },
  }),

  /**
   * Gives the SHA3-512 hash.
   * @fee sha3_512[data]
   */
  hostFunction({
    name: 'sha3_512',
    params: ['data: bytes', 'hash: register'],
    enabledBy: 'sha3_host_fns',
    run(call, dataLen, dataPtr, register) {
      const data = readToHash(call, Cost.sha3_512_base, Cost.sha3_512_byte, dataLen, dataPtr);
      call.registers.write(register, call.cryptography.sha3_512(data));
    },
  }),

  /**
   * Gives the RIPEMD-160 hash.
   * @fee ripemd160_base + ripemd160_block * ceil((|data| + 9) / 64)
   */
  hostFunction({
    name: 'ripemd160',
    params: ['data: bytes', 'hash: register'],
    run(call, dataLen, dataPtr, register) {
      call.gas.pay(Cost.ripemd160_base);
      const data = call.read(dataLen, dataPtr);
      // The padding takes at least nine bytes.
      call.gas.payPer(Cost.ripemd160_block, Math.ceil((data.length + 9) / 64));
      call.registers.write(register, call.cryptography.ripemd160(data));
    },
  }),
];

function readToHash(call: HostCall, base: Cost, perByte: Cost, length: U64, pointer: U64): Uint8Array {
  call.gas.pay(base);
  const data = call.read(length, pointer);
  call.gas.payPer(perByte, data.length);
  return data;
}
