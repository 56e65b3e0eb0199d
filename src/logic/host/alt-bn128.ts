import { Cost } from '../../costs/gas-counter.js';
import { HostError } from '../../costs/host-error.js';
import type { InvalidInput } from '../../crypto/backend.js';
import { hostFunction } from '../host-function.js';

export const altBn128Functions = [
  /**
   * Gives a sum of products. Each element is a G1 point and a scalar.
   * @fee alt_bn128_g1_multiexp_base + alt_bn128_g1_multiexp_element * |elements| / 96
   * @errors AltBn128InvalidInput
   */
  hostFunction({
    name: 'alt_bn128_g1_multiexp',
    params: ['elements: bytes', 'sum: register'],
    run(call, length, pointer, register) {
      call.gas.pay(Cost.alt_bn128_g1_multiexp_base);
      const elements = call.read(length, pointer);
      call.gas.payPer(Cost.alt_bn128_g1_multiexp_element, countElements(elements, 96));
      call.registers.write(register, valid(call.cryptography.altBn128G1Multiexp(elements)));
    },
  }),

  /**
   * Gives a sum. Each element is a byte, 0 to add or 1 to subtract, and a G1 point.
   * @fee alt_bn128_g1_sum_base + alt_bn128_g1_sum_element * |elements| / 65
   * @errors AltBn128InvalidInput
   */
  hostFunction({
    name: 'alt_bn128_g1_sum',
    params: ['elements: bytes', 'sum: register'],
    run(call, length, pointer, register) {
      call.gas.pay(Cost.alt_bn128_g1_sum_base);
      const elements = call.read(length, pointer);
      call.gas.payPer(Cost.alt_bn128_g1_sum_element, countElements(elements, 65));
      call.registers.write(register, valid(call.cryptography.altBn128G1Sum(elements)));
    },
  }),

  /**
   * Returns 1 if the product of the pairings is one, and otherwise 0. Each element is a G1 and a G2 point.
   * @fee alt_bn128_pairing_check_base + alt_bn128_pairing_check_element * |elements| / 192
   * @errors AltBn128InvalidInput
   */
  hostFunction({
    name: 'alt_bn128_pairing_check',
    params: ['elements: bytes'],
    returns: 'u64',
    run(call, length, pointer) {
      call.gas.pay(Cost.alt_bn128_pairing_check_base);
      const elements = call.read(length, pointer);
      call.gas.payPer(Cost.alt_bn128_pairing_check_element, countElements(elements, 192));
      return valid(call.cryptography.altBn128PairingCheck(elements)) ? 1 : 0;
    },
  }),
];

function countElements({ length }: Uint8Array, size: number): number {
  if (length % size === 0) return length / size;
  const reason = `slice of size ${length} cannot be precisely split into chunks of size ${size}`;
  throw new HostError('AltBn128InvalidInput', reason);
}

function valid<Result extends Uint8Array | boolean>(result: Result | InvalidInput): Result {
  if (typeof result === 'object' && 'invalid' in result) throw new HostError('AltBn128InvalidInput', result.invalid);
  return result;
}
