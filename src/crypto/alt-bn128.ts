// NEAR's encoding: a number is 32 little-endian bytes, a point is x then y, an Fq2 is real then imaginary, and all
// zeros is the point at infinity. Values are decoded in the order of near-vm-runner's `alt_bn128.rs`, all before any
// arithmetic, because the first bad one decides the message.
import { mulAddUnsafe, pippenger } from '@noble/curves/abstract/curve.js';
import type { Fp2 } from '@noble/curves/abstract/tower.js';
import type { WeierstrassPoint } from '@noble/curves/abstract/weierstrass.js';
import { bn254 } from '@noble/curves/bn254.js';
import { bytesToNumberLE, concatBytes, numberToBytesLE } from '@noble/curves/utils.js';
import type { InvalidInput } from './invalid-input.js';

type G1 = WeierstrassPoint<bigint>;
type G2 = WeierstrassPoint<Fp2>;

const NUMBER_SIZE = 32;
const G1_SIZE = 2 * NUMBER_SIZE;
const G2_SIZE = 4 * NUMBER_SIZE;

/** From this many points on, sorting them into buckets beats a table for each. */
const BUCKETS_PAY_OFF = 512;

export function altBn128G1Multiexp(elements: Uint8Array): Uint8Array | InvalidInput {
  return orInvalidInput(() => {
    const points: G1[] = [];
    const scalars: bigint[] = [];
    for (const element of split(elements, G1_SIZE + NUMBER_SIZE)) {
      points.push(decodeG1(element.subarray(0, G1_SIZE)));
      scalars.push(decodeFr(element.subarray(G1_SIZE)));
    }
    const sumOfProducts = points.length < BUCKETS_PAY_OFF ? mulAddUnsafe : pippenger;
    return encodeG1(sumOfProducts(bn254.G1.Point, points, scalars));
  });
}

export function altBn128G1Sum(elements: Uint8Array): Uint8Array | InvalidInput {
  return orInvalidInput(() => {
    const terms = split(elements, 1 + G1_SIZE).map((element) => {
      const negative = decodeBool(element.subarray(0, 1));
      const point = decodeG1(element.subarray(1));
      return negative ? point.negate() : point;
    });
    return encodeG1(terms.reduce((sum, term) => sum.add(term), bn254.G1.Point.ZERO));
  });
}

export function altBn128PairingCheck(elements: Uint8Array): boolean | InvalidInput {
  return orInvalidInput(() => {
    const pairs = split(elements, G1_SIZE + G2_SIZE)
      .map((element) => ({ g1: decodeG1(element.subarray(0, G1_SIZE)), g2: decodeG2(element.subarray(G1_SIZE)) }))
      .filter(({ g1, g2 }) => !g1.is0() && !g2.is0()); // A pairing with infinity is one.
    const { Fp12 } = bn254.fields;
    return pairs.length === 0 || Fp12.eql(bn254.pairingBatch(pairs), Fp12.ONE);
  });
}

/** Unwinds the decoders, and never leaves this file. */
class Refusal {
  readonly message: string;

  /** Prints the bytes as Rust's `{:X?}` does: upper-case hex, unpadded. */
  constructor(what: string, raw: Uint8Array) {
    this.message = `invalid ${what}: [${Array.from(raw, (byte) => byte.toString(16).toUpperCase()).join(', ')}]`;
  }
}

function orInvalidInput<T>(compute: () => T): T | InvalidInput {
  try {
    return compute();
  } catch (thrown) {
    if (thrown instanceof Refusal) return { invalid: thrown.message };
    throw thrown;
  }
}

function split(bytes: Uint8Array, size: number): Uint8Array[] {
  if (bytes.length % size !== 0) throw new RangeError(`${bytes.length} bytes do not divide into elements of ${size}`);
  return Array.from({ length: bytes.length / size }, (_, i) => bytes.subarray(i * size, (i + 1) * size));
}

function decodeBool(raw: Uint8Array): boolean {
  if (raw[0] !== 0 && raw[0] !== 1) throw new Refusal('bool', raw);
  return raw[0] === 1;
}

function decodeFr(raw: Uint8Array): bigint {
  const value = bytesToNumberLE(raw);
  if (value >= bn254.fields.Fr.ORDER) throw new Refusal('fr', raw);
  return value;
}

function decodeFq(raw: Uint8Array): bigint {
  const value = bytesToNumberLE(raw);
  if (value >= bn254.fields.Fp.ORDER) throw new Refusal('fq', raw);
  return value;
}

function decodeFq2(raw: Uint8Array): Fp2 {
  return { c0: decodeFq(raw.subarray(0, NUMBER_SIZE)), c1: decodeFq(raw.subarray(NUMBER_SIZE)) };
}

function decodeG1(raw: Uint8Array): G1 {
  const x = decodeFq(raw.subarray(0, G1_SIZE / 2));
  const y = decodeFq(raw.subarray(G1_SIZE / 2));
  return inGroup(() => bn254.G1.Point.fromAffine({ x, y }), 'g1', raw);
}

function decodeG2(raw: Uint8Array): G2 {
  const x = decodeFq2(raw.subarray(0, G2_SIZE / 2));
  const y = decodeFq2(raw.subarray(G2_SIZE / 2));
  return inGroup(() => bn254.G2.Point.fromAffine({ x, y }), 'g2', raw);
}

/** The point, if it is on the curve and in the prime-order subgroup. Noble refuses a y of zero as it builds one. */
function inGroup<F>(build: () => WeierstrassPoint<F>, what: string, raw: Uint8Array): WeierstrassPoint<F> {
  try {
    const point = build();
    point.assertValidity();
    return point;
  } catch {
    throw new Refusal(what, raw);
  }
}

function encodeG1(point: G1): Uint8Array {
  const { x, y } = point.toAffine();
  return concatBytes(numberToBytesLE(x, NUMBER_SIZE), numberToBytesLE(y, NUMBER_SIZE));
}
