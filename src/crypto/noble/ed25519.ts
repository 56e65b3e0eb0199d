import { bytesToNumberLE, equalBytes } from '@noble/curves/utils.js';
import { Point } from '@noble/ed25519';
import { sha512 } from '@noble/hashes/sha2.js';

const ORDER = Point.CURVE().n;

/**
 * Accepts exactly what ed25519-dalek's `verify` does: s is below the group's order, and [s]B - [k]A encodes to the
 * very bytes of R. So R must be canonical, while A may have a small order or a non-canonical encoding. Noble's own
 * `verify` multiplies by the cofactor, and would accept signatures that NEAR refuses.
 */
export function ed25519Verify(signature: Uint8Array, message: Uint8Array, publicKey: Uint8Array): boolean {
  const r = signature.subarray(0, 32);
  const s = bytesToNumberLE(signature.subarray(32));
  if (s >= ORDER) return false;
  const key = decodeKey(publicKey);
  if (key === undefined) return false;

  // The key is hashed as it was given. k is reduced first, which matters when A lies outside the prime-order group.
  const k = bytesToNumberLE(sha512.create().update(r).update(publicKey).update(message).digest()) % ORDER;
  return equalBytes(Point.BASE.multiplyUnsafe(s).subtract(key.multiplyUnsafe(k)).toBytes(), r);
}

function decodeKey(bytes: Uint8Array): Point | undefined {
  try {
    // ZIP 215 decodes as curve25519-dalek does: y may pass the field's size, and an x of zero may be negative.
    return Point.fromBytes(bytes, true);
  } catch {
    return undefined;
  }
}
