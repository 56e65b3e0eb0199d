import { encodeCompact } from './scale.js';

/** Collects the bytes of a value, and can note how Rust's derived `Ord` ranks it among the keys of a map or a set. */
export class Writer {
  length = 0;
  private buffer = new Uint8Array(64);

  /** @param rank gets a list of numbers that sorts, element by element, as the value does. */
  constructor(private readonly rank?: (number | bigint)[]) {}

  /** Bytes that say nothing about order, such as a length. */
  write(bytes: Uint8Array): void {
    if (this.length + bytes.length > this.buffer.length) {
      const larger = new Uint8Array(2 * (this.length + bytes.length));
      larger.set(this.buffer);
      this.buffer = larger;
    }
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
  }

  count(count: number): void {
    this.write(encodeCompact(count));
  }

  /** A bool, or the index of a variant. */
  tag(tag: number): void {
    this.write(Uint8Array.of(tag));
    this.rankBy(tag);
  }

  rankBy(number: number | bigint): void {
    this.rank?.push(number);
  }

  /** Byte by byte, with a prefix before whatever extends it. */
  rankByBytes(bytes: Uint8Array): void {
    if (!this.rank) return;
    for (const byte of bytes) this.rank.push(byte);
    this.rank.push(-1);
  }

  append(other: Writer): void {
    this.write(other.buffer.subarray(0, other.length));
    if (this.rank) for (const number of other.rank!) this.rank.push(number);
  }

  /** Of two values of one type, neither's rank is the start of the other's. */
  compare(other: Writer): number {
    const [ours, theirs] = [this.rank!, other.rank!];
    const first = ours.findIndex((number, index) => number !== theirs[index]);
    if (first === -1) return 0;
    return ours[first]! < theirs[first]! ? -1 : 1;
  }

  finish(): Uint8Array {
    return this.buffer.slice(0, this.length);
  }
}
