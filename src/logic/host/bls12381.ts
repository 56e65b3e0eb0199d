import { Cost } from '../../costs/gas-counter.js';
import { HostError } from '../../costs/host-error.js';
import type { Bls12381 } from '../../crypto/cryptography.js';
import { type U64, u64FromBits } from '../../support/u64.js';
import { type DeclaredHostFunction, hostFunction } from '../host-function.js';

const Status = { ok: 0, badElement: 1, pairingIsNotOne: 2 } as const;

export const bls12381Functions = [
  pointsFunction('bls12381_p1_sum', 97, 'bls12381P1Sum'),
  pointsFunction('bls12381_p2_sum', 193, 'bls12381P2Sum'),
  pointsFunction('bls12381_g1_multiexp', 128, 'bls12381G1Multiexp'),
  pointsFunction('bls12381_g2_multiexp', 224, 'bls12381G2Multiexp'),
  pointsFunction('bls12381_map_fp_to_g1', 48, 'bls12381MapFpToG1'),
  pointsFunction('bls12381_map_fp2_to_g2', 96, 'bls12381MapFp2ToG2'),
  pointsFunction('bls12381_p1_decompress', 48, 'bls12381P1Decompress'),
  pointsFunction('bls12381_p2_decompress', 96, 'bls12381P2Decompress'),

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
