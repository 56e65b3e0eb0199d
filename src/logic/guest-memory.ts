/** The contract's memory as host functions see it. Callers check a range against `size` before they use it. */
export interface GuestMemory {
  /** The current size in bytes. */
  readonly size: number;
  /** A window that is good until the host function returns. It must not be written to. */
  view(pointer: number, length: number): Uint8Array;
  /** A copy that the caller may keep. */
  copy(pointer: number, length: number): Uint8Array;
  /** The memory may hold on to `bytes` until the call ends, so they must not change. */
  write(pointer: number, bytes: Uint8Array): void;
}

export class ByteArrayMemory implements GuestMemory {
  constructor(private readonly bytes: Uint8Array) {}

  get size(): number {
    return this.bytes.length;
  }

  view(pointer: number, length: number): Uint8Array {
    return this.bytes.subarray(pointer, pointer + length);
  }

  copy(pointer: number, length: number): Uint8Array {
    // Not `slice`, which on a Node Buffer shares the bytes.
    return new Uint8Array(this.view(pointer, length));
  }

  write(pointer: number, bytes: Uint8Array): void {
    this.bytes.set(bytes, pointer);
  }
}
