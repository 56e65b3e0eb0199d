import type { Feature } from './features.js';
import { ValueType } from './module.js';

/** What follows an opcode in the binary format. */
export const enum Immediate {
  None,
  Index,
  TwoIndices,
  BlockType,
  Labels,
  TypeAndTable,
  SelectType,
  HeapType,
  Address,
  AddressAndLane,
  Lane,
  Memory,
  DataAndMemory,
  MemoryIndex,
  TwoMemories,
  I32,
  I64,
  F32,
  F64,
  V128,
}

/** All that passes need to know of an instruction, other than its name and number. */
export interface Shape {
  readonly immediate: Immediate;
  /** Undefined where the types depend on the immediates or on the operands. */
  readonly params: readonly ValueType[] | undefined;
  readonly result: ValueType | undefined;
  /** The specification's unary, binary and ternary operators, whose result has their first operand's type. */
  readonly isArithmetic: boolean;
  /** A float operation whose NaN results differ between processors. */
  readonly computesFloat: boolean;
  readonly trap: 'bounds' | 'arithmetic' | undefined;
  /** Its last operand says how much work it does. */
  readonly isBulk: boolean;
  /** The bytes that a load or store touches. */
  readonly accessSize: number;
  readonly lanes: number;
  readonly feature: Feature | undefined;
}

/** Consecutive opcodes of one shape: the first opcode, a prefix for all the names, and the names. */
export type OpcodeRun = readonly [first: number, shape: Partial<Shape>, prefix: string, names: string];

export const special = (immediate = Immediate.None): Partial<Shape> => ({ immediate });

export const typed = (immediate: Immediate, params: ValueType[], result?: ValueType): Partial<Shape> => ({
  immediate,
  params,
  result,
});

export const constant = (type: ValueType, immediate: Immediate): Partial<Shape> => typed(immediate, [], type);

export const convert = (from: ValueType, to: ValueType): Partial<Shape> => typed(Immediate.None, [from], to);

export const arithmetic = (...params: ValueType[]): Partial<Shape> => ({
  params,
  result: params[0],
  isArithmetic: true,
});

export const load = (type: ValueType, accessSize: number): Partial<Shape> => ({
  ...typed(Immediate.Address, [ValueType.I32], type),
  accessSize,
  trap: 'bounds',
});

export const store = (type: ValueType, accessSize: number): Partial<Shape> => ({
  ...typed(Immediate.Address, [ValueType.I32, type]),
  accessSize,
  trap: 'bounds',
});
