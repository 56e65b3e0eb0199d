import type { Ratio } from '../schedule.js';

/** What a reader returns for a value that it cannot accept. */
export class Refusal {
  readonly message: string;

  constructor(requirement: string, value: unknown) {
    this.message = `must be ${requirement}, but is ${describe(value)}`;
  }
}

/** Checks one value of a user's input, and gives its normal form. */
export type Reader<T> = (value: unknown) => T | Refusal;

/** An integer from `min` to `max`, written as a number, a bigint or a decimal string. */
function integer(value: unknown, min: bigint, max: bigint): bigint | Refusal {
  const isInteger =
    typeof value === 'bigint' ||
    (typeof value === 'number' && Number.isInteger(value)) ||
    (typeof value === 'string' && /^-?\d{1,60}$/.test(value));
  if (!isInteger) return new Refusal('a whole number', value);
  const exact = BigInt(value);
  if (exact < min) return new Refusal(`at least ${min}`, value);
  if (exact > max) return new Refusal(`at most ${max}`, value);
  return exact;
}

export function between(min: number, max: number): Reader<number> {
  return (value) => {
    const read = integer(value, BigInt(min), BigInt(max));
    return read instanceof Refusal ? read : Number(read);
  };
}

/** The gas counter works in doubles, which are exact up to here. */
export const fee = between(0, Number.MAX_SAFE_INTEGER);

/** A u64 that sizes and counts are compared with. None comes near 2^53, so a larger limit may be rounded. */
export const limit = between(0, 2 ** 64); // `JSON.parse` rounds the highest u64 up to this.

export const yoctoNear: Reader<bigint> = (value) => {
  const read = integer(value, 0n, 2n ** 128n - 1n);
  const mayBeRounded = typeof read === 'bigint' && typeof value === 'number' && !Number.isSafeInteger(value);
  return mayBeRounded ? new Refusal('a decimal string or a bigint when above 2^53 - 1', value) : read;
};

export const flag: Reader<boolean> = (value) =>
  typeof value === 'boolean' ? value : new Refusal('true or false', value);

export function oneOf<const T extends string | boolean>(...allowed: T[]): Reader<T> {
  return (value) => allowed.find((one) => one === value) ?? new Refusal(allowed.map(describe).join(' or '), value);
}

export const accountId: Reader<string> = (value) =>
  typeof value === 'string' && /^(?=.{2,64}$)[a-z\d]+([-_.][a-z\d]+)*$/.test(value)
    ? value
    : new Refusal('an account id', value);

export const ratio: Reader<Ratio> = (value) => {
  if (!Array.isArray(value) || value.length !== 2) return new Refusal('[numerator, denominator]', value);
  const numerator = between(0, 2 ** 31 - 1)(value[0]);
  const denominator = between(1, 2 ** 31 - 1)(value[1]);
  if (numerator instanceof Refusal) return new Refusal('a ratio whose numerator is 0 to 2^31 - 1', value);
  if (denominator instanceof Refusal) return new Refusal('a ratio whose denominator is 1 to 2^31 - 1', value);
  return [numerator, denominator];
};

export const share: Reader<Ratio> = (value) => {
  const read = ratio(value);
  return read instanceof Refusal || read[0] <= read[1] ? read : new Refusal('a ratio of at most 1', value);
};

export const anyObject: Reader<object> = (value) => (isRecord(value) ? value : new Refusal('an object', value));

/** A `Map` or a promise has no fields of its own, and must not pass for an empty object. */
export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeOf(value) === 'Object';
}

function typeOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

/** A user's value in a few words that are safe to print. */
export function describe(value: unknown): string {
  if (typeof value === 'string')
    return printable(JSON.stringify(value.length > 80 ? `${value.slice(0, 80)}...` : value));
  if (Array.isArray(value)) {
    return value.length <= 4 && !value.some(Array.isArray) ? `[${value.map(describe).join(', ')}]` : 'an array';
  }
  if (isRecord(value)) return 'an object';
  const isScalar = value === null || !['object', 'function', 'symbol'].includes(typeof value);
  return isScalar ? String(value) : `of type ${typeOf(value)}`;
}

export function printable(text: string): string {
  return text.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
