import { ripemd160 } from '@noble/hashes/legacy.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { keccak_256, keccak_512, sha3_256, sha3_384, sha3_512 } from '@noble/hashes/sha3.js';
import { altBn128G1Multiexp, altBn128G1Sum, altBn128PairingCheck } from './alt-bn128.js';
import { ed25519Verify } from './ed25519.js';
import type { InvalidInput } from './invalid-input.js';
import { ecrecover } from './secp256k1.js';

export type { InvalidInput };

/**
 * The mathematics behind NEAR's host functions: pure functions on bytes, which know no gas. Each stands alone and
 * uses no `this`, so `{ ...defaultCryptography, sha256: mine }` replaces one.
 *
 * - The caller checks lengths, since their order decides what is charged. Every input here has the stated size.
 * - An input may be a view of a contract's memory: a function neither keeps nor changes it. A result is a new array.
 * - Nothing that a contract can supply makes a function throw. A bad signature gives `undefined` or `false`. A bad
 *   alt_bn128 element gives `{ invalid }`, where `invalid` is the `msg` of nearcore's `AltBn128InvalidInput`, for
 *   the first bad value in the input.
 */
export interface Cryptography {
  readonly sha256: (data: Uint8Array) => Uint8Array;
  readonly keccak256: (data: Uint8Array) => Uint8Array;
  readonly keccak512: (data: Uint8Array) => Uint8Array;
  readonly sha3_256: (data: Uint8Array) => Uint8Array;
  readonly sha3_384: (data: Uint8Array) => Uint8Array;
  readonly sha3_512: (data: Uint8Array) => Uint8Array;
  readonly ripemd160: (data: Uint8Array) => Uint8Array;

  /**
   * The secp256k1 key (64 bytes: x, y) that signed a 32-byte hash, or `undefined` if there is none. The signature is
   * 64 bytes (r, s), and `v` is 0 to 3. `rejectUpperS` is the host function's malleability flag.
   */
  readonly ecrecover: (
    hash: Uint8Array,
    signature: Uint8Array,
    v: number,
    rejectUpperS: boolean,
  ) => Uint8Array | undefined;

  /** Checks a 64-byte signature against a 32-byte key, as ed25519-dalek's `verify` does: without the cofactor. */
  readonly ed25519Verify: (signature: Uint8Array, message: Uint8Array, publicKey: Uint8Array) => boolean;

  /** The sum of products, as a 64-byte G1 point. Each element is 96 bytes: a G1 point, then a scalar. */
  readonly altBn128G1Multiexp: (elements: Uint8Array) => Uint8Array | InvalidInput;
  /** The sum, as a 64-byte G1 point. Each element is 65 bytes: 0 to add or 1 to subtract, then a G1 point. */
  readonly altBn128G1Sum: (elements: Uint8Array) => Uint8Array | InvalidInput;
  /** Whether the product of the pairings is one. Each element is 192 bytes: a G1 point, then a G2 point. */
  readonly altBn128PairingCheck: (elements: Uint8Array) => boolean | InvalidInput;
}

/** Plain JavaScript, on the Noble libraries. */
export const defaultCryptography: Cryptography = Object.freeze({
  sha256,
  keccak256: keccak_256,
  keccak512: keccak_512,
  sha3_256,
  sha3_384,
  sha3_512,
  ripemd160,
  ecrecover,
  ed25519Verify,
  altBn128G1Multiexp,
  altBn128G1Sum,
  altBn128PairingCheck,
});
