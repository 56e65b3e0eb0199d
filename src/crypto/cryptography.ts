/**
 * The mathematics behind NEAR's host functions: pure functions on bytes, which know no gas. Each stands alone and
 * uses no `this`, so `{ ...nobleCryptography, sha256: mine }` replaces one.
 *
 * - The caller checks lengths, since their order decides what is charged. Every input here has the stated size.
 * - An input may be a view of a contract's memory: a function neither keeps nor changes it. A result is a new array.
 * - Nothing that a contract can supply makes a function throw.
 */
export interface Cryptography extends Hashes, Signatures, AltBn128, Bls12381 {}

export type Hash = (data: Uint8Array) => Uint8Array;

export interface Hashes {
  readonly sha256: Hash;
  readonly keccak256: Hash;
  readonly keccak512: Hash;
  readonly sha3_256: Hash;
  readonly sha3_384: Hash;
  readonly sha3_512: Hash;
  readonly ripemd160: Hash;
}

export type Verify = (signature: Uint8Array, message: Uint8Array, publicKey: Uint8Array) => boolean;

export interface Signatures {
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
  readonly ed25519Verify: Verify;
  /** Checks a 64-byte signature (r, s) of a message that is already a hash, against a 33-byte key. Any s will do. */
  readonly p256Verify: Verify;
  /** Checks a 3,309-byte ML-DSA-65 signature, with an empty context, against a 1,952-byte key. */
  readonly mlDsaVerify: Verify;
}

/** The first point, scalar or sign byte that alt_bn128 refuses. It is returned, since bad input is not a fault. */
export interface InvalidInput {
  /** The `msg` of nearcore's `AltBn128InvalidInput`, to the letter, such as `invalid bool: [2]`. */
  readonly invalid: string;
}

/** A G1 point is 64 bytes, a G2 point 128 and a scalar 32. */
export interface AltBn128 {
  /** The sum of products. Each element is a G1 point, then a scalar. */
  readonly altBn128G1Multiexp: (elements: Uint8Array) => Uint8Array | InvalidInput;
  /** The sum. Each element is a byte, 0 to add or 1 to subtract, then a G1 point. */
  readonly altBn128G1Sum: (elements: Uint8Array) => Uint8Array | InvalidInput;
  /** Whether the product of the pairings is one. Each element is a G1 point, then a G2 point. */
  readonly altBn128PairingCheck: (elements: Uint8Array) => boolean | InvalidInput;
}

/**
 * A G1 point is 96 bytes, a G2 point 192 and a scalar 32. Any bad element makes the answer `undefined`.
 * `allowZeroX` is the rule `bls12381_not_in_group_fix`, without which the two points (0, ±2) are refused.
 */
export interface Bls12381 {
  /** The sum. Each element is a byte, 0 to add or 1 to subtract, then a point, which may lie outside the subgroup. */
  readonly bls12381P1Sum: (elements: Uint8Array, allowZeroX: boolean) => Uint8Array | undefined;
  readonly bls12381P2Sum: (elements: Uint8Array) => Uint8Array | undefined;
  /** The sum of products. Each element is a point of the subgroup, then a little-endian scalar of any size. */
  readonly bls12381G1Multiexp: (elements: Uint8Array) => Uint8Array | undefined;
  readonly bls12381G2Multiexp: (elements: Uint8Array) => Uint8Array | undefined;
  /** A point of the subgroup for each field element, which is half a point's size. */
  readonly bls12381MapFpToG1: (elements: Uint8Array) => Uint8Array | undefined;
  readonly bls12381MapFp2ToG2: (elements: Uint8Array) => Uint8Array | undefined;
  /** A point for each compressed one, which is half its size and may lie outside the subgroup. */
  readonly bls12381P1Decompress: (elements: Uint8Array, allowZeroX: boolean) => Uint8Array | undefined;
  readonly bls12381P2Decompress: (elements: Uint8Array) => Uint8Array | undefined;
  /** Whether the product of the pairings is one. Each element is a point of G1, then a point of G2. */
  readonly bls12381PairingCheck: (elements: Uint8Array) => boolean | undefined;
}
