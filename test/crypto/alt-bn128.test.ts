import assert from 'node:assert/strict';
import { bn254 } from '@noble/curves/bn254.js';
import { concatBytes, numberToBytesLE } from '@noble/curves/utils.js';
import fc from 'fast-check';
import { altBn128G1Multiexp, altBn128G1Sum, altBn128PairingCheck } from '../../src/crypto/noble/alt-bn128.js';

const { Fr } = bn254.fields;
const scalars = fc.bigInt(0n, Fr.ORDER - 1n);
const encode = (...numbers) => concatBytes(...numbers.map((number) => numberToBytesLE(number, 32)));

/** The generator of G1 or G2 times `k`, encoded. */
function g1(k) {
  const { x, y } = bn254.G1.Point.BASE.multiplyUnsafe(Fr.create(k)).toAffine();
  return encode(x, y);
}
function g2(k) {
  const { x, y } = bn254.G2.Point.BASE.multiplyUnsafe(Fr.create(k)).toAffine();
  return encode(x.c0, x.c1, y.c0, y.c1);
}

describe('alt_bn128', () => {
  it('adds and subtracts points as their scalars add and subtract', () => {
    const property = fc.property(fc.array(fc.tuple(fc.nat(1), scalars), { maxLength: 5 }), (terms) => {
      const input = concatBytes(...terms.flatMap(([sign, k]) => [Uint8Array.of(sign), g1(k)]));
      assert.deepEqual(altBn128G1Sum(input), g1(terms.reduce((sum, [sign, k]) => (sign ? sum - k : sum + k), 0n)));
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });

  for (const length of [1, 7, 600]) {
    it(`sums ${length} products`, () => {
      const terms = fc.sample(scalars, { seed: 1, numRuns: length }).map((k, i) => [BigInt((i + 1) % 5), k]);
      const input = concatBytes(...terms.flatMap(([point, k]) => [g1(point), encode(k)]));
      assert.deepEqual(altBn128G1Multiexp(input), g1(terms.reduce((sum, [point, k]) => sum + point * k, 0n)));
    });
  }

  it('pairs bilinearly', () => {
    const property = fc.property(scalars, scalars, (a, b) => {
      const check = (product) => altBn128PairingCheck(concatBytes(g1(a), g2(b), g1(-product), g2(1n)));
      assert.equal(check(a * b), true);
      assert.equal(check(a * b + 1n), false);
    });
    fc.assert(property, { seed: 1, numRuns: 3 });
  });

  it("treats a ragged length as the caller's fault, not the contract's", () => {
    for (const call of [altBn128G1Sum, altBn128G1Multiexp, altBn128PairingCheck]) {
      assert.throws(() => call(new Uint8Array(200)), /^RangeError: 200 bytes do not divide/);
    }
  });
});
