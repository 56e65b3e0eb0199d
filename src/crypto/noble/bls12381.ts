import { bls12_381 } from '@noble/curves/bls12-381.js';
import { bytesToNumberLE } from '@noble/curves/utils.js';
import { bls12381Over } from '../bls12381.js';
import { decodeFp2, type G1, type G2, noblePairingCurve } from './pairing-curve.js';

// Noble's declarations give these an array in and bare coordinates out, which is not what they do.
const mapToG1 = bls12_381.G1.mapToCurve as unknown as (element: bigint) => G1;
const mapToG2 = bls12_381.G2.mapToCurve as unknown as (parts: bigint[]) => G2;

export const {
  bls12381P1Sum,
  bls12381P2Sum,
  bls12381G1Multiexp,
  bls12381G2Multiexp,
  bls12381MapFpToG1,
  bls12381MapFp2ToG2,
  bls12381P1Decompress,
  bls12381P2Decompress,
  bls12381PairingCheck,
} = bls12381Over<G1, G2>({
  ...noblePairingCurve(bls12_381),
  mapToG1: (element) => mapToG1(bytesToNumberLE(element)),
  mapToG2(element) {
    const { c0, c1 } = decodeFp2(element);
    return mapToG2([c0, c1]);
  },
});
