// SCALE's primitives from scale-ts, held to Rust's strictness: the library itself reads past the end of its input,
// takes padded compact integers, repairs bad UTF-8 and drops a leading byte-order mark.
import { compact, i128, i16, i256, i32, i64, i8, u128, u16, u256, u32, u64, u8, type Codec } from 'scale-ts';
import { MetadataError } from './metadata-error.js';

export interface IntegerType {
  readonly bits: number;
  readonly signed: boolean;
}

const unsignedCodecs = { 8: u8, 16: u16, 32: u32, 64: u64, 128: u128, 256: u256 };
const signedCodecs = { 8: i8, 16: i16, 32: i32, 64: i64, 128: i128, 256: i256 };

function codecOf({ bits, signed }: IntegerType): Codec<number | bigint> {
  return (signed ? signedCodecs : unsignedCodecs)[bits as 8] as Codec<number | bigint>;
}

/** A type has one form whatever the value: a number up to 32 bits, and a bigint past that. */
function formOf(value: number | bigint, bits: number): number | bigint {
  return bits > 32 ? BigInt(value) : Number(value);
}

export const encodeInteger = (value: bigint, type: IntegerType): Uint8Array =>
  codecOf(type).enc(formOf(value, type.bits));
export const encodeCompact = compact.enc;

export const countOf = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

export class Reader {
  private offset = 0;
  /** Where the latest read began. */
  private start = 0;

  /** @param place names what is being read, for an error. */
  constructor(
    private readonly input: Uint8Array,
    private readonly place: () => string,
  ) {}

  get left(): number {
    return this.input.length - this.offset;
  }

  refuse(problem: string): never {
    throw new MetadataError(`${this.place()}, at byte ${this.start}: ${problem}`);
  }

  /** Refuses whatever has not been read. */
  end(): void {
    this.start = this.offset;
    if (this.left > 0) this.refuse(`expected the end, found ${countOf(this.left, 'more byte')}`);
  }

  /** A view of the input. */
  bytes(length: number): Uint8Array {
    this.start = this.offset;
    if (length > this.left) this.refuse(`expected ${countOf(length, 'byte')}, found ${this.left}`);
    return this.input.subarray(this.offset, (this.offset += length));
  }

  byte(): number {
    return this.bytes(1)[0]!;
  }

  /** A bool, or the tag of an Option. */
  flag(): boolean {
    const byte = this.byte();
    return byte > 1 ? this.refuse(`expected 0 or 1, found ${byte}`) : byte === 1;
  }

  integer(type: IntegerType): number | bigint {
    return this.decode(codecOf(type), type.bits / 8);
  }

  u32(): number {
    return this.decode(u32, 4);
  }

  compact(bits: number): number | bigint {
    // The two low bits give the size, or say that the other six do.
    const first = this.input[this.offset] ?? 0;
    const size = [1, 2, 4][first & 3] ?? (first >> 2) + 5;
    const value = this.decode(compact, size);
    if (compact.enc(value).length !== size) this.refuse(`the compact integer ${value} is not in its shortest form`);
    if (value >= 2 ** bits) this.refuse(`the compact integer ${value} does not fit a u${bits}`);
    return formOf(value, bits);
  }

  /** A length, or the id of a type. */
  count(): number {
    return Number(this.compact(32));
  }

  text(): string {
    const bytes = this.bytes(this.count());
    try {
      return utf8.decode(bytes);
    } catch {
      return this.refuse('the text is not UTF-8');
    }
  }

  option<T>(read: () => T): T | undefined {
    return this.flag() ? read() : undefined;
  }

  /** For items of one byte or more. */
  list<T>(read: () => T): T[] {
    const length = this.count();
    if (length > this.left) this.refuse(`expected ${countOf(length, 'item')}, found ${countOf(this.left, 'byte')}`);
    return Array.from({ length }, read);
  }

  private decode<T>(codec: Codec<T>, size: number): T {
    // scale-ts reads from the start of the underlying buffer, whatever the view, so it gets a copy.
    return codec.dec(new Uint8Array(this.bytes(size)));
  }
}
