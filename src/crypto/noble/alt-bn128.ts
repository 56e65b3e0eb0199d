import { bn254 } from '@noble/curves/bn254.js';
import { altBn128Over } from '../alt-bn128.js';
import { noblePairingCurve } from './pairing-curve.js';

export default altBn128Over(noblePairingCurve(bn254));
