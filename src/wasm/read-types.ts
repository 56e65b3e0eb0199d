import type { ByteReader } from './byte-reader.js';
import type { Feature, Features, LaterProposal } from './features.js';
import { isFloat, ValueType, type FunctionType, type GlobalType, type Limits, type TableType } from './module.js';
import { unsupported } from './wasm-error.js';

const MAX_PARAMS = 1000;
const MAX_RESULTS = 1000;
const MAX_PAGES = 65_536;
const MAX_TYPE_INDEX = 2 ** 20 - 1;

const FUNCTION_FORM = 0x60;
const NULLABLE_REFERENCE = 0x63;
const NON_NULL_REFERENCE = 0x64;
const SHARED = 0x65;
const FINAL_SUBTYPE = 0x4f;

export function requireFeature(features: Features, feature: Feature, what: string, offset: number): void {
  if (!features.has(feature)) throw unsupported(what, feature, offset);
}

function proposalOfHeapType(code: number): LaterProposal | undefined {
  if (code === 0x69 || code === 0x74) return 'exception handling';
  if (code === 0x68 || code === 0x75) return 'stack switching';
  return code >= 0x6a && code <= 0x73 ? 'garbage collection' : undefined;
}

/** A type that is well formed but refused is read to its end first, so that the caller can read on. */
export function readHeapType(reader: ByteReader, features: Features): ValueType {
  const offset = reader.position;
  if (reader.peek() < 0x40 || reader.peek() >= 0x80) {
    const index = reader.i32();
    if (index < 0 || index > MAX_TYPE_INDEX) reader.fail(`unknown type ${index}`, offset);
    throw unsupported(`a reference to type ${index}`, 'typed function references', offset);
  }
  const shared = reader.accept(SHARED);
  const code = reader.byte();
  const proposal = proposalOfHeapType(code) ?? reader.fail(`unknown type 0x${code.toString(16)}`, offset);
  if (shared) throw unsupported('a shared reference', 'threads', offset);
  if (code === ValueType.FuncRef) return code;
  if (code !== ValueType.ExternRef) throw unsupported(`the type 0x${code.toString(16)}`, proposal, offset);
  requireFeature(features, 'reference types', 'externref', offset);
  requireFeature(features, 'externref', 'a reference to a host value', offset);
  return code;
}

export function readReferenceType(reader: ByteReader, features: Features): ValueType {
  const offset = reader.position;
  // `(ref null func)` is a longer spelling of `funcref`, which wasmparser takes without any later proposal.
  const nullable = reader.accept(NULLABLE_REFERENCE) || !reader.accept(NON_NULL_REFERENCE);
  const type = readHeapType(reader, features);
  if (!nullable) throw unsupported('a reference that cannot be null', 'typed function references', offset);
  return type;
}

export function readValueType(reader: ByteReader, features: Features): ValueType {
  const offset = reader.position;
  const code = reader.peek();
  if (code >= ValueType.V128 && code <= ValueType.I32) {
    reader.skip(1);
    if (code === ValueType.V128) requireFeature(features, 'SIMD', 'v128', offset);
    else if (isFloat(code)) requireFeature(features, 'floats', 'a float value', offset);
    return code;
  }
  const type = readReferenceType(reader, features);
  requireFeature(features, 'reference types', 'a reference value', offset);
  return type;
}

export function readFunctionType(reader: ByteReader, features: Features): FunctionType {
  const offset = reader.position;
  // `(sub final (func))` is a longer spelling of `(func)`, which wasmparser takes without any later proposal.
  if (reader.accept(FINAL_SUBTYPE) && reader.u32() > 0) throw unsupported('a subtype', 'garbage collection', offset);
  const form = reader.byte();
  if (form !== FUNCTION_FORM) {
    if ([0x4e, 0x50, 0x5e, 0x5f].includes(form)) throw unsupported('a type definition', 'garbage collection', offset);
    reader.fail(`unknown form of type 0x${form.toString(16)}`, offset);
  }
  const params = reader.list('parameters', MAX_PARAMS, () => readValueType(reader, features));
  const results = reader.list('results', MAX_RESULTS, () => readValueType(reader, features));
  if (results.length > 1) requireFeature(features, 'multi-value', 'a type with several results', offset);
  return { params, results };
}

function readLimits(reader: ByteReader, what: 'table' | 'memory'): Limits {
  const offset = reader.position;
  const flags = reader.byte();
  if (flags > 0b1111) reader.fail(`unknown flags on a ${what}`, offset);
  if (flags & 0b0010) throw unsupported(`a shared ${what}`, 'threads', offset);
  if (flags & 0b0100) throw unsupported(`a 64-bit ${what}`, 'memory64', offset);
  if (flags & 0b1000) throw unsupported(`a ${what} with a page size`, 'custom page sizes', offset);
  const initial = reader.u32();
  const maximum = flags & 1 ? reader.u32() : undefined;
  if (maximum !== undefined && initial > maximum) reader.fail(`a ${what}'s minimum is above its maximum`, offset);
  return { initial, maximum };
}

export function readMemoryType(reader: ByteReader): Limits {
  const offset = reader.position;
  const limits = readLimits(reader, 'memory');
  if ((limits.maximum ?? limits.initial) > MAX_PAGES) reader.fail('a memory is larger than 4 GiB', offset);
  return limits;
}

export function readTableType(reader: ByteReader, features: Features): TableType {
  if (reader.peek() === 0x40)
    throw unsupported('a table with an initial value', 'typed function references', reader.position);
  return { element: readReferenceType(reader, features), ...readLimits(reader, 'table') };
}

export function readGlobalType(reader: ByteReader, features: Features): GlobalType {
  const type = readValueType(reader, features);
  const flags = reader.byte();
  if (flags > 0b11) reader.fail('unknown flags on a global', reader.position - 1);
  if (flags & 0b10) throw unsupported('a shared global', 'threads', reader.position - 1);
  return { type, mutable: flags === 1 };
}
