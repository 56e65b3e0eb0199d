// Inputs for alt_bn128 and BLS12-381 that are mostly well formed, and often on an edge.
import { bls12_381 } from '@noble/curves/bls12-381.js';
import { bn254 } from '@noble/curves/bn254.js';
import { concatBytes, numberToBytesBE, numberToBytesLE } from '@noble/curves/utils.js';
import fc from 'fast-check';

export const mostly = (usual, ...rare) => fc.oneof({ arbitrary: usual, weight: 3 * rare.length }, ...rare);
export const joined = (...parts) => fc.tuple(...parts).map((all) => concatBytes(...all));
export const around = (...numbers) => fc.constantFrom(...numbers.flatMap((n) => [n - 1n, n, n + 1n]));

/** Now and then with a bit flipped, half of those times among the flags. */
export const damaged = (bytes) =>
  mostly(
    bytes,
    fc.tuple(bytes, fc.oneof(fc.integer({ min: 5, max: 7 }), fc.noBias(fc.nat()))).map(([original, bit]) => {
      const at = (bit >> 3) % original.length;
      return original.length === 0 ? original : original.with(at, original[at] ^ (1 << (bit & 7)));
    }),
  );

const list = (element) => fc.array(element, { maxLength: 3 }).map((all) => concatBytes(...all));
const signs = mostly(fc.nat(1), fc.nat(1), fc.nat(255)).map((sign) => Uint8Array.of(sign));
const scalars = ({ fields: { Fr } }) =>
  mostly(fc.bigInt(0n, Fr.ORDER - 1n), around(1n, Fr.ORDER, 2n * Fr.ORDER, 2n ** 256n - 2n)).map((scalar) =>
    numberToBytesLE(scalar, 32),
  );

/** The first point from `start` on, which is hardly ever in the subgroup. */
function anyPoint(Point, start) {
  const { Fp } = Point;
  for (let x = Fp.mul(Fp.ONE, start); ; x = Fp.add(x, Fp.ONE)) {
    try {
      return Point.fromAffine({ x, y: Fp.sqrt(Fp.add(Fp.pow(x, 3n), Point.CURVE().b)) });
    } catch {
      // No point has this x.
    }
  }
}

/** Small multiples, so that lists often hold a point twice, or with its opposite. */
function points({ Point }) {
  const multiples = fc.bigInt(-3n, 3n).map((k) => Point.BASE.multiplyUnsafe(Point.Fn.create(k)));
  const outside = fc.oneof(fc.bigInt(0n, 1n), fc.bigInt(0n, 2n ** 250n)).map((x) => anyPoint(Point, x));
  const cofactorPart = (point) => point.multiplyUnsafe(Point.Fn.ORDER - 1n).add(point);
  return mostly(
    multiples,
    fc.oneof(
      fc.tuple(outside, multiples).map(([left, right]) => left.add(right)),
      outside,
      outside.map((point) => point.negate()),
      outside.map(cofactorPart),
    ),
  );
}

/** Any pairs, or e(aG, bH) e(cG, H) with c at or next to -ab. */
function pairings(curve, encode) {
  const times = ({ Point }, k) => encode(Point.BASE.multiplyUnsafe(Point.Fn.create(k)));
  const { G1, G2 } = curve;
  const factor = fc.bigInt(0n, 2n ** 64n);
  const products = fc
    .tuple(factor, factor, fc.bigInt(0n, 1n))
    .map(([a, b, error]) => concatBytes(times(G1, a), times(G2, b), times(G1, error - a * b), times(G2, 1n)));
  return damaged(fc.oneof(products, list(joined(points(G1).map(encode), points(G2).map(encode)))));
}

/** Real before imaginary. */
const partsOf = (element) => (typeof element === 'bigint' ? [element] : [element.c0, element.c1]);

export function encodeAltBn128(point) {
  const { x, y } = point.toAffine();
  return concatBytes(...[x, y].flatMap(partsOf).map((number) => numberToBytesLE(number, 32)));
}

export function encodeBls12381(point) {
  const { x, y } = point.toAffine();
  const numbers = [x, y].flatMap((element) => partsOf(element).reverse());
  const bytes = concatBytes(...numbers.map((number) => numberToBytesBE(number, 48)));
  return point.is0() ? bytes.with(0, 0x40) : bytes;
}

const P = bls12_381.fields.Fp.ORDER;

/** Adds the modulus to one number: the same point, to a decoder that reduces. */
const unreduced = (encoded) =>
  fc.tuple(encoded, fc.nat(3)).map(([original, index]) => {
    const bytes = original.slice();
    const number = bytes.subarray((48 * index) % bytes.length).subarray(0, 48);
    number.set(numberToBytesBE(BigInt(`0x${Buffer.from(number).toString('hex')}`) + P, 48));
    return bytes;
  });

const blsPoints = (group) => {
  const encoded = points(group).map(encodeBls12381);
  return mostly(encoded, encoded, unreduced(encoded));
};

const compressed = (group) =>
  fc
    .tuple(blsPoints(group), mostly(fc.constantFrom(0x80, 0xa0), fc.constantFrom(0, 0x20, 0x40, 0x60, 0xc0, 0xe0)))
    .map(([bytes, flags]) => bytes.slice(0, bytes.length / 2).with(0, bytes[0] | flags));

/** The map to G1 sends this into the kernel of its isogeny, and so to infinity. */
export const MAPS_TO_INFINITY =
  0x146850b3bdc2495ed73bb803dfaa951a88abff0acb5c7aeac52b48f3c808e87ce3885b98ce916e17caef21a6cbc6b598n;

const fieldElements = fc
  .oneof(fc.bigInt(0n, P - 1n), fc.bigInt(0n, 2n), around(P, P / 2n, MAPS_TO_INFINITY, P - MAPS_TO_INFINITY))
  .map((number) => numberToBytesBE(number, 48));

const altPoints = points(bn254.G1).map(encodeAltBn128);

export const curveInputs = {
  alt_bn128_g1_sum: damaged(list(joined(signs, altPoints))),
  alt_bn128_g1_multiexp: damaged(list(joined(altPoints, scalars(bn254)))),
  alt_bn128_pairing_check: pairings(bn254, encodeAltBn128),
  bls12381_p1_sum: damaged(list(joined(signs, blsPoints(bls12_381.G1)))),
  bls12381_p2_sum: damaged(list(joined(signs, blsPoints(bls12_381.G2)))),
  bls12381_g1_multiexp: damaged(list(joined(blsPoints(bls12_381.G1), scalars(bls12_381)))),
  bls12381_g2_multiexp: damaged(list(joined(blsPoints(bls12_381.G2), scalars(bls12_381)))),
  bls12381_map_fp_to_g1: damaged(list(fieldElements)),
  bls12381_map_fp2_to_g2: damaged(list(joined(fieldElements, fieldElements))),
  bls12381_p1_decompress: damaged(list(compressed(bls12_381.G1))),
  bls12381_p2_decompress: damaged(list(compressed(bls12_381.G2))),
  bls12381_pairing_check: pairings(bls12_381, encodeBls12381),
};
