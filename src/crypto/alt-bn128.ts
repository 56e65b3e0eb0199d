// NEAR's encoding: a number is 32 little-endian bytes, a point is x then y, an Fq2 is real then imaginary, and all
// zeros is the point at infinity. Values are decoded in the order of near-vm-runner's `alt_bn128.rs`, because the
// first bad one decides the message.
import { concatBytes } from '@noble/hashes/utils.js';
import { isBelow, isZero, littleEndian, split } from './bytes.js';
import type { AltBn128, InvalidInput } from './cryptography.js';
import type { Group, PairingCurve } from './pairing-curve.js';

const NUMBER_SIZE = 32;
const G1_SIZE = 2 * NUMBER_SIZE;
const G2_SIZE = 4 * NUMBER_SIZE;

const MODULUS = littleEndian(0x30644e72e131a029b85045b68181585d97816a916871ca8d3c208c16d87cfd47n, NUMBER_SIZE);
const ORDER = littleEndian(0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001n, NUMBER_SIZE);

export function altBn128Over<G1, G2>(curve: PairingCurve<G1, G2>): AltBn128 {
  const { g1, g2 } = curve;

  // G1 is the whole of its curve, so it needs no check of the subgroup.
  const decodeG1 = (raw: Uint8Array): G1 => decodePoint(g1, raw) ?? refuse('g1', raw);

  function decodeG2(raw: Uint8Array): G2 {
    const point = decodePoint(g2, raw);
    return point !== undefined && g2.isInSubgroup(point) ? point : refuse('g2', raw);
  }

  function encodeG1(point: G1): Uint8Array {
    const coordinates = g1.coordinates(point);
    return coordinates ? concatBytes(coordinates.x, coordinates.y) : new Uint8Array(G1_SIZE);
  }

  return {
    altBn128G1Multiexp: orInvalidInput((elements) => {
      const points: G1[] = [];
      const scalars: Uint8Array[] = [];
      for (const element of split(elements, G1_SIZE + NUMBER_SIZE)) {
        points.push(decodeG1(element.subarray(0, G1_SIZE)));
        scalars.push(checkBelow(element.subarray(G1_SIZE), ORDER, 'fr'));
      }
      return encodeG1(g1.sumOfProducts(points, scalars));
    }),

    altBn128G1Sum: orInvalidInput((elements) => {
      let sum = g1.infinity;
      for (const element of split(elements, 1 + G1_SIZE)) {
        const sign = element[0]!;
        if (sign > 1) refuse('bool', element.subarray(0, 1));
        const point = decodeG1(element.subarray(1));
        sum = g1.add(sum, sign === 1 ? g1.negate(point) : point);
      }
      return encodeG1(sum);
    }),

    altBn128PairingCheck: orInvalidInput((elements) =>
      curve.pairsToOne(
        split(elements, G1_SIZE + G2_SIZE).map((element) => [
          decodeG1(element.subarray(0, G1_SIZE)),
          decodeG2(element.subarray(G1_SIZE)),
        ]),
      ),
    ),
  };
}

function decodePoint<Point>(group: Group<Point>, raw: Uint8Array): Point | undefined {
  if (isZero(raw)) return group.infinity;
  for (const number of split(raw, NUMBER_SIZE)) checkBelow(number, MODULUS, 'fq');
  return group.point(raw.subarray(0, raw.length / 2), raw.subarray(raw.length / 2));
}

function checkBelow(number: Uint8Array, bound: Uint8Array, what: string): Uint8Array {
  return isBelow(number, bound) ? number : refuse(what, number);
}

/** Unwinds the decoders, and never leaves this file. */
class Refusal {
  constructor(readonly message: string) {}
}

/** Prints the bytes as Rust's `{:X?}` does: upper-case hex, unpadded. */
function refuse(what: string, raw: Uint8Array): never {
  throw new Refusal(`invalid ${what}: [${Array.from(raw, (byte) => byte.toString(16).toUpperCase()).join(', ')}]`);
}

function orInvalidInput<T>(compute: (elements: Uint8Array) => T): (elements: Uint8Array) => T | InvalidInput {
  return (elements) => {
    try {
      return compute(elements);
    } catch (thrown) {
      if (thrown instanceof Refusal) return { invalid: thrown.message };
      throw thrown;
    }
  };
}
