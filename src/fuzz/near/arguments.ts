// An argument from its parameter's meaning alone: a sound one, or one that is bent to an edge.
import type { Schedule } from '../../costs/schedule.js';
import type { Meaning } from '../../logic/host-function.js';
import { U64_MAX, u64FromBits, type U64 } from '../../support/u64.js';
import type { Dice } from './dice.js';
import { PAGE_SIZE } from './direct.js';
import * as sample from './samples.js';
import { Address, isData, type Operand } from './script.js';

export interface Scene {
  readonly dice: Dice;
  readonly edges: Edges;
  /** Those that earlier steps of the call have been given to write. */
  readonly registers: readonly U64[];
}

/** The numbers at which a schedule's behaviour changes. */
export class Edges {
  readonly memorySize: number;
  readonly smallLengths: number[];
  /** Slow to try, so tried seldom. */
  readonly largeLengths: number[];
  readonly counts: number[];
  readonly logLength: number;
  /** Lengths at which a fee by the byte passes 2^64. */
  readonly overflows: U64[];

  constructor({ limits, hostCosts }: Schedule) {
    const matching = (pattern: RegExp): number[] => [
      ...new Set(Object.entries(limits).flatMap(([name, limit]) => (pattern.test(name) && limit ? Number(limit) : []))),
    ];
    this.memorySize = limits.initial_memory_pages * PAGE_SIZE;
    // A storage value of more than 4,000 bytes costs more to read.
    const lengths = [4000, ...matching(/length|payload|contract_size$|bytes_method/)];
    this.smallLengths = lengths.filter((length) => length <= PAGE_SIZE);
    this.largeLengths = lengths.filter((length) => length > PAGE_SIZE && length < this.memorySize);
    this.counts = matching(/number_(logs|registers|input)|promises_per/).filter((count) => count <= 2048);
    this.logLength = Math.min(limits.max_total_log_length, PAGE_SIZE);
    this.overflows = Object.entries(hostCosts)
      .filter(([name, { gas }]) => name.endsWith('_byte') && gas > 0)
      .map(([, { gas }]) => u64FromBits(U64_MAX / BigInt(gas)));
  }
}

export const span = (bytes: Uint8Array): Operand[] => [bytes.length, { bytes }];

export function soundArgument(meaning: Meaning, { dice, registers }: Scene): Operand[] {
  const text = (bytes: Uint8Array): Operand[] => (dice.oneIn(4) ? [U64_MAX, { bytes }] : span(bytes));
  switch (meaning) {
    case 'bytes':
      if (registers.length > 0 && dice.oneIn(5)) return [U64_MAX, dice.pick(registers)];
      return span(dice.oneIn(4) ? dice.bytes(dice.below(40)) : dice.pick(dice.oneIn(2) ? sample.KEYS : sample.TEXTS));
    case 'accountId':
      return span(dice.pick(sample.ACCOUNTS));
    case 'publicKey':
      return span(dice.oneIn(20) ? sample.ML_DSA_KEY : dice.pick(sample.PUBLIC_KEYS));
    case 'utf8':
      return text(dice.pick(sample.TEXTS));
    case 'utf16':
      return text(dice.pick(sample.UTF16_TEXTS));
    case 'register':
      return [dice.pick(sample.REGISTERS)];
    case 'promise':
      return [{ made: 'promise', back: dice.oneIn(2) ? 0 : dice.below(4) }];
    case 'amount':
      return [{ bytes: dice.pick(sample.AMOUNTS) }];
    case 'amountOut':
    case 'pointer':
      return [Address.output + 32 * dice.below(7)];
    case 'pointer32':
      return [{ bytes: dice.pick(sample.PREFIXED_TEXTS), offset: 4 }];
    case 'gas':
      return [dice.pick([0, 1, 1e12, 5e12, 2e13])];
    case 'u64':
    case 'u32':
      return [dice.below(4)];
  }
}

export function bentArgument(meaning: Meaning, sound: readonly Operand[], scene: Scene): Operand[] {
  const { dice, edges } = scene;
  switch (meaning) {
    case 'bytes':
    case 'accountId':
    case 'publicKey':
    case 'utf8':
    case 'utf16':
      return bentSpan(meaning, sound, scene);
    case 'amount':
      return [dice.oneIn(3) ? bentPointer(16, scene) : { bytes: dice.pick(sample.EDGE_AMOUNTS) }];
    case 'amountOut':
      return [bentPointer(16, scene)];
    case 'pointer':
      return [bentPointer(dice.pick([0, 1, 8, 16, 32]), scene)];
    case 'pointer32':
      if (dice.oneIn(2)) return [dice.oneIn(2) ? dice.pick(sample.EDGES_32) : edges.memorySize + dice.below(6)];
      return [
        { bytes: sample.withLength(dice.oneIn(4) ? longText(scene) : dice.pick(sample.MALFORMED.utf16)), offset: 4 },
      ];
    case 'u32':
      return [dice.pick(sample.EDGES_32)];
    case 'gas':
      return [dice.oneIn(2) ? dice.pick([25e13, 299e12, 300e12, 1e15]) : dice.pick(sample.EDGES_64)];
    case 'register':
    case 'promise':
    case 'u64':
      if (dice.oneIn(2)) return [dice.pick(sample.EDGES_64)];
      return [dice.oneIn(4) ? dice.pick(edges.counts) + dice.below(2) : dice.below(6)];
  }
}

function bentSpan(meaning: keyof typeof sample.MALFORMED, sound: readonly Operand[], scene: Scene): Operand[] {
  const { dice, edges, registers } = scene;
  const [, pointer] = sound as [Operand, Operand];
  const length = isData(pointer) ? pointer.bytes.length : 1;
  switch (dice.below(10)) {
    case 0:
      return [Math.max(0, length + dice.pick([-1, 1, -length])), pointer];
    case 1:
      return [dice.pick(sample.EDGES_64), pointer];
    case 2:
      return [dice.oneIn(2) ? dice.pick(edges.overflows) : edges.memorySize + 1, pointer];
    case 3:
      return [dice.oneIn(4) ? 0 : length, bentPointer(length, scene)];
    case 4:
      return [U64_MAX, registers.length > 0 && dice.oneIn(2) ? dice.pick(registers) : bentPointer(1, scene)];
    case 5: {
      const limit = dice.pick(
        edges.largeLengths.length > 0 && dice.oneIn(60) ? edges.largeLengths : edges.smallLengths,
      );
      return [limit + dice.below(2), Address.zeros];
    }
    case 6: {
      if (meaning === 'utf8' || meaning === 'utf16') {
        const bytes = longText(scene);
        return [dice.oneIn(2) ? U64_MAX : bytes.length, { bytes }];
      }
      if (!isData(pointer) || length === 0) return [0, pointer];
      const at = dice.oneIn(3) ? 0 : dice.below(length);
      return span(pointer.bytes.with(at, pointer.bytes[at]! ^ (1 << dice.below(8))));
    }
    default:
      return span(dice.pick(sample.MALFORMED[meaning]));
  }
}

/** Where `length` bytes just fit or just do not, or far outside: some of those are in bounds if cut to 32 bits. */
function bentPointer(length: number, { dice, edges }: Scene): U64 {
  return dice.oneIn(2) ? edges.memorySize - length + dice.below(3) - 1 : dice.pick(sample.EDGES_64);
}

/** With no zero in it, and about as long as all logs together may be, or half of that. */
function longText({ dice, edges }: Scene): Uint8Array {
  const length = Math.floor(edges.logLength / dice.pick([1, 1, 2])) + dice.below(4) - 1;
  return new Uint8Array(Math.max(0, length)).fill(0x61);
}
