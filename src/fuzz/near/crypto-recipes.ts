// Valid signatures and points. Making one is slow, so each comes from a small set and is made once.
import type { WeierstrassPoint, WeierstrassPointCons } from '@noble/curves/abstract/weierstrass.js';
import { bls12_381 } from '@noble/curves/bls12-381.js';
import { bn254 } from '@noble/curves/bn254.js';
import { ed25519 } from '@noble/curves/ed25519.js';
import { p256 } from '@noble/curves/nist.js';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { concatBytes, numberToBytesBE, numberToBytesLE } from '@noble/curves/utils.js';
import { ml_dsa65 } from '@noble/post-quantum/ml-dsa.js';
import { span } from './arguments.js';
import type { Dice } from './dice.js';
import type { Recipe } from './recipes.js';

type Draw<Value = Uint8Array> = (dice: Dice) => Value;
type Coordinate = bigint | { readonly c0: bigint; readonly c1: bigint };
type Encoder = (point: WeierstrassPoint<Coordinate>) => Uint8Array;

function oneOf<Value>(count: number, make: (index: number) => Value): Draw<Value> {
  const made: Value[] = [];
  return (dice) => {
    const index = dice.below(count);
    return (made[index] ??= make(index));
  };
}

function signed(sign: (message: Uint8Array, secret: Uint8Array) => ReturnType<Recipe>): Recipe {
  const draw = oneOf(4, (index) => sign(new Uint8Array(32).fill(85 * index), new Uint8Array(32).fill(index + 1)));
  return ({ dice }) => draw(dice);
}

/** From -3 to 3 times the generator, so that a list often holds a point twice or with its opposite; and two strays. */
function points(curve: { readonly Point: unknown }, encode: Encoder): Draw {
  const Point = curve.Point as WeierstrassPointCons<Coordinate>;
  return oneOf(9, (index) =>
    encode(index < 7 ? Point.BASE.multiplyUnsafe(Point.Fn.create(BigInt(index - 3))) : strayPoint(Point, index - 7)),
  );
}

/** The first point from x = 5 * `start` on, which is hardly ever in the subgroup. */
function strayPoint(Point: WeierstrassPointCons<Coordinate>, start: number): WeierstrassPoint<Coordinate> {
  const { Fp } = Point;
  for (let x = Fp.mul(Fp.ONE, BigInt(5 * start)); ; x = Fp.add(x, Fp.ONE)) {
    try {
      return Point.fromAffine({ x, y: Fp.sqrt(Fp.add(Fp.pow(x, 3n), Point.CURVE().b)) });
    } catch {
      // No point has this x.
    }
  }
}

const partsOf = (value: Coordinate): bigint[] => (typeof value === 'bigint' ? [value] : [value.c0, value.c1]);

const encodeAltBn128: Encoder = (point) => {
  const { x, y } = point.toAffine();
  return concatBytes(...[x, y].flatMap(partsOf).map((part) => numberToBytesLE(part, 32)));
};

const encodeBls: Encoder = (point) => {
  const { x, y } = point.toAffine();
  const bytes = concatBytes(
    ...[x, y].flatMap((value) => partsOf(value).reverse()).map((part) => numberToBytesBE(part, 48)),
  );
  return point.is0() ? bytes.with(0, 0x40) : bytes;
};

function compressed(point: Draw): Draw {
  return (dice) => {
    const bytes = point(dice);
    return bytes.subarray(0, bytes.length / 2).with(0, bytes[0]! | dice.pick([0x80, 0xa0]));
  };
}

function scalar(order: bigint): Draw {
  const edges = [0n, 1n, 2n, order - 1n, order, order + 1n, 2n ** 256n - 1n];
  return (dice) => (dice.oneIn(2) ? numberToBytesLE(dice.pick(edges), 32) : dice.bytes(32).with(31, dice.below(32)));
}

const sign: Draw = (dice) => Uint8Array.of(dice.oneIn(20) ? 2 : dice.below(2));

const fieldElement: Draw = (dice) => {
  const { ORDER } = bls12_381.fields.Fp;
  return dice.oneIn(3)
    ? numberToBytesBE(dice.pick([0n, 1n, ORDER - 1n, ORDER]), 48)
    : dice.bytes(48).with(0, dice.below(26));
};

/** Up to three elements, each made of these parts. */
function elements(...parts: Draw[]): Recipe {
  return ({ dice }) => ({
    elements: span(
      concatBytes(...dice.list(dice.pick([0, 1, 1, 2, 2, 3]), () => parts.map((part) => part(dice))).flat()),
    ),
  });
}

const [altG1, altG2] = [points(bn254.G1, encodeAltBn128), points(bn254.G2, encodeAltBn128)];
const [blsG1, blsG2] = [points(bls12_381.G1, encodeBls), points(bls12_381.G2, encodeBls)];
const blsScalar = scalar(bls12_381.fields.Fr.ORDER);

const recoverable = signed((hash, secret) => {
  const signature = secp256k1.sign(hash, secret, { prehash: false, format: 'recovered' });
  return { hash: span(hash), signature: span(signature.slice(1)), v: [signature[0]!] };
});

export const cryptoRecipes: Readonly<Record<string, Recipe>> = {
  ecrecover: (scene) => ({ ...recoverable(scene), rejectUpperS: [scene.dice.below(2)] }),
  ed25519_verify: signed((message, secret) => ({
    signature: span(ed25519.sign(message, secret)),
    message: span(message),
    publicKey: span(ed25519.getPublicKey(secret)),
  })),
  p256_verify: signed((hash, secret) => ({
    signature: span(p256.sign(hash, secret, { prehash: false })),
    hash: span(hash),
    publicKey: span(p256.getPublicKey(secret)),
  })),
  ml_dsa_verify: signed((message, secret) => {
    const { secretKey, publicKey } = ml_dsa65.keygen(secret);
    const signature = ml_dsa65.sign(message, secretKey, { extraEntropy: false });
    return { signature: span(signature), message: span(message), publicKey: span(publicKey) };
  }),
  alt_bn128_g1_sum: elements(sign, altG1),
  alt_bn128_g1_multiexp: elements(altG1, scalar(bn254.fields.Fr.ORDER)),
  alt_bn128_pairing_check: elements(altG1, altG2),
  bls12381_p1_sum: elements(sign, blsG1),
  bls12381_p2_sum: elements(sign, blsG2),
  bls12381_g1_multiexp: elements(blsG1, blsScalar),
  bls12381_g2_multiexp: elements(blsG2, blsScalar),
  bls12381_map_fp_to_g1: elements(fieldElement),
  bls12381_map_fp2_to_g2: elements(fieldElement, fieldElement),
  bls12381_p1_decompress: elements(compressed(blsG1)),
  bls12381_p2_decompress: elements(compressed(blsG2)),
  bls12381_pairing_check: elements(blsG1, blsG2),
};
