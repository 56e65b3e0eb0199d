// Inputs for each function that has a second back end, laid out as calls.ts expects.
import { ed25519, ED25519_TORSION_SUBGROUP } from '@noble/curves/ed25519.js';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { bytesToNumberLE, concatBytes, numberToBytesBE, numberToBytesLE } from '@noble/curves/utils.js';
import { sha512 } from '@noble/hashes/sha2.js';
import fc from 'fast-check';
import { around, curveInputs, damaged, joined, mostly } from './curve-inputs.js';

/** Around the sizes where a back end takes over, and past the 16 KiB that hash-wasm takes at a time. */
const data = fc
  .tuple(fc.oneof(fc.nat(300), fc.nat(40_000)), fc.uint8Array({ minLength: 1 }))
  .map(([length, pattern]) => new Uint8Array(Buffer.alloc(length, pattern)));

const { Fn, Fp } = secp256k1.Point;
const words = mostly(
  fc.bigInt(0n, 2n ** 256n - 1n),
  fc.bigInt(0n, 20n),
  around(Fn.ORDER, Fn.ORDER / 2n, Fp.ORDER - Fn.ORDER, Fp.ORDER),
).map((word) => numberToBytesBE(word, 32));
const vAndFlag = fc.tuple(mostly(fc.nat(1), fc.nat(3)), fc.nat(1)).map((both) => Uint8Array.from(both));

const { Point } = ed25519;
const torsion = fc.oneof(
  fc.constant(Point.ZERO),
  fc.constantFrom(...ED25519_TORSION_SUBGROUP).map((hex) => Point.fromHex(hex)),
);
const secrets = mostly(fc.bigInt(1n, Point.Fn.ORDER - 1n), fc.constant(0n));

/** A secret and its point, perhaps with a part of small order, perhaps in a second encoding if there is one. */
const keyPairs = fc.tuple(secrets, torsion, fc.boolean(), fc.boolean()).map(([secret, extra, wrapY, negativeZero]) => {
  const { x, y } = Point.BASE.multiplyUnsafe(secret).add(extra).toAffine();
  const sign = x === 0n ? BigInt(negativeZero) : x & 1n;
  return [secret, numberToBytesLE((wrapY && y < 19n ? y + Point.Fp.ORDER : y) | (sign << 255n), 32)];
});

const ed25519Inputs = fc.tuple(keyPairs, keyPairs, fc.uint8Array()).map(([[secret, key], [nonce, r], message]) => {
  const challenge = bytesToNumberLE(sha512(concatBytes(r, key, message)));
  return concatBytes(r, numberToBytesLE(Point.Fn.create(nonce + challenge * secret), 32), key, message);
});

export const inputs = {
  sha256: data,
  keccak256: data,
  keccak512: data,
  sha3_256: data,
  sha3_384: data,
  sha3_512: data,
  ripemd160: data,
  ecrecover: joined(words, words, words, vAndFlag),
  ed25519_verify: damaged(ed25519Inputs),
  ...curveInputs,
};
