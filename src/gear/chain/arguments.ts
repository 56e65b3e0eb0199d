// Checks on what callers pass to a `Chain`, who may have no compiler to make them.
import { quote } from '../../support/input-error.js';
import { optionHelp } from '../../support/options.js';
import type { Id } from '../ids.js';
import { NO_BYTES } from '../messages.js';
import { ChainError } from './chain-error.js';

export function refuse(name: string, wanted: string, given: unknown): never {
  throw new ChainError('InvalidArgument', `${name} must be ${wanted}, not ${describe(given)}`);
}

function describe(given: unknown): string {
  if (typeof given === 'string') return quote(given);
  if (typeof given === 'bigint') return `${given}n`;
  return typeof given === 'object' && given !== null ? 'an object' : String(given);
}

/** A misspelt option, or a number in place of the options, would otherwise pass for one that was left out. */
export function checkFields(given: object, known: readonly string[]): void {
  if (typeof given !== 'object' || given === null) refuse('the argument', `an object with ${known.join(', ')}`, given);
  for (const name in given) {
    if (!known.includes(name))
      throw new ChainError('InvalidArgument', `${quote(name)} is not an option; ${optionHelp(name, known)}`);
  }
}

export function checkedId(name: string, id: unknown): Id {
  if (typeof id === 'string' && /^0x[\da-f]{64}$/i.test(id)) return id.toLowerCase() as Id;
  return refuse(name, '"0x" and 64 hex digits', id);
}

export function checkedWhole(name: string, number: unknown, max = Number.MAX_SAFE_INTEGER, min = 0): number {
  if (typeof number === 'number' && Number.isInteger(number) && number >= min && number <= max) return number;
  return refuse(name, `a whole number from ${min} to ${max}`, number);
}

/** Gas is a number inside the chain, which is quicker, and no block has more than a number can hold. */
export function checkedGas(name: string, gas: unknown, max = Number.MAX_SAFE_INTEGER): number {
  return checkedWhole(name, typeof gas === 'bigint' && gas >= 0n && gas <= max ? Number(gas) : gas, max);
}

export function checkedValue(value: unknown): bigint {
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= 0) return BigInt(value);
  if (typeof value === 'bigint' && value === BigInt.asUintN(128, value)) return value;
  return refuse('value', 'a bigint from 0 to 2^128 - 1, or a whole number below 2^53', value);
}

/** A copy, so that the caller may reuse the buffer. */
export function checkedPayload(payload: unknown, name = 'payload'): Uint8Array {
  if (payload === undefined) return NO_BYTES;
  return payload instanceof Uint8Array ? new Uint8Array(payload) : refuse(name, 'a Uint8Array', payload);
}
