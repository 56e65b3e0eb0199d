// The range checks on a 64-byte signature (r, s), which need no curve to be loaded.
import { isBelow, isZero, littleEndian, reversed } from './bytes.js';

const P256_ORDER = littleEndian(0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551n, 32);

const SECP256K1_N = 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n;
const SECP256K1_ORDER = littleEndian(SECP256K1_N, 32);
const SECP256K1_FIRST_UPPER_S = littleEndian(SECP256K1_N / 2n + 1n, 32);

export function isP256Signature(signature: Uint8Array): boolean {
  return isInRange(signature.subarray(0, 32), P256_ORDER) && isInRange(signature.subarray(32), P256_ORDER);
}

/** Follows `check_signature_values` of near-crypto's `Secp256K1Signature`, and refuses the zeros that recovery would. */
export function isSecp256k1Signature(signature: Uint8Array, rejectUpperS: boolean): boolean {
  const sBound = rejectUpperS ? SECP256K1_FIRST_UPPER_S : SECP256K1_ORDER;
  return isInRange(signature.subarray(0, 32), SECP256K1_ORDER) && isInRange(signature.subarray(32), sBound);
}

function isInRange(bigEndian: Uint8Array, bound: Uint8Array): boolean {
  return !isZero(bigEndian) && isBelow(reversed(bigEndian), bound);
}
