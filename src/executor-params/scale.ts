import { concatBytes } from '@noble/hashes/utils.js';
import { compact, u32, u64, u8, type Codec } from 'scale-ts';
import { MAX_ENTRIES, entriesOf, paramOf, tooMany, type Entry } from './entries.js';
import { ExecutorParamsError, type ExecutorParams } from './params.js';
import { variants } from './variants.js';

/**
 * The SCALE encoding of a list, sound or not.
 *
 * @throws ExecutorParamsError if the list is malformed.
 */
export function encodeExecutorParams(params: ExecutorParams): Uint8Array {
  const entries = entriesOf(params);
  return concatBytes(compact.enc(entries.length), ...entries.map(encodeEntry));
}

export function encodeEntry({ variant, kind, value }: Entry): Uint8Array {
  const fields = [u8.enc(variant.index)];
  if (kind !== undefined) fields.push(u8.enc(kind.index));
  if (value !== undefined) fields.push(variant.bits === 32 ? u32.enc(Number(value)) : u64.enc(value));
  return concatBytes(...fields);
}

/**
 * Reads a list from SCALE, sound or not. Only what `encodeExecutorParams` could have written is taken.
 *
 * @throws ExecutorParamsError at the first fault, since nothing tells where the next entry would begin.
 */
export function decodeExecutorParams(bytes: Uint8Array): ExecutorParams {
  if (!(bytes instanceof Uint8Array)) throw new TypeError('decodeExecutorParams takes a Uint8Array');
  const input = new Input(bytes);
  const params = Array.from({ length: decodeCount(input) }, (_, index) => paramOf(decodeEntry(input, index + 1)));
  const left = bytes.length - input.offset;
  if (left > 0)
    refuse(`the list ends at offset ${input.offset}, but ${left} more byte${left > 1 ? 's follow' : ' follows'}`);
  return params;
}

function decodeCount(input: Input): number {
  // The two low bits of a compact integer give its size, or say that the other six do.
  const first = input.bytes[0] ?? 0;
  const size = [1, 2, 4][first & 3] ?? (first >> 2) + 5;
  const count = input.read(compact, size, 'the count of entries');
  if (count > MAX_ENTRIES) refuse(tooMany(count));
  if (compact.enc(count).length !== size) refuse(`the count of entries, ${count}, is not in its shortest form`);
  return Number(count);
}

function decodeEntry(input: Input, number: number): Entry {
  const place = `entry ${number}, at offset ${input.offset}`;
  const choose = <Choice extends { index: number }>(known: readonly Choice[], what: string): Choice => {
    const index = input.read(u8, 1, place);
    const choice = known.find((candidate) => candidate.index === index);
    return choice ?? refuse(`${place}: polkadot-primitives 26 has no ${what} with the index ${index}`);
  };
  const variant = choose(variants, 'parameter');
  const kind = variant.kinds && choose(variant.kinds, `kind of ${variant.name}`);
  if (variant.bits === undefined) return { variant, kind };
  return { variant, kind, value: variant.bits === 32 ? BigInt(input.read(u32, 4, place)) : input.read(u64, 8, place) };
}

class Input {
  offset = 0;

  constructor(readonly bytes: Uint8Array) {}

  read<T>(codec: Codec<T>, size: number, place: string): T {
    const end = this.offset + size;
    if (end > this.bytes.length) refuse(`${place}: the bytes end too soon`);
    // scale-ts reads from the start of the underlying buffer, whatever the view, so it gets a copy.
    const field = new Uint8Array(this.bytes.subarray(this.offset, end));
    this.offset = end;
    return codec.dec(field);
  }
}

function refuse(problem: string): never {
  throw new ExecutorParamsError([problem]);
}
