import { bn254 } from '@noble/curves/bn254.js';
import { altBn128Over } from '../alt-bn128.js';
import { noblePairingCurve } from './pairing-curve.js';

export const { altBn128G1Multiexp, altBn128G1Sum, altBn128PairingCheck } = altBn128Over(noblePairingCurve(bn254));
