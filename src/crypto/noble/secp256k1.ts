import { secp256k1 } from '@noble/curves/secp256k1.js';
import { bytesToNumberBE } from '@noble/curves/utils.js';
import { isSecp256k1Signature } from '../ecdsa.js';

type Point = typeof secp256k1.Point.BASE;

export function ecrecover(
  hash: Uint8Array,
  signature: Uint8Array,
  v: number,
  rejectUpperS: boolean,
): Uint8Array | undefined {
  if (!isSecp256k1Signature(signature, rejectUpperS)) return undefined;
  const { Fn, BASE } = secp256k1.Point;
  const r = bytesToNumberBE(signature.subarray(0, 32));
  const s = bytesToNumberBE(signature.subarray(32));

  // r is the nonce point's x modulo the order. Bit 1 of v says that x wrapped, and bit 0 that y is odd.
  const nonce = pointAt(v & 2 ? r + Fn.ORDER : r, v & 1);
  if (nonce === undefined) return undefined;

  const rInverse = Fn.inv(r);
  const key = BASE.mulAddUnsafe(Fn.create(-bytesToNumberBE(hash) * rInverse), nonce, Fn.mul(s, rInverse));
  return key.is0() ? undefined : key.toBytes(false).slice(1);
}

function pointAt(x: bigint, parity: number): Point | undefined {
  const { Fp } = secp256k1.Point;
  if (!Fp.isValid(x)) return undefined;
  const compressed = Uint8Array.of(2 + parity, ...Fp.toBytes(x));
  try {
    return secp256k1.Point.fromBytes(compressed);
  } catch {
    return undefined;
  }
}
