const utf8 = new TextEncoder();

/** Room for the longest integer, so that a write checks capacity once. */
const HEADROOM = 16;

/** Writes the binary format's primitives into a buffer that grows. */
export class ByteWriter {
  protected buffer: Uint8Array<ArrayBuffer>;
  length = 0;

  constructor(capacity = 256) {
    this.buffer = new Uint8Array(capacity + HEADROOM);
  }

  /** The bytes so far. They share the writer's buffer. */
  written(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }

  byte(value: number): this {
    if (this.length === this.buffer.length) this.grow(1);
    this.buffer[this.length++] = value;
    return this;
  }

  bytes(values: ArrayLike<number>): this {
    if (this.length + values.length > this.buffer.length) this.grow(values.length);
    this.buffer.set(values, this.length);
    this.length += values.length;
    return this;
  }

  /** For the short ranges between edits, where making a view would cost more than the copy. */
  range(source: Uint8Array, start: number, end: number): this {
    if (this.length + end - start > this.buffer.length) this.grow(end - start);
    const { buffer } = this;
    let { length } = this;
    for (let offset = start; offset < end; offset++) buffer[length++] = source[offset]!;
    this.length = length;
    return this;
  }

  u32(value: number): this {
    if (this.length + HEADROOM > this.buffer.length) this.grow(HEADROOM);
    for (; value > 0x7f; value >>>= 7) this.buffer[this.length++] = (value & 0x7f) | 0x80;
    this.buffer[this.length++] = value;
    return this;
  }

  /** Any safe integer, as a signed LEB128. */
  signed(value: number): this {
    if (this.length + HEADROOM > this.buffer.length) this.grow(HEADROOM);
    for (; value > 0x3f || value < -0x40; value = value === (value | 0) ? value >> 7 : Math.floor(value / 0x80)) {
      this.buffer[this.length++] = (value & 0x7f) | 0x80;
    }
    this.buffer[this.length++] = value & 0x7f;
    return this;
  }

  bigSigned(value: bigint): this {
    for (; value > 0x3fn || value < -0x40n; value >>= 7n) this.byte(Number(value & 0x7fn) | 0x80);
    return this.byte(Number(value & 0x7fn));
  }

  name(text: string): this {
    return this.sizedBytes(utf8.encode(text));
  }

  sizedBytes(values: ArrayLike<number>): this {
    return this.u32(values.length).bytes(values);
  }

  list<T>(items: ArrayLike<T>, writeItem: (item: T) => unknown): this {
    this.u32(items.length);
    for (let position = 0; position < items.length; position++) writeItem(items[position]!);
    return this;
  }

  /** Writes some content, preceded by its length. */
  sized(writeContent: () => unknown): this {
    const start = this.length;
    writeContent();
    const size = this.length - start;
    const end = this.u32(size).length;
    this.buffer.copyWithin(end - size, start, start + size);
    this.length = start;
    this.u32(size).length = end;
    return this;
  }

  private grow(needed: number): void {
    const larger = new Uint8Array(2 * (this.length + needed));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}

export function u32Size(value: number): number {
  let size = 1;
  for (; value > 0x7f; value >>>= 7) size++;
  return size;
}

/** The encoded length of a signed integer that is not negative. */
export function signedSize(value: number): number {
  let size = 1;
  for (let limit = 0x40; value >= limit; limit *= 0x80) size++;
  return size;
}
