import { p256 } from '@noble/curves/nist.js';
import { bytesToNumberBE } from '@noble/curves/utils.js';
import { isP256Signature } from '../ecdsa.js';

type Point = typeof p256.Point.BASE;

const SHORTEST_HASH = 16;
const EVEN_Y = 2;
const SMALLER_Y = 5;

/** Follows `verify_prehash` of RustCrypto's ecdsa, which pads a short hash on the left and cuts a long one. */
export function p256Verify(signature: Uint8Array, hash: Uint8Array, publicKey: Uint8Array): boolean {
  if (!isP256Signature(signature) || hash.length < SHORTEST_HASH) return false;
  const key = decodeKey(publicKey);
  if (key === undefined) return false;

  const { Fn, BASE } = p256.Point;
  const r = bytesToNumberBE(signature.subarray(0, 32));
  const sInverse = Fn.inv(bytesToNumberBE(signature.subarray(32)));
  const z = bytesToNumberBE(hash.subarray(0, 32));
  const nonce = BASE.mulAddUnsafe(Fn.create(z * sInverse), key, Fn.mul(r, sInverse));
  return !nonce.is0() && Fn.create(nonce.x) === r;
}

/** Beside SEC 1's tags for an even and an odd y, RustCrypto takes a "compact" one. */
function decodeKey(bytes: Uint8Array): Point | undefined {
  try {
    if (bytes[0] !== SMALLER_Y) return p256.Point.fromBytes(bytes);
    const point = p256.Point.fromBytes(bytes.with(0, EVEN_Y));
    return point.y > p256.Point.Fp.ORDER / 2n ? point.negate() : point;
  } catch {
    return undefined;
  }
}
