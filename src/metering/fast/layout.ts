/*
 * The memory that a fast module runs in:
 *
 *     0        slots that the module and its host pass values through
 *     MARKS    one byte for each 4 KiB of guest memory, set before that part is written
 *     base     the guest's address 0; room for its largest size follows
 *
 * The guest cannot reach below `base`: every access has `base` added to its static offset, which does not wrap.
 */
import { PAGE_SIZE } from '../../wasm/module.js';

/** Byte offsets. */
export const enum Slot {
  /** f64: the gas left. */
  Gas = 0,
  /** i32: set when the module stops with an exact figure in `Gas`. Any other trap means that it gave up. */
  Stopped = 8,
  /** i32: the guest's memory size in bytes. */
  Size = 12,
  /** i64: a host function's result. */
  Result = 16,
  /** i64 each: a host function's arguments. */
  Arguments = 24,
  Marks = 1024,
}

export const MAX_HOST_ARGUMENTS = (Slot.Marks - Slot.Arguments) / 8;

export const enum Mark {
  Shift = 12,
  /**
   * The bytes that one mark stands for. A mark also covers the next such page, so that marking an address allows
   * any write that ends within this distance of it.
   */
  PageSize = 1 << Shift,
}

export const MARKS_AT_A_TIME = 64;

export interface MemoryLayout {
  readonly initialBytes: number;
  readonly maxBytes: number;
  readonly markCount: number;
  readonly base: number;
  /** The size of the whole `WebAssembly.Memory`, which never grows. */
  readonly totalPages: number;
}

export function layoutFor(initialPages: number, maxPages: number): MemoryLayout {
  const maxBytes = maxPages * PAGE_SIZE;
  // An empty write at the very end marks one page more, and a scan may look past the last mark.
  const markCount = maxBytes / Mark.PageSize + 1 + MARKS_AT_A_TIME;
  const basePages = Math.ceil((Slot.Marks + markCount) / PAGE_SIZE);
  return {
    initialBytes: initialPages * PAGE_SIZE,
    maxBytes,
    markCount,
    base: basePages * PAGE_SIZE,
    totalPages: basePages + maxPages,
  };
}
