/*
 * Nine instructions in ten are of a few simple kinds. Reading, validating and sizing each take runs of those in a
 * small loop over the tables here, and leave anything else, errors included, to their general code. A contract is
 * usually prepared before V8 has optimised the preparing, and a loop with no calls is several times quicker then.
 */
import { Immediate } from './opcode-shapes.js';
import { opcodeTable, type OpcodeInfo } from './opcodes.js';

/** Fields of a packed signature, besides a byte for each parameter's type and one for the result's. */
export const enum Packed {
  Arity = 0b11,
  Present = 0b100,
  Accesses = 0b1000,
  Arithmetic = 0b1_0000,
}

/** Where a packed signature keeps each type. */
export const enum TypeShift {
  First = 8,
  Second = 16,
  Result = 24,
}

const withoutIndices = [Immediate.None, Immediate.Address, Immediate.I32, Immediate.I64, Immediate.F32, Immediate.F64];

function pack({
  params,
  result = 0,
  immediate,
  accessSize,
  isArithmetic,
}: Omit<OpcodeInfo, 'result'> & { result?: number }): number {
  if (params === undefined || params.length > 2 || !withoutIndices.includes(immediate)) return 0;
  const flags = Packed.Present | (accessSize > 0 ? Packed.Accesses : 0) | (isArithmetic ? Packed.Arithmetic : 0);
  const [first = 0, second = 0] = params;
  return (
    params.length | flags | (first << TypeShift.First) | (second << TypeShift.Second) | (result << TypeShift.Result)
  );
}

/** By opcode, for each instruction whose types are fixed and that names nothing but the memory. Otherwise 0. */
export const packedSignatures = Int32Array.from(opcodeTable, (info) => (info ? pack(info) : 0));

export const enum Encoding {
  Other,
  Bare,
  Unsigned,
  Signed,
  /** An alignment and an offset. The largest alignment allowed is added to this. */
  Access,
}

function encodingOf({ immediate, accessSize }: OpcodeInfo): number {
  if (immediate === Immediate.Address) return Encoding.Access + Math.log2(accessSize);
  if (immediate === Immediate.None) return Encoding.Bare;
  return immediate === Immediate.Index
    ? Encoding.Unsigned
    : immediate === Immediate.I32
      ? Encoding.Signed
      : Encoding.Other;
}

/** By first byte, for the instructions that need no feature. */
export const encodings = Uint8Array.from(opcodeTable.slice(0, 256), (info) =>
  info && !info.feature ? encodingOf(info) : Encoding.Other,
);
