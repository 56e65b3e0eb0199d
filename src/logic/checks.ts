// Checks on what the embedder passes in. They throw ordinary errors: a mistake here is not the contract's failure.
import { type U64, U64_MAX, u64FromBits } from '../support/u64.js';
import { isAccountId } from './account-id.js';
import { encodeUtf8 } from './text.js';

export const U128_MAX = 2n ** 128n - 1n;

export function checkU32(value: number | bigint, name: string): number {
  return Number(checkUnsigned(value, name, 0xffff_ffffn, '2^32'));
}

export function checkU64(value: number | bigint, name: string): U64 {
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= 0) return Math.abs(value); // never -0
  return u64FromBits(checkUnsigned(value, name, U64_MAX, '2^64'));
}

export function checkU128(value: number | bigint, name: string): bigint {
  return checkUnsigned(value, name, U128_MAX, '2^128');
}

function checkUnsigned(value: number | bigint, name: string, max: bigint, bound: string): bigint {
  if (typeof value === 'number') {
    if (!Number.isInteger(value)) throw new RangeError(`${name} must be a whole number, not ${value}`);
    if (value > Number.MAX_SAFE_INTEGER && value <= max) {
      throw new RangeError(`${name} must be a bigint from 2^53 on, where a number such as ${value} is not exact`);
    }
  } else if (typeof value !== 'bigint') {
    throw new TypeError(`${name} must be a number or a bigint, not ${describe(value)}`);
  }
  if (value < 0) throw new RangeError(`${name} must not be negative, but is ${value}`);
  if (value > max) throw new RangeError(`${name} must be less than ${bound}, not ${value}`);
  return BigInt(value);
}

export function checkAccountId(id: string, name: string): string {
  if (typeof id === 'string' && isAccountId(id)) return id;
  throw new TypeError(
    `${name} must be an account id (2 to 64 of a-z and 0-9, in parts joined by ".", "-" or "_"), not ${describe(id)}`,
  );
}

/** Also true of a Uint8Array from another realm, such as a test runner's sandbox. */
export function isBytes(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array || (ArrayBuffer.isView(value) && typeName(value) === 'Uint8Array');
}

export function checkBytes(bytes: unknown, name: string, expected = 'a Uint8Array'): Uint8Array {
  if (isBytes(bytes)) return bytes;
  throw new TypeError(`${name} must be ${expected}, not ${describe(bytes)}`);
}

export function checkHash(hash: unknown, name: string): Uint8Array {
  const bytes = checkBytes(hash, name);
  if (bytes.length !== 32) throw new RangeError(`${name} must be 32 bytes, not ${bytes.length}`);
  return bytes;
}

/** Text is taken as UTF-8. */
export function checkData(data: string | Uint8Array, name: string): Uint8Array {
  return typeof data === 'string' ? encodeUtf8(data) : checkBytes(data, name, 'a string or a Uint8Array');
}

export function checkList<Item, Checked>(
  list: readonly Item[],
  name: string,
  check: (item: Item, name: string) => Checked,
): Checked[] {
  if (!Array.isArray(list)) throw new TypeError(`${name} must be an array, not ${describe(list)}`);
  return list.map((item: Item, index) => check(item, `${name}[${index}]`));
}

/** A wrong value, in a few words that are safe to print. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 80 ? `${value.slice(0, 80)}...` : value);
  if (value === null || (typeof value !== 'object' && typeof value !== 'function')) return String(value);
  const type = typeName(value);
  return `${/^[AEIO]/.test(type) ? 'an' : 'a'} ${type}`;
}

function typeName(value: object): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}
