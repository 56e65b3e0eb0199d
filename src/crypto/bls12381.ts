// NEAR's encoding is Zcash's, as blst reads it: a number is 48 big-endian bytes, an Fp2 is imaginary then real, a
// point is x then y, and the top three bits of its first byte are flags. So reversing a field element's bytes gives
// the form that `Group` takes. Follows near-vm-runner's `bls12381.rs`.
import { concatBytes } from '@noble/hashes/utils.js';
import { isBelow, isZero, littleEndian, reversed, split } from './bytes.js';
import type { Bls12381 } from './cryptography.js';
import type { Group, MappingCurve } from './pairing-curve.js';

const FP_SIZE = 48;
const SCALAR_SIZE = 32;
const MODULUS = littleEndian(
  0x1a0111ea397fe69a4b1ba7b6434bacd764774b84f38512bf6730d2a0f6b0f6241eabfffeb153ffffb9feffffffffaaabn,
  FP_SIZE,
);

const COMPRESSED = 0x80;
const INFINITY = 0x40;
const LARGER_Y = 0x20;

export function bls12381Over<G1, G2>(curve: MappingCurve<G1, G2>): Bls12381 {
  const g1 = new EncodedGroup(curve.g1, FP_SIZE);
  const g2 = new EncodedGroup(curve.g2, 2 * FP_SIZE);
  return {
    bls12381P1Sum: (elements, allowZeroX) => g1.sum(elements, allowZeroX),
    bls12381P2Sum: (elements) => g2.sum(elements, true),
    bls12381G1Multiexp: (elements) => g1.multiexp(elements),
    bls12381G2Multiexp: (elements) => g2.multiexp(elements),
    bls12381MapFpToG1: (elements) => g1.map(elements, curve.mapToG1),
    bls12381MapFp2ToG2: (elements) => g2.map(elements, curve.mapToG2),
    bls12381P1Decompress: (elements, allowZeroX) => g1.decompress(elements, allowZeroX),
    bls12381P2Decompress: (elements) => g2.decompress(elements, true),
    bls12381PairingCheck(elements) {
      const pairs = decodeAll(elements, g1.pointSize + g2.pointSize, (element): [G1, G2] | undefined => {
        const left = g1.decodeInSubgroup(element.subarray(0, g1.pointSize));
        const right = left && g2.decodeInSubgroup(element.subarray(g1.pointSize));
        return left && right && [left, right];
      });
      return pairs && curve.pairsToOne(pairs);
    },
  };
}

/** G1 or G2, on NEAR's bytes. Undefined always means that the input is refused. */
class EncodedGroup<Point> {
  readonly pointSize: number;

  constructor(
    private readonly group: Group<Point>,
    private readonly fieldSize: number,
  ) {
    this.pointSize = 2 * fieldSize;
  }

  sum(elements: Uint8Array, allowZeroX: boolean): Uint8Array | undefined {
    const { group } = this;
    let sum = group.infinity;
    for (const element of split(elements, 1 + this.pointSize)) {
      const sign = element[0]!;
      const point = this.decode(element.subarray(1), allowZeroX);
      if (point === undefined || sign > 1) return undefined;
      sum = group.add(sum, sign === 1 ? group.negate(point) : point);
    }
    return this.encode(sum);
  }

  multiexp(elements: Uint8Array): Uint8Array | undefined {
    const { pointSize } = this;
    const size = pointSize + SCALAR_SIZE;
    const points = decodeAll(elements, size, (element) => this.decodeInSubgroup(element.subarray(0, pointSize)));
    const scalars = split(elements, size).map((element) => element.subarray(pointSize));
    return points && this.encode(this.group.sumOfProducts(points, scalars));
  }

  map(elements: Uint8Array, mapToGroup: (element: Uint8Array) => Point): Uint8Array | undefined {
    const decoded = decodeAll(elements, this.fieldSize, decodeField);
    return decoded && this.encodeAll(decoded.map((element) => mapToGroup(element)));
  }

  decompress(elements: Uint8Array, allowZeroX: boolean): Uint8Array | undefined {
    const points = decodeAll(elements, this.fieldSize, (element) => this.decodeCompressed(element, allowZeroX));
    return points && this.encodeAll(points);
  }

  decodeInSubgroup(raw: Uint8Array): Point | undefined {
    const point = this.decode(raw, false);
    return point !== undefined && this.group.isInSubgroup(point) ? point : undefined;
  }

  private decode(raw: Uint8Array, allowZeroX: boolean): Point | undefined {
    if (raw[0] === INFINITY && isZero(raw.subarray(1))) return this.group.infinity;
    // Any other flag puts x past the modulus.
    const x = decodeField(raw.subarray(0, this.fieldSize));
    const y = decodeField(raw.subarray(this.fieldSize));
    return x && y && (allowZeroX || !isZero(x)) ? this.group.point(x, y) : undefined;
  }

  private decodeCompressed(raw: Uint8Array, allowZeroX: boolean): Point | undefined {
    const { group } = this;
    const flags = raw[0]!;
    if (flags === (COMPRESSED | INFINITY) && isZero(raw.subarray(1))) return group.infinity;
    if ((flags & COMPRESSED) === 0) return undefined;

    const x = decodeField(raw.with(0, flags & ~(COMPRESSED | LARGER_Y)));
    const point = x && (allowZeroX || !isZero(x)) ? group.pointAt(x) : undefined;
    if (point === undefined) return undefined;
    const opposite = group.negate(point);
    const hasLargerY = isBelow(group.coordinates(opposite)!.y, group.coordinates(point)!.y);
    return hasLargerY === ((flags & LARGER_Y) !== 0) ? point : opposite;
  }

  private encode(point: Point): Uint8Array {
    const coordinates = this.group.coordinates(point);
    if (coordinates === undefined) return new Uint8Array(this.pointSize).fill(INFINITY, 0, 1);
    return concatBytes(coordinates.y, coordinates.x).reverse();
  }

  private encodeAll(points: Point[]): Uint8Array {
    const encoded = new Uint8Array(points.length * this.pointSize);
    points.forEach((point, index) => encoded.set(this.encode(point), index * this.pointSize));
    return encoded;
  }
}

function decodeField(raw: Uint8Array): Uint8Array | undefined {
  const element = reversed(raw);
  return split(element, FP_SIZE).every((number) => isBelow(number, MODULUS)) ? element : undefined;
}

function decodeAll<T>(
  elements: Uint8Array,
  size: number,
  decode: (element: Uint8Array) => T | undefined,
): T[] | undefined {
  const values: T[] = [];
  for (const element of split(elements, size)) {
    const value = decode(element);
    if (value === undefined) return undefined;
    values.push(value);
  }
  return values;
}
