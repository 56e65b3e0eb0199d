// Reads the leaves of a caller's value, and words what is wrong with them.
import { hexToBytes } from '@noble/hashes/utils.js';
import { quote } from '../../support/input-error.js';
import { nearMiss } from '../../support/near-miss.js';
import type { Path } from './path.js';
import { countOf } from './scale.js';
import type { Integer } from './types.js';

const MAX_LISTED = 12;

export function expected(path: Path, wanted: string, found: unknown): never {
  return path.refuse(`expected ${wanted}, found ${describe(found)}`);
}

function describe(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (Array.isArray(value)) return `an array of ${countOf(value.length, 'item')}`;
  if (value instanceof Uint8Array) return countOf(value.length, 'byte');
  if (isRecord(value)) return `an object with ${countOf(Object.keys(value).length, 'key')}`;
  if (Object(value) === value) return `a value of the type ${tagOf(value)}`;
  return value === undefined ? 'nothing' : String(value).replace(/(?<=^.{100}).+/s, '...');
}

const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice('[object '.length, -1);

/** Not an array, a Map, a Promise or the like, whose keys do not tell what it holds. */
export const isRecord = (value: unknown): value is Record<string, unknown> => tagOf(value) === 'Object';

export function listOf(names: Iterable<string>): string {
  const all = [...names];
  const more = all.length > MAX_LISTED ? ` and ${all.length - MAX_LISTED} more` : '';
  return all.slice(0, MAX_LISTED).join(', ') + more || 'none';
}

export function noSuch(what: string, name: string, known: Iterable<string>): string {
  const names = [...known];
  const near = nearMiss(name, names);
  const hint = near === undefined ? `the ${what}s are ${listOf(names)}` : `did you mean ${quote(near)}?`;
  return `there is no ${what} ${quote(name)}; ${hint}`;
}

export function integerFrom(path: Path, { bits, signed, nonZero }: Integer, value: unknown): bigint {
  if (Number.isInteger(value) && !Number.isSafeInteger(value) && bits > 32)
    path.refuse(`the number ${value} is past 2^53 and may have been rounded; give a bigint or a decimal string`);
  const isInteger =
    typeof value === 'bigint' || Number.isInteger(value) || (typeof value === 'string' && /^-?\d{1,99}$/.test(value));
  if (isInteger) {
    const integer = BigInt(value as bigint);
    const fits = integer === (signed ? BigInt.asIntN(bits, integer) : BigInt.asUintN(bits, integer));
    if (fits && !(nonZero && integer === 0n)) return integer;
  }
  const power = signed ? bits - 1 : bits;
  const [end, max] = bits > 32 ? [`2^${power}`, `2^${power} - 1`] : [2 ** power, 2 ** power - 1];
  const range = `a whole number from ${signed ? `-${end}` : 0} to ${max}${nonZero ? ', but not 0' : ''}`;
  return expected(path, `${signed ? 'an i' : 'a u'}${bits} (${range})`, value);
}

export function textFrom(path: Path, value: unknown): string {
  if (typeof value !== 'string') expected(path, 'a string', value);
  if (/\p{Surrogate}/u.test(value)) path.refuse('the string has half of a surrogate pair, which UTF-8 cannot hold');
  return value;
}

export function bytesFrom(path: Path, length: number | undefined, value: unknown): Uint8Array {
  const bytes = asBytes(value);
  if (bytes && (length === undefined || bytes.length === length)) return bytes;
  if (length === undefined) return expected(path, 'bytes ("0x" and pairs of hex digits)', value);
  return expected(path, `${countOf(length, 'byte')} ("0x" and ${length * 2} hex digits)`, bytes ?? value);
}

function asBytes(value: unknown): Uint8Array | undefined {
  if (value instanceof Uint8Array) return value;
  if (typeof value === 'string')
    return /^0x[\da-f]*$/i.test(value) && value.length % 2 === 0 ? hexToBytes(value.slice(2)) : undefined;
  // Unlike `every`, `findIndex` sees the holes of a sparse array.
  const areBytes = Array.isArray(value) && value.findIndex((item) => !isByte(item)) === -1;
  return areBytes ? Uint8Array.from(value) : undefined;
}

const isByte = (value: unknown): boolean => typeof value === 'number' && value === (value & 0xff);
