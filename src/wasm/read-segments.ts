import type { ByteReader } from './byte-reader.js';
import type { Features } from './features.js';
import {
  ValueType,
  valueTypeNames,
  type Constant,
  type DataSegment,
  type ElementSegment,
  type Module,
} from './module.js';
import { Op, Prefix } from './opcodes.js';
import { readHeapType, readReferenceType, requireFeature } from './read-types.js';
import { unsupported } from './wasm-error.js';

const MAX_SEGMENT_ELEMENTS = 10_000_000;

/** The bits of an element segment's first field. */
export const enum ElementFlag {
  Inactive = 1,
  /** An active segment names its table; an inactive one is declared rather than passive. */
  Explicit = 2,
  Expressions = 4,
}

export function readConstant(reader: ByteReader, features: Features, module: Module, expected: ValueType): Constant {
  const offset = reader.position;
  const [constant, type] = readConstantInstruction(reader, features, module);
  if (reader.byte() !== Op.End)
    throw unsupported('a constant of several instructions', 'extended constant expressions', offset);
  if (type !== expected) reader.fail(`a constant is ${valueTypeNames[type]}, not ${valueTypeNames[expected]}`, offset);
  return constant;
}

function readConstantInstruction(reader: ByteReader, features: Features, module: Module): [Constant, ValueType] {
  const offset = reader.position;
  const bits = (type: ValueType, length: number): [Constant, ValueType] => [
    { kind: 'bits', type, bytes: reader.take(length) },
    type,
  ];
  switch (reader.byte()) {
    case Op.I32Const:
      return [{ kind: 'i32', value: reader.i32() }, ValueType.I32];
    case Op.I64Const:
      return [{ kind: 'i64', value: reader.i64() }, ValueType.I64];
    case Op.F32Const:
      return bits(ValueType.F32, 4);
    case Op.F64Const:
      return bits(ValueType.F64, 8);
    case Op.RefNull: {
      requireFeature(features, 'reference types', 'ref.null', offset);
      const type = readHeapType(reader, features);
      return [{ kind: 'null', type }, type];
    }
    case Op.RefFunc:
      requireFeature(features, 'reference types', 'ref.func', offset);
      return [{ kind: 'function', index: readFunctionReference(reader, module) }, ValueType.FuncRef];
    case Op.GlobalGet: {
      const index = reader.u32();
      const global = module.spaces.globals[index] ?? reader.fail(`unknown global ${index}`, offset);
      if ('initial' in global)
        throw unsupported("a constant that reads the module's own global", 'garbage collection', offset);
      if (global.mutable) reader.fail('a constant reads a mutable global', offset);
      return [{ kind: 'global', index }, global.type];
    }
    case Prefix.VectorByte:
      if (Prefix.VectorBase + reader.u32() !== Op.V128Const) break;
      requireFeature(features, 'SIMD', 'v128.const', offset);
      return bits(ValueType.V128, 16);
  }
  return reader.fail('a constant is expected', offset);
}

function readFunctionReference(reader: ByteReader, { spaces }: Module): number {
  const offset = reader.position;
  const index = reader.u32();
  if (index >= spaces.functions.length) reader.fail(`unknown function ${index}`, offset);
  spaces.referenced.add(index);
  return index;
}

export function readElementSegment(reader: ByteReader, features: Features, module: Module): ElementSegment {
  const start = reader.position;
  const flags = reader.u32();
  if (flags > 0b111) reader.fail('unknown flags on an element segment', start);

  let mode: ElementSegment['mode'];
  if (flags & ElementFlag.Inactive) {
    requireFeature(features, 'bulk memory', 'an element segment that is not active', start);
    mode = flags & ElementFlag.Explicit ? 'declared' : 'passive';
  } else {
    const explicit = (flags & ElementFlag.Explicit) !== 0;
    const index = explicit ? reader.u32() : 0;
    mode = { index, explicit, offset: readConstant(reader, features, module, ValueType.I32) };
  }

  let type = ValueType.FuncRef;
  if (flags & (ElementFlag.Inactive | ElementFlag.Explicit)) {
    if (flags & ElementFlag.Expressions) type = readReferenceType(reader, features);
    else if (reader.byte() !== 0) reader.fail('unknown kind of element', reader.position - 1);
  }
  if (typeof mode === 'object') {
    const table = module.spaces.tables[mode.index] ?? reader.fail(`unknown table ${mode.index}`, start);
    if (table.element !== type) reader.fail("an element segment's type is not its table's", start);
  }

  if (!(flags & ElementFlag.Expressions)) {
    const indices = reader.list('elements', MAX_SEGMENT_ELEMENTS, () => readFunctionReference(reader, module));
    return { mode, type, items: Uint32Array.from(indices) };
  }
  requireFeature(features, 'reference types', 'an element segment of expressions', start);
  return {
    mode,
    type,
    items: reader.list('elements', MAX_SEGMENT_ELEMENTS, () => readConstant(reader, features, module, type)),
  };
}

export function readDataSegment(reader: ByteReader, features: Features, module: Module): DataSegment {
  const start = reader.position;
  const flags = reader.u32();
  if (flags > 2) reader.fail('unknown flags on a data segment', start);
  if (flags === 1) return { mode: 'passive', bytes: reader.take(reader.u32()) };
  const index = flags === 2 ? reader.u32() : 0;
  if (index >= module.spaces.memories.length) reader.fail(`unknown memory ${index}`, start);
  const offset = readConstant(reader, features, module, ValueType.I32);
  return { mode: { index, offset }, bytes: reader.take(reader.u32()) };
}
