// Readers for the two ways in which our files spell a value that JSON has no type for.
import { hexToBytes } from '@noble/hashes/utils.js';
import { InputError, quote } from './input-error.js';

/** Takes either case, with or without `0x`. */
export function parseHex(text: string): Uint8Array {
  const digits = text.replace(/^0x/i, '');
  const stray = /[^\da-f]/iu.exec(digits);
  if (stray) throw new InputError(`${quote(text)} is not hex: it holds ${quote(stray[0])}`);
  if (digits.length % 2 === 1) throw new InputError(`${quote(text)} is not hex: it has an odd number of digits`);
  return hexToBytes(digits);
}

/** Takes decimal digits, with the leading zeros and the plus sign that Rust's `parse` allows. */
export function parseUnsigned(text: string, bits: number): bigint {
  if (!/^\+?\d+$/.test(text)) throw new InputError(`${quote(text)} is not a whole number in decimal digits`);
  const digits = text.replace(/^\+?0*/, '');
  // The length comes first, because BigInt takes seconds over millions of digits.
  if (digits.length > bits || BigInt(digits) >> BigInt(bits) > 0n) {
    throw new InputError(`${quote(text)} does not fit in ${bits} bits`);
  }
  return BigInt(digits);
}
