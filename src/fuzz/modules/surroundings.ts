// What the code of every generated module can count on: its imports, globals, segments and addresses.
import { PAGE_SIZE, ValueType, type FunctionType } from '../../wasm/module.js';
import type { Focus } from './plan.js';

export const NUMBER_TYPES = [ValueType.I32, ValueType.I64, ValueType.F32, ValueType.F64] as const;

/** Each with its number of i64 parameters and results. Between them they read, write, see gas, and promise it. */
export const HOST_FUNCTIONS = {
  used_gas: [0, 1],
  value_return: [2, 0],
  input: [1, 0],
  read_register: [2, 0],
  attached_deposit: [1, 0],
  log_utf8: [2, 0],
  storage_write: [5, 1],
  promise_batch_create: [2, 1],
  panic: [0, 0],
} as const;

export const hostNames = Object.keys(HOST_FUNCTIONS) as (keyof typeof HOST_FUNCTIONS)[];

export const hostIndex = (name: keyof typeof HOST_FUNCTIONS): number => hostNames.indexOf(name);

export const enum GlobalIndex {
  /** An i64 into which every observed value is mixed, and which a method returns. */
  Checksum,
  StackPointer,
  /** One for each of `NUMBER_TYPES`. */
  FirstVariable,
}

export const enum Segment {
  Passive,
  Active,
}

/** NEAR's memory, whatever a module declares. */
export const MEMORY_END = 1024 * PAGE_SIZE;
export const STACK_TOP = 16 * PAGE_SIZE;

/** An account id, out of the way of most stores. */
export const TEXT = { address: 700_000, bytes: new TextEncoder().encode('bob.near') };

/** Mostly beside the ends of the 4 KiB pages that the fast path marks as dirty. */
export const USUAL_ADDRESSES = [1024, 0, 4090, 4096, 8188, 12_000, PAGE_SIZE - 6, STACK_TOP, MEMORY_END - 20_000];
const NEAR_THE_END = [4104, 4096, 16, 8, 4, 1, 0, 8 - PAGE_SIZE].map((back) => MEMORY_END - back);
export const EDGE_ADDRESSES = [...NEAR_THE_END, 2 * MEMORY_END - 8, 2 ** 31, -PAGE_SIZE, -8, -1];
/** Further apart than one dirty mark reaches. */
export const STRIDE = 12_288;
export const SMALL_OFFSETS = [0, 0, 0, 1, 2, 4, 8, 12];
export const USUAL_OFFSETS = [0, 0, 0, 1, 4, 8, 16, 100, 4088, 4092, 4096, 8190];
export const EDGE_OFFSETS = [
  19_996,
  PAGE_SIZE,
  MEMORY_END - 1028,
  MEMORY_END,
  2 ** 31,
  2 ** 32 - PAGE_SIZE,
  2 ** 32 - 1,
];

/** The ranges in which those addresses and offsets land, the last two reaching into grown memory. */
export const WRITTEN_RANGES = [
  [0, 10 * PAGE_SIZE],
  [STACK_TOP - 12_288, STACK_TOP + 20_480],
  [MEMORY_END - 24_576, MEMORY_END + 12_288],
  [MEMORY_END + PAGE_SIZE - 12_288, MEMORY_END + PAGE_SIZE + 8192],
] as const;

/** What differs from one generated module to the next. */
export interface Surroundings {
  /** By function index, which is also the function's type index and its place in the table. */
  readonly types: readonly FunctionType[];
  readonly focus: Focus;
  readonly changesInstance: boolean;
  readonly bend: number;
}
