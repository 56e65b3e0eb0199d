import type { ByteReader } from './byte-reader.js';
import type { Features } from './features.js';
import { BlockType, type Instructions } from './instructions.js';
import { Immediate } from './opcode-shapes.js';
import { opcodeTable, Prefix, proposalOf, type OpcodeInfo } from './opcodes.js';
import { readHeapType, readValueType, requireFeature } from './read-types.js';
import { Encoding, encodings } from './simple-opcodes.js';
import { unsupported, WasmError } from './wasm-error.js';

const MAX_LABELS = 131_072;
const NAMES_A_MEMORY = 0x40;

/** Appends the rest of a function's body to `code`. Checks encodings and features; types are checked afterwards. */
export function readInstructions(reader: ByteReader, features: Features, typeCount: number, code: Instructions): void {
  const { opcodes, offsets, first, second } = code;
  while ((reader.position = readSimple(reader.bytes, reader.position, reader.end, code)) < reader.end) {
    const at = code.count++;
    const offset = reader.position;
    const byte = reader.bytes[reader.position++]!;
    const number = byte === Prefix.MiscByte || byte === Prefix.VectorByte ? reader.u32() : -1;
    const opcode = number < 0 ? byte : (byte === Prefix.MiscByte ? Prefix.MiscBase : Prefix.VectorBase) + number;
    const info = number > 0xff ? undefined : opcodeTable[opcode];
    if (info === undefined) throw unknownInstruction(byte, number, offset);
    if (info.feature !== undefined) requireFeature(features, info.feature, info.name, offset);
    opcodes[at] = opcode;
    offsets[at] = offset;

    switch (info.immediate) {
      case Immediate.None:
        break;
      case Immediate.Index:
        first[at] = reader.u32();
        break;
      case Immediate.I32:
        first[at] = reader.i32();
        break;
      case Immediate.I64:
        reader.skipI64();
        break;
      case Immediate.Address:
      case Immediate.AddressAndLane:
        second[at] = readAlignment(reader, info);
        first[at] = reader.u32();
        if (info.lanes > 0) readLanes(reader, info, 1);
        break;
      case Immediate.BlockType:
        first[at] = readBlockType(reader, features, typeCount);
        break;
      default:
        readRareImmediates(reader, features, info, code, at);
    }
  }
}

/** Takes instructions whose immediate, if any, has up to four bytes. Returns where it stopped. */
function readSimple(bytes: Uint8Array, position: number, end: number, code: Instructions): number {
  const { opcodes, offsets, first, second } = code;
  let at = code.count;
  // Staying clear of the end spares every other bounds check.
  for (; position < end - 6; at++) {
    const opcode = bytes[position]!;
    const encoding = encodings[opcode]!;
    let next = position + 1;
    if (encoding === Encoding.Other || (encoding >= Encoding.Access && bytes[next++]! > encoding - Encoding.Access))
      break;
    if (encoding !== Encoding.Bare) {
      let value = 0;
      let shift = 0;
      let byte = 0x80;
      for (; byte >= 0x80 && shift < 28; shift += 7) value |= ((byte = bytes[next++]!) & 0x7f) << shift;
      if (byte >= 0x80) break;
      first[at] = encoding === Encoding.Signed ? (value << (32 - shift)) >> (32 - shift) : value;
      if (encoding >= Encoding.Access) second[at] = bytes[position + 1]!;
    }
    opcodes[at] = opcode;
    offsets[at] = position;
    position = next;
  }
  code.count = at;
  return position;
}

function readRareImmediates(
  reader: ByteReader,
  features: Features,
  info: OpcodeInfo,
  code: Instructions,
  at: number,
): void {
  const offset = code.offsets[at]!;
  switch (info.immediate) {
    case Immediate.TwoIndices:
    case Immediate.TypeAndTable:
      code.first[at] = reader.u32();
      if (info.immediate === Immediate.TypeAndTable && reader.peek() !== 0) {
        requireFeature(features, 'reference types', "call_indirect's table index", offset);
      }
      code.second[at] = reader.u32();
      break;
    case Immediate.Labels: {
      const count = reader.count('labels', MAX_LABELS) + 1;
      code.first[at] = code.labels.length;
      code.second[at] = count;
      for (let left = count; left > 0; left--) code.labels.push(reader.u32());
      break;
    }
    case Immediate.SelectType:
      if (reader.u32() !== 1) reader.fail('select must have one result', offset);
      code.first[at] = readValueType(reader, features);
      break;
    case Immediate.HeapType:
      code.first[at] = readHeapType(reader, features);
      break;
    case Immediate.Lane:
      readLanes(reader, info, 1);
      break;
    case Immediate.Memory:
      requireFirstMemory(reader.byte(), info, offset);
      break;
    case Immediate.DataAndMemory:
      code.first[at] = reader.u32();
      requireFirstMemory(reader.u32(), info, offset);
      break;
    case Immediate.TwoMemories:
      requireFirstMemory(reader.u32() + reader.u32(), info, offset);
      break;
    case Immediate.MemoryIndex:
      requireFirstMemory(reader.u32(), info, offset);
      break;
    case Immediate.F32:
      reader.skip(4);
      break;
    case Immediate.F64:
      reader.skip(8);
      break;
    case Immediate.V128:
      if (info.lanes > 0) readLanes(reader, info, 16);
      else reader.skip(16);
  }
}

function unknownInstruction(byte: number, number: number, offset: number): WasmError {
  const what = `instruction 0x${byte.toString(16)}${number < 0 ? '' : ` ${number}`}`;
  const proposal = proposalOf(byte, number);
  return proposal === undefined ? new WasmError(`unknown ${what}`, offset) : unsupported(what, proposal, offset);
}

function requireFirstMemory(index: number, info: OpcodeInfo, offset: number): void {
  if (index !== 0) throw unsupported(`${info.name} with a memory index`, 'multiple memories', offset);
}

function readAlignment(reader: ByteReader, info: OpcodeInfo): number {
  const offset = reader.position;
  const exponent = reader.u32();
  if (exponent > 4 || 1 << exponent > info.accessSize) {
    requireFirstMemory(exponent & NAMES_A_MEMORY, info, offset);
    reader.fail(`${info.name} is aligned to more than its size`, offset);
  }
  return exponent;
}

function readLanes(reader: ByteReader, info: OpcodeInfo, count: number): void {
  for (; count > 0; count--) {
    if (reader.byte() >= info.lanes) reader.fail(`${info.name} names a lane that does not exist`, reader.position - 1);
  }
}

function readBlockType(reader: ByteReader, features: Features, typeCount: number): number {
  const offset = reader.position;
  const byte = reader.peek();
  if (byte === BlockType.Empty) return reader.byte();
  if (byte > BlockType.Empty && byte < 0x80) return readValueType(reader, features);
  requireFeature(features, 'multi-value', 'a block typed by index', offset);
  const index = reader.i32();
  if (index < 0 || index >= typeCount) reader.fail(`unknown type ${index}`, offset);
  return BlockType.FirstIndex + index;
}
