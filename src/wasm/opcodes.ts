import type { Feature, LaterProposal } from './features.js';
import { isFloat, ValueType } from './module.js';
import {
  arithmetic,
  constant,
  convert,
  Immediate,
  load,
  special,
  store,
  typed,
  type OpcodeRun,
  type Shape,
} from './opcode-shapes.js';
import { vectorOpcodes } from './vector-opcodes.js';

/** An opcode here is one number: the byte itself, or one of these bases plus the number that follows a prefix. */
export const enum Prefix {
  MiscByte = 0xfc,
  MiscBase = 0x100,
  VectorByte = 0xfd,
  VectorBase = 0x200,
  End = 0x300,
}

/** The opcodes that passes single out or emit. */
export const enum Op {
  Unreachable = 0x00,
  Block = 0x02,
  Loop = 0x03,
  If = 0x04,
  Else = 0x05,
  End = 0x0b,
  Br = 0x0c,
  BrIf = 0x0d,
  BrTable = 0x0e,
  Return = 0x0f,
  Call = 0x10,
  CallIndirect = 0x11,
  ReturnCall = 0x12,
  ReturnCallIndirect = 0x13,
  Drop = 0x1a,
  Select = 0x1b,
  SelectTyped = 0x1c,
  LocalGet = 0x20,
  LocalSet = 0x21,
  LocalTee = 0x22,
  GlobalGet = 0x23,
  GlobalSet = 0x24,
  TableGet = 0x25,
  TableSet = 0x26,
  I32Load = 0x28,
  I64Load = 0x29,
  F64Load = 0x2b,
  I32Load8U = 0x2d,
  I32Store = 0x36,
  I64Store = 0x37,
  F64Store = 0x39,
  I32Store8 = 0x3a,
  MemorySize = 0x3f,
  MemoryGrow = 0x40,
  I32Const = 0x41,
  I64Const = 0x42,
  F32Const = 0x43,
  F64Const = 0x44,
  I32Eqz = 0x45,
  I32Eq = 0x46,
  I32LtS = 0x48,
  I32LtU = 0x49,
  I32GtU = 0x4b,
  I32LeU = 0x4d,
  I32GeU = 0x4f,
  I64Eqz = 0x50,
  I64LtS = 0x53,
  I64LtU = 0x54,
  I64GtU = 0x56,
  F32Ne = 0x5c,
  F64Ne = 0x62,
  I32Add = 0x6a,
  I32Sub = 0x6b,
  I32Mul = 0x6c,
  I32And = 0x71,
  I32Or = 0x72,
  I32Xor = 0x73,
  I32Shl = 0x74,
  I32ShrU = 0x76,
  I32RotR = 0x78,
  I64Add = 0x7c,
  I64Sub = 0x7d,
  I64Mul = 0x7e,
  I64Or = 0x84,
  I64ShrU = 0x88,
  I32WrapI64 = 0xa7,
  I64ExtendI32U = 0xad,
  I64TruncF64S = 0xb0,
  F64ConvertI64S = 0xb9,
  I32ReinterpretF32 = 0xbc,
  I64ReinterpretF64 = 0xbd,
  F32ReinterpretI32 = 0xbe,
  F64ReinterpretI64 = 0xbf,
  RefNull = 0xd0,
  RefIsNull = 0xd1,
  RefFunc = 0xd2,
  MemoryInit = 0x108,
  DataDrop = 0x109,
  MemoryCopy = 0x10a,
  MemoryFill = 0x10b,
  TableInit = 0x10c,
  ElemDrop = 0x10d,
  TableCopy = 0x10e,
  TableGrow = 0x10f,
  TableSize = 0x110,
  TableFill = 0x111,
  V128Const = 0x20c,
}

export interface OpcodeInfo extends Shape {
  /** As the text format spells it. */
  readonly name: string;
}

const I32 = ValueType.I32,
  I64 = ValueType.I64,
  F32 = ValueType.F32,
  F64 = ValueType.F64;

const compare = (type: ValueType): Partial<Shape> => typed(Immediate.None, [type, type], I32);
const divide = (type: ValueType): Partial<Shape> => ({ ...arithmetic(type, type), trap: 'arithmetic' });
const truncate = (from: ValueType, to: ValueType): Partial<Shape> => ({ ...convert(from, to), trap: 'arithmetic' });
const float = (shape: Partial<Shape>): Partial<Shape> => ({ ...shape, computesFloat: true });
const bulk = (immediate: Immediate): Partial<Shape> => ({
  ...typed(immediate, [I32, I32, I32]),
  isBulk: true,
  trap: 'bounds',
});

const coreOpcodes: readonly OpcodeRun[] = [
  [0x00, special(), '', 'unreachable'],
  [0x01, typed(Immediate.None, []), '', 'nop'],
  [0x02, special(Immediate.BlockType), '', 'block loop if'],
  [0x05, special(), '', 'else'],
  [0x0b, special(), '', 'end'],
  [0x0c, special(Immediate.Index), '', 'br br_if'],
  [0x0e, special(Immediate.Labels), '', 'br_table'],
  [0x0f, special(), '', 'return'],
  [0x10, special(Immediate.Index), '', 'call'],
  [0x11, special(Immediate.TypeAndTable), '', 'call_indirect'],
  [0x1a, special(), '', 'drop select'],
  [0x20, special(Immediate.Index), 'local.', 'get set tee'],
  [0x23, special(Immediate.Index), 'global.', 'get set'],
  [0x28, load(I32, 4), 'i32.', 'load'],
  [0x29, load(I64, 8), 'i64.', 'load'],
  [0x2a, load(F32, 4), 'f32.', 'load'],
  [0x2b, load(F64, 8), 'f64.', 'load'],
  [0x2c, load(I32, 1), 'i32.', 'load8_s load8_u'],
  [0x2e, load(I32, 2), 'i32.', 'load16_s load16_u'],
  [0x30, load(I64, 1), 'i64.', 'load8_s load8_u'],
  [0x32, load(I64, 2), 'i64.', 'load16_s load16_u'],
  [0x34, load(I64, 4), 'i64.', 'load32_s load32_u'],
  [0x36, store(I32, 4), 'i32.', 'store'],
  [0x37, store(I64, 8), 'i64.', 'store'],
  [0x38, store(F32, 4), 'f32.', 'store'],
  [0x39, store(F64, 8), 'f64.', 'store'],
  [0x3a, store(I32, 1), 'i32.', 'store8'],
  [0x3b, store(I32, 2), 'i32.', 'store16'],
  [0x3c, store(I64, 1), 'i64.', 'store8'],
  [0x3d, store(I64, 2), 'i64.', 'store16'],
  [0x3e, store(I64, 4), 'i64.', 'store32'],
  [0x3f, typed(Immediate.Memory, [], I32), 'memory.', 'size'],
  [0x40, { ...arithmetic(I32), immediate: Immediate.Memory, isBulk: true }, 'memory.', 'grow'],
  [0x41, constant(I32, Immediate.I32), 'i32.', 'const'],
  [0x42, constant(I64, Immediate.I64), 'i64.', 'const'],
  [0x43, constant(F32, Immediate.F32), 'f32.', 'const'],
  [0x44, constant(F64, Immediate.F64), 'f64.', 'const'],
  [0x45, convert(I32, I32), 'i32.', 'eqz'],
  [0x46, compare(I32), 'i32.', 'eq ne lt_s lt_u gt_s gt_u le_s le_u ge_s ge_u'],
  [0x50, convert(I64, I32), 'i64.', 'eqz'],
  [0x51, compare(I64), 'i64.', 'eq ne lt_s lt_u gt_s gt_u le_s le_u ge_s ge_u'],
  [0x5b, compare(F32), 'f32.', 'eq ne lt gt le ge'],
  [0x61, compare(F64), 'f64.', 'eq ne lt gt le ge'],
  [0x67, arithmetic(I32), 'i32.', 'clz ctz popcnt'],
  [0x6a, arithmetic(I32, I32), 'i32.', 'add sub mul'],
  [0x6d, divide(I32), 'i32.', 'div_s div_u rem_s rem_u'],
  [0x71, arithmetic(I32, I32), 'i32.', 'and or xor shl shr_s shr_u rotl rotr'],
  [0x79, arithmetic(I64), 'i64.', 'clz ctz popcnt'],
  [0x7c, arithmetic(I64, I64), 'i64.', 'add sub mul'],
  [0x7f, divide(I64), 'i64.', 'div_s div_u rem_s rem_u'],
  [0x83, arithmetic(I64, I64), 'i64.', 'and or xor shl shr_s shr_u rotl rotr'],
  [0x8b, arithmetic(F32), 'f32.', 'abs neg'],
  [0x8d, float(arithmetic(F32)), 'f32.', 'ceil floor trunc nearest sqrt'],
  [0x92, float(arithmetic(F32, F32)), 'f32.', 'add sub mul div min max'],
  [0x98, arithmetic(F32, F32), 'f32.', 'copysign'],
  [0x99, arithmetic(F64), 'f64.', 'abs neg'],
  [0x9b, float(arithmetic(F64)), 'f64.', 'ceil floor trunc nearest sqrt'],
  [0xa0, float(arithmetic(F64, F64)), 'f64.', 'add sub mul div min max'],
  [0xa6, arithmetic(F64, F64), 'f64.', 'copysign'],
  [0xa7, convert(I64, I32), 'i32.', 'wrap_i64'],
  [0xa8, truncate(F32, I32), 'i32.', 'trunc_f32_s trunc_f32_u'],
  [0xaa, truncate(F64, I32), 'i32.', 'trunc_f64_s trunc_f64_u'],
  [0xac, convert(I32, I64), 'i64.', 'extend_i32_s extend_i32_u'],
  [0xae, truncate(F32, I64), 'i64.', 'trunc_f32_s trunc_f32_u'],
  [0xb0, truncate(F64, I64), 'i64.', 'trunc_f64_s trunc_f64_u'],
  [0xb2, convert(I32, F32), 'f32.', 'convert_i32_s convert_i32_u'],
  [0xb4, convert(I64, F32), 'f32.', 'convert_i64_s convert_i64_u'],
  [0xb6, float(convert(F64, F32)), 'f32.', 'demote_f64'],
  [0xb7, convert(I32, F64), 'f64.', 'convert_i32_s convert_i32_u'],
  [0xb9, convert(I64, F64), 'f64.', 'convert_i64_s convert_i64_u'],
  [0xbb, float(convert(F32, F64)), 'f64.', 'promote_f32'],
  [0xbc, convert(F32, I32), 'i32.', 'reinterpret_f32'],
  [0xbd, convert(F64, I64), 'i64.', 'reinterpret_f64'],
  [0xbe, convert(I32, F32), 'f32.', 'reinterpret_i32'],
  [0xbf, convert(I64, F64), 'f64.', 'reinterpret_i64'],
];

const signExtensionOpcodes: readonly OpcodeRun[] = [
  [0xc0, convert(I32, I32), 'i32.', 'extend8_s extend16_s'],
  [0xc2, convert(I64, I64), 'i64.', 'extend8_s extend16_s extend32_s'],
];

const saturatingOpcodes: readonly OpcodeRun[] = [
  [0x100, convert(F32, I32), 'i32.', 'trunc_sat_f32_s trunc_sat_f32_u'],
  [0x102, convert(F64, I32), 'i32.', 'trunc_sat_f64_s trunc_sat_f64_u'],
  [0x104, convert(F32, I64), 'i64.', 'trunc_sat_f32_s trunc_sat_f32_u'],
  [0x106, convert(F64, I64), 'i64.', 'trunc_sat_f64_s trunc_sat_f64_u'],
];

const bulkOpcodes: readonly OpcodeRun[] = [
  [0x108, bulk(Immediate.DataAndMemory), 'memory.', 'init'],
  [0x109, typed(Immediate.Index, []), 'data.', 'drop'],
  [0x10a, bulk(Immediate.TwoMemories), 'memory.', 'copy'],
  [0x10b, bulk(Immediate.MemoryIndex), 'memory.', 'fill'],
  [0x10c, bulk(Immediate.TwoIndices), 'table.', 'init'],
  [0x10d, typed(Immediate.Index, []), 'elem.', 'drop'],
  [0x10e, bulk(Immediate.TwoIndices), 'table.', 'copy'],
];

const referenceOpcodes: readonly OpcodeRun[] = [
  [0x1c, special(Immediate.SelectType), '', 'select'],
  [0x25, { ...special(Immediate.Index), trap: 'bounds' }, 'table.', 'get set'],
  [0xd0, special(Immediate.HeapType), 'ref.', 'null'],
  [0xd1, special(), 'ref.', 'is_null'],
  [0xd2, constant(ValueType.FuncRef, Immediate.Index), 'ref.', 'func'],
  [0x10f, { ...special(Immediate.Index), isBulk: true }, 'table.', 'grow'],
  [0x110, constant(I32, Immediate.Index), 'table.', 'size'],
  [0x111, { ...special(Immediate.Index), isBulk: true, trap: 'bounds' }, 'table.', 'fill'],
];

const tailCallOpcodes: readonly OpcodeRun[] = [
  [0x12, special(Immediate.Index), '', 'return_call'],
  [0x13, special(Immediate.TypeAndTable), '', 'return_call_indirect'],
];

function buildTable(groups: [Feature | undefined, readonly OpcodeRun[]][]): (OpcodeInfo | undefined)[] {
  const table = Array.from<OpcodeInfo | undefined>({ length: Prefix.End });
  for (const [feature, runs] of groups) {
    for (const [first, shape, prefix, names] of runs) {
      const usesFloats = isFloat(shape.result) || shape.params?.some(isFloat);
      names.split(' ').forEach((name, position) => {
        // Every field is spelt out so that all rows share one hidden class.
        table[first + position] = {
          name: prefix + name,
          feature: feature ?? (usesFloats ? 'floats' : undefined),
          immediate: shape.immediate ?? Immediate.None,
          params: shape.params,
          result: shape.result,
          isArithmetic: shape.isArithmetic ?? false,
          computesFloat: shape.computesFloat ?? false,
          trap: shape.trap,
          isBulk: shape.isBulk ?? false,
          accessSize: shape.accessSize ?? 0,
          lanes: shape.lanes ?? 0,
        };
      });
    }
  }
  return table;
}

/** Every instruction that can be read, by opcode. */
export const opcodeTable: readonly (OpcodeInfo | undefined)[] = buildTable([
  [undefined, coreOpcodes],
  ['sign extension', signExtensionOpcodes],
  ['saturating float-to-int', saturatingOpcodes],
  ['bulk memory', bulkOpcodes],
  ['reference types', referenceOpcodes],
  ['SIMD', vectorOpcodes],
  ['tail calls', tailCallOpcodes],
]);

/** The proposal that an opcode outside the table belongs to. `number` is what follows a prefix byte. */
export function proposalOf(byte: number, number: number): LaterProposal | undefined {
  if ((byte >= 0x06 && byte <= 0x0a) || byte === 0x18 || byte === 0x19 || byte === 0x1f) return 'exception handling';
  if (byte === 0x14 || byte === 0x15 || (byte >= 0xd4 && byte <= 0xd6)) return 'typed function references';
  if (byte === 0xd3 || byte === 0xfb) return 'garbage collection';
  if (byte >= 0xe0 && byte <= 0xe5) return 'stack switching';
  if (byte === 0xfe) return 'threads';
  if (byte === Prefix.MiscByte && number === 0x12) return 'memory control';
  if (byte === Prefix.MiscByte && number >= 0x13 && number <= 0x16) return 'wide arithmetic';
  if (byte === Prefix.VectorByte && number >= 0x100 && number <= 0x113) return 'relaxed SIMD';
  return undefined;
}
