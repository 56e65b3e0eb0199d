import { WasmError } from './wasm-error.js';

const MAX_NAME_LENGTH = 100_000;

const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Reads the binary format's primitives from a range of a module. Positions count from the module's first byte. */
export class ByteReader {
  constructor(
    readonly bytes: Uint8Array,
    public position = 0,
    readonly end = bytes.length,
  ) {}

  get done(): boolean {
    return this.position >= this.end;
  }

  fail(problem: string, offset = this.position): never {
    throw new WasmError(problem, offset);
  }

  byte(): number {
    if (this.position >= this.end) this.fail('unexpected end');
    return this.bytes[this.position++]!;
  }

  peek(): number {
    const byte = this.byte();
    this.position--;
    return byte;
  }

  /** Moves past the next byte if it is this one. */
  accept(byte: number): boolean {
    const found = this.peek() === byte;
    if (found) this.position++;
    return found;
  }

  u32(): number {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.byte();
      if (shift === 28 && byte > 0x0f) this.fail('integer too large', this.position - 1);
      value |= (byte & 0x7f) << shift;
      // V8 would box the result of `>>>`, and then every count and index derived from it.
      if (byte < 0x80) return value >= 0 ? value : value + 2 ** 32;
    }
  }

  i32(): number {
    let value = 0;
    for (let shift = 0; shift < 28; shift += 7) {
      const byte = this.byte();
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return (value << (25 - shift)) >> (25 - shift);
    }
    const last = this.byte();
    // The bits past the 32nd must repeat the sign.
    if (last > 0x07 && (last < 0x78 || last > 0x7f)) this.fail('integer too large', this.position - 1);
    return value | (last << 28);
  }

  skipI64(): void {
    for (let length = 1; length < 10; length++) {
      if (this.byte() < 0x80) return;
    }
    const last = this.byte();
    if (last !== 0 && last !== 0x7f) this.fail('integer too large', this.position - 1);
  }

  i64(): bigint {
    const start = this.position;
    this.skipI64();
    const groups = this.bytes.subarray(start, this.position);
    const value = groups.reduceRight((high, byte) => (high << 7n) | BigInt(byte & 0x7f), 0n);
    return BigInt.asIntN(7 * groups.length, value);
  }

  skip(length: number): void {
    if (length > this.end - this.position) this.fail(`unexpected end: ${length} more bytes were announced`);
    this.position += length;
  }

  take(length: number): Uint8Array {
    this.skip(length);
    return this.bytes.subarray(this.position - length, this.position);
  }

  /** Moves past the next `length` bytes, and returns a reader of them. */
  split(length: number): ByteReader {
    this.skip(length);
    return new ByteReader(this.bytes, this.position - length, this.position);
  }

  /** Reads the length of a list. Every item takes a byte, so a tiny file cannot ask for a huge allocation. */
  count(what: string, limit = Infinity): number {
    const start = this.position;
    const count = this.u32();
    if (count > limit) this.fail(`${count} ${what} are more than the limit of ${limit}`, start);
    if (count > this.end - this.position) this.fail(`unexpected end: ${count} ${what} were announced`, start);
    return count;
  }

  list<T>(what: string, limit: number, readItem: () => T): T[] {
    const items: T[] = [];
    for (let left = this.count(what, limit); left > 0; left--) items.push(readItem());
    return items;
  }

  name(): string {
    const start = this.position;
    const bytes = this.take(this.count('bytes of a name', MAX_NAME_LENGTH));
    try {
      return utf8.decode(bytes);
    } catch {
      return this.fail('a name is not UTF-8', start);
    }
  }
}
