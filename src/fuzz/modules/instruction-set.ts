// The instructions with fixed types that NEAR accepts, taken from the opcode table so that none is forgotten.
import { wasm2Without } from '../../wasm/features.js';
import { Immediate } from '../../wasm/opcode-shapes.js';
import { opcodeTable, type OpcodeInfo } from '../../wasm/opcodes.js';

export const NEAR_FEATURES = wasm2Without('SIMD', 'multi-value', 'externref');

export interface Instruction extends OpcodeInfo {
  readonly opcode: number;
}

export const instructions: readonly Instruction[] = opcodeTable.flatMap((info, opcode) =>
  info && (info.feature === undefined || NEAR_FEATURES.has(info.feature)) ? [{ ...info, opcode }] : [],
);

export const operators = instructions.filter(({ immediate, result }) => immediate === Immediate.None && result);
export const loads = instructions.filter(({ accessSize, result }) => accessSize > 0 && result);
export const stores = instructions.filter(({ accessSize, result }) => accessSize > 0 && !result);

export function opcodeOf(name: string): number {
  return instructions.find((instruction) => instruction.name === name)!.opcode;
}
