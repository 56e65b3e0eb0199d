import type { HookListener } from '../../metering/call-hooks.js';
import type { U64 } from '../../support/u64.js';

/** The unit in which memory is charged and stored. Allocation is in WebAssembly's pages of 64 KiB. */
export const GEAR_PAGE_SIZE = 16_384;

/** How far an execution has gone with a page. */
export const enum PageState {
  Untouched,
  Read,
  Written,
}

/** One execution's memory. Ranges must lie inside it, and nothing here charges gas. */
export interface ProgramMemory {
  /** In pages of 64 KiB. */
  readonly size: number;
  growTo(size: number): void;
  /** Pages under the stack end always count as written. */
  stateOf(page: number): PageState;
  /** Raises a page's state, without telling the host. */
  touch(page: number, state: PageState): void;
  /** Touches the range as read, and returns a window that is good until the syscall returns or the memory grows. */
  view(pointer: number, length: number): Uint8Array;
  /** Touches the range as written. */
  write(pointer: number, bytes: Uint8Array): void;
  /** A copy of each written page from the stack end on, by its number. Nothing may be written afterwards. */
  writtenPages(): Map<number, Uint8Array>;
}

/** What a running program calls. An exception from any method unwinds the program and reaches the caller of `run`. */
export interface Host {
  /**
   * The program's `gear_gas`, below 2^53. It is brought up to date before each method is called and when the run ends,
   * and the program goes on with whatever the method leaves here.
   */
  gas: number;
  /** Needed by the profiled form of a program. */
  readonly listener?: HookListener;
  /** `position` counts the function imports. An i32 arrives unsigned. `args` is reused. */
  syscall(position: number, args: readonly U64[]): number | void;
  /** An instruction is about to raise the state of a page. */
  chargePage(page: number, from: PageState, to: PageState): void;
  /** The bytes that an earlier execution saved, which replace those of the data segments. They never change. */
  storedPage(page: number): Uint8Array | undefined;
}
