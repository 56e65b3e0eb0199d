// @scure/base stops at 2 KiB, and a post-quantum signature or a query's arguments may be longer.
import { bytesToHex, hexToBytes } from '@noble/hashes/utils.js';

const DIGITS = '123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz';

export function toBase58(bytes: Uint8Array): string {
  let text = '';
  for (let rest = BigInt(`0x0${bytesToHex(bytes)}`); rest > 0n; rest /= 58n) text = DIGITS[Number(rest % 58n)] + text;
  for (let at = 0; bytes[at] === 0; at++) text = `1${text}`;
  return text;
}

/** Undefined if the text is not base58. It takes time quadratic in its length. */
export function fromBase58(text: string): Uint8Array | undefined {
  const digits = Array.from(text, (digit) => DIGITS.indexOf(digit));
  if (digits.includes(-1)) return undefined;
  const value = digits.reduce((sum, digit) => sum * 58n + BigInt(digit), 0n);
  const hex = value === 0n ? '' : value.toString(16);
  const zeros = '00'.repeat(/^1*/.exec(text)![0].length);
  return hexToBytes(zeros + '0'.repeat(hex.length % 2) + hex);
}
