import { Cost } from '../../costs/gas-counter.js';
import { HostError } from '../../costs/host-error.js';
import type { Bls12381 } from '../../crypto/cryptography.js';
import { type U64, u64FromBits } from '../../support/u64.js';
import { type DeclaredHostFunction, hostFunction } from '../host-function.js';

const Status = { ok: 0, badElement: 1, pairingIsNotOne: 2 } as const;

export const bls12381Functions = [
  /**
   * Gives the sum of signed points of E(Fp). Returns 0, or 1 for a bad element.
   * @fee bls12381_p1_sum_base + bls12381_p1_sum_element * |elements| / 97
   * @errors BLS12381InvalidInput
   */
  pointsFunction('bls12381_p1_sum', 97, 'bls12381P1Sum'),

  /**
   * Gives the sum of signed points of E(Fp2). Returns 0, or 1 for a bad element.
   * @fee bls12381_p2_sum_base + bls12381_p2_sum_element * |elements| / 193
   * @errors BLS12381InvalidInput
   */
  pointsFunction('bls12381_p2_sum', 193, 'bls12381P2Sum'),

  /**
   * Gives the sum of G1 points, each times a scalar. Returns 0, or 1 for a bad element.
   * @fee bls12381_g1_multiexp_base + bls12381_g1_multiexp_element * |elements| / 128
   * @errors BLS12381InvalidInput
   */
  pointsFunction('bls12381_g1_multiexp', 128, 'bls12381G1Multiexp'),

  /**
   * Gives the sum of G2 points, each times a scalar. Returns 0, or 1 for a bad element.
   * @fee bls12381_g2_multiexp_base + bls12381_g2_multiexp_element * |elements| / 224
   * @errors BLS12381InvalidInput
   */
  pointsFunction('bls12381_g2_multiexp', 224, 'bls12381G2Multiexp'),

  /**
   * Gives a G1 point for each element of Fp. Returns 0, or 1 for a bad element.
   * @fee bls12381_map_fp_to_g1_base + bls12381_map_fp_to_g1_element * |elements| / 48
   * @errors BLS12381InvalidInput
   */
  pointsFunction('bls12381_map_fp_to_g1', 48, 'bls12381MapFpToG1'),

  /**
   * Gives a G2 point for each element of Fp2. Returns 0, or 1 for a bad element.
   * @fee bls12381_map_fp2_to_g2_base + bls12381_map_fp2_to_g2_element * |elements| / 96
   * @errors BLS12381InvalidInput
   */
  pointsFunction('bls12381_map_fp2_to_g2', 96, 'bls12381MapFp2ToG2'),

  /**
   * Gives a point of E(Fp) for each compressed one. Returns 0, or 1 for a bad element.
   * @fee bls12381_p1_decompress_base + bls12381_p1_decompress_element * |elements| / 48
   * @errors BLS12381InvalidInput
   */
  pointsFunction('bls12381_p1_decompress', 48, 'bls12381P1Decompress'),

  /**
   * Gives a point of E(Fp2) for each compressed one. Returns 0, or 1 for a bad element.
   * @fee bls12381_p2_decompress_base + bls12381_p2_decompress_element * |elements| / 96
   * @errors BLS12381InvalidInput
   */
  pointsFunction('bls12381_p2_decompress', 96, 'bls12381P2Decompress'),

  /**
   * Returns 0 if the product of the pairings is one, 2 if it is not, and 1 for a bad element. Each element is a G1 and
   * a G2 point.
   * @fee bls12381_pairing_base + bls12381_pairing_element * |elements| / 288
   * @errors BLS12381InvalidInput
   */
  hostFunction({
    name: 'bls12381_pairing_check',
    params: ['elements: bytes'],
    returns: 'u64',
    run(call, length, pointer) {
      call.gas.pay(Cost.bls12381_pairing_base);
      const elements = call.read(length, pointer);
      call.gas.payPer(Cost.bls12381_pairing_element, Math.floor(elements.length / 288));
      checkLength('bls12381_pairing_check', elements, 288);
      const isOne = call.cryptography.bls12381PairingCheck(elements);
      if (isOne === undefined) return Status.badElement;
      return isOne ? Status.ok : Status.pairingIsNotOne;
    },
  }),
];

type PointsFunctionName = `bls12381_${
  `p${1 | 2}_${'sum' | 'decompress'}` | `g${1 | 2}_multiexp` | 'map_fp_to_g1' | 'map_fp2_to_g2'}`;

/** A function that turns elements of `size` bytes into points. Its two fees are named after it. */
function pointsFunction<Name extends PointsFunctionName>(
  name: Name,
  size: number,
  operation: Exclude<keyof Bls12381, 'bls12381PairingCheck'>,
): DeclaredHostFunction<Name, readonly ['elements: bytes', 'points: register'], 'u64'> {
  const [base, perElement] = [Cost[`${name}_base`], Cost[`${name}_element`]];
  const nameInErrors = name.replace(/g(\d_multiexp)/, 'p$1'); // nearcore's own slip
  return hostFunction({
    name,
    params: ['elements: bytes', 'points: register'],
    returns: 'u64',
    run(call, length, pointer, register) {
      call.gas.pay(base);
      // nearcore counts from the length as given, so the one that names a register overflows the fee.
      call.gas.payPer(perElement, divide(length, size));
      const elements = call.read(length, pointer);
      checkLength(nameInErrors, elements, size);
      const points = call.cryptography[operation](elements, call.schedule.rules.bls12381_not_in_group_fix);
      if (points === undefined) return Status.badElement;
      call.registers.write(register, points);
      return Status.ok;
    },
  });
}

function divide(length: U64, size: number): U64 {
  return typeof length === 'number' ? (length - (length % size)) / size : u64FromBits(length / BigInt(size));
}

function checkLength(name: string, { length }: Uint8Array, size: number): void {
  if (length % size === 0) return;
  const reason = `Incorrect input length for ${name}: ${length} is not divisible by ${size}`;
  throw new HostError('BLS12381InvalidInput', reason);
}
