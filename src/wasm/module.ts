import type { Instructions } from './instructions.js';

export const PAGE_SIZE = 65_536;

export const enum ValueType {
  I32 = 0x7f,
  I64 = 0x7e,
  F32 = 0x7d,
  F64 = 0x7c,
  V128 = 0x7b,
  FuncRef = 0x70,
  ExternRef = 0x6f,
}

export const valueTypeNames = {
  [ValueType.I32]: 'i32',
  [ValueType.I64]: 'i64',
  [ValueType.F32]: 'f32',
  [ValueType.F64]: 'f64',
  [ValueType.V128]: 'v128',
  [ValueType.FuncRef]: 'funcref',
  [ValueType.ExternRef]: 'externref',
} as const;

export function isFloat(type: ValueType | undefined): boolean {
  return type === ValueType.F32 || type === ValueType.F64;
}

export const enum SectionId {
  Custom,
  Type,
  Import,
  Function,
  Table,
  Memory,
  Global,
  Export,
  Start,
  Element,
  Code,
  Data,
  DataCount,
  Tag,
}

/** In the order of their codes in the binary format. */
export const externalKinds = ['function', 'table', 'memory', 'global'] as const;

export type ExternalKind = (typeof externalKinds)[number];

export interface FunctionType {
  readonly params: readonly ValueType[];
  readonly results: readonly ValueType[];
}

export interface Limits {
  readonly initial: number;
  readonly maximum: number | undefined;
}

export interface TableType extends Limits {
  readonly element: ValueType;
}

export interface GlobalType {
  readonly type: ValueType;
  readonly mutable: boolean;
}

/** In WebAssembly 2.0 a constant expression is a single instruction. */
export type Constant =
  | { readonly kind: 'i32'; readonly value: number }
  | { readonly kind: 'i64'; readonly value: bigint }
  | { readonly kind: 'bits'; readonly type: ValueType; readonly bytes: Uint8Array }
  | { readonly kind: 'null'; readonly type: ValueType }
  | { readonly kind: 'function' | 'global'; readonly index: number };

export interface Global extends GlobalType {
  readonly initial: Constant;
}

export type Import = { readonly module: string; readonly name: string } & (
  | { readonly kind: 'function'; readonly typeIndex: number }
  | { readonly kind: 'table'; readonly type: TableType }
  | { readonly kind: 'memory'; readonly type: Limits }
  | { readonly kind: 'global'; readonly type: GlobalType }
);

export interface Export {
  readonly name: string;
  readonly kind: ExternalKind;
  readonly index: number;
}

/** Where an active segment goes: the index of a table or memory, and the offset in it. */
export interface Placement {
  readonly index: number;
  readonly offset: Constant;
  /** The module wrote the index out. Index 0 may go without saying, which takes fewer bytes. */
  readonly explicit?: boolean;
}

export interface ElementSegment {
  readonly mode: Placement | 'passive' | 'declared';
  readonly type: ValueType;
  /** Function indices or expressions, as the module wrote them. */
  readonly items: Uint32Array | readonly Constant[];
}

export interface DataSegment {
  readonly mode: Placement | 'passive';
  readonly bytes: Uint8Array;
}

export interface CustomSection {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface LocalGroup {
  readonly count: number;
  readonly type: ValueType;
}

/** Everything but the code. Tables, memories and globals are those that the module defines itself. */
export interface Declarations {
  types: FunctionType[];
  imports: Import[];
  /** The type index of each defined function. */
  functions: number[];
  tables: TableType[];
  memories: Limits[];
  globals: Global[];
  exports: Export[];
  start: number | undefined;
  elements: ElementSegment[];
  hasDataCount: boolean;
  data: DataSegment[];
  customSections: CustomSection[];
}

/** What each index refers to, imports first. */
export interface IndexSpaces {
  readonly functions: FunctionType[];
  readonly tables: TableType[];
  readonly memories: Limits[];
  readonly globals: GlobalType[];
  /** The functions that `ref.func` may name. */
  readonly referenced: Set<number>;
  dataCount: number | undefined;
}

export interface Body {
  /** The function's index, counting imports. */
  readonly index: number;
  readonly type: FunctionType;
  readonly locals: readonly LocalGroup[];
  /** Parameters and declared locals together. */
  readonly localCount: number;
  /** The body's place in the module's `code`: its first instruction and its closing `end`. */
  readonly first: number;
  readonly last: number;
}

/** A module that has been read and found valid. */
export interface Module extends Declarations {
  readonly bytes: Uint8Array;
  readonly spaces: IndexSpaces;
  /** The length of each known section's content. */
  readonly sectionSizes: Map<SectionId, number>;
  readonly bodies: Body[];
  code: Instructions;
  /** The most operands that any function holds at once. */
  peakOperands: number;
}

export function describeType({ params, results }: FunctionType): string {
  const list = (types: readonly ValueType[]): string => types.map((type) => valueTypeNames[type]).join(', ');
  return `(${list(params)}) -> (${list(results)})`;
}

export function sameTypes(a: readonly ValueType[], b: readonly ValueType[]): boolean {
  return a.length === b.length && a.every((type, position) => type === b[position]);
}

/** The type of each parameter and local, by index. Reuses `buffer` if it is large enough. */
export function listLocalTypes({ type, locals, localCount }: Body, buffer: Uint8Array): Uint8Array {
  const types = localCount > buffer.length ? new Uint8Array(2 * localCount) : buffer;
  types.set(type.params);
  let next = type.params.length;
  for (const group of locals) types.fill(group.type, next, (next += group.count));
  return types;
}
