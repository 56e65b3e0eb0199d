import type { BlsCurvePair } from '@noble/curves/abstract/bls.js';
import { mulAddUnsafe, pippenger } from '@noble/curves/abstract/curve.js';
import type { Fp2 } from '@noble/curves/abstract/tower.js';
import type { WeierstrassPoint, WeierstrassPointCons } from '@noble/curves/abstract/weierstrass.js';
import { bytesToNumberLE, concatBytes, numberToBytesLE } from '@noble/curves/utils.js';
import type { Group, PairingCurve } from '../pairing-curve.js';

export type G1 = WeierstrassPoint<bigint>;
export type G2 = WeierstrassPoint<Fp2>;

/** From this many points on, sorting them into buckets beats a table for each. */
const BUCKETS_PAY_OFF = 512;

export function noblePairingCurve(curve: BlsCurvePair): PairingCurve<G1, G2> {
  const { Fp, Fp12 } = curve.fields;
  const encodeFp = (value: bigint): Uint8Array => numberToBytesLE(value, Fp.BYTES);
  return {
    g1: nobleGroup(curve.G1.Point, bytesToNumberLE, encodeFp),
    g2: nobleGroup(curve.G2.Point, decodeFp2, ({ c0, c1 }) => concatBytes(encodeFp(c0), encodeFp(c1))),
    pairsToOne(pairs) {
      // A pairing with infinity is one, but Noble refuses to compute it.
      const finite = pairs.filter(([g1, g2]) => !g1.is0() && !g2.is0()).map(([g1, g2]) => ({ g1, g2 }));
      return finite.length === 0 || Fp12.eql(curve.pairingBatch(finite), Fp12.ONE);
    },
  };
}

export function decodeFp2(bytes: Uint8Array): Fp2 {
  const half = bytes.length / 2;
  return { c0: bytesToNumberLE(bytes.subarray(0, half)), c1: bytesToNumberLE(bytes.subarray(half)) };
}

function nobleGroup<F>(
  Point: WeierstrassPointCons<F>,
  decode: (bytes: Uint8Array) => F,
  encode: (element: F) => Uint8Array,
): Group<WeierstrassPoint<F>> {
  const { Fp, Fn } = Point;
  const { b } = Point.CURVE();
  const ySquared = (x: F): F => Fp.add(Fp.mul(Fp.sqr(x), x), b);
  return {
    infinity: Point.ZERO,
    point(xBytes, yBytes) {
      const [x, y] = [decode(xBytes), decode(yBytes)];
      return Fp.eql(Fp.sqr(y), ySquared(x)) ? Point.fromAffine({ x, y }) : undefined;
    },
    pointAt(xBytes) {
      const x = decode(xBytes);
      try {
        return Point.fromAffine({ x, y: Fp.sqrt(ySquared(x)) });
      } catch {
        return undefined;
      }
    },
    coordinates(point) {
      if (point.is0()) return undefined;
      const { x, y } = point.toAffine();
      return { x: encode(x), y: encode(y) };
    },
    isInSubgroup(point) {
      try {
        // Unlike `isTorsionFree`, this remembers its verdict, which spares the pairing from checking again.
        point.assertValidity();
        return true;
      } catch {
        return false;
      }
    },
    negate: (point) => point.negate(),
    add: (left, right) => left.add(right),
    sumOfProducts(points, scalars) {
      const reduced = scalars.map((scalar) => Fn.create(bytesToNumberLE(scalar)));
      return (points.length < BUCKETS_PAY_OFF ? mulAddUnsafe : pippenger)(Point, points, reduced);
    },
  };
}
