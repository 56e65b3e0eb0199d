import { InputError } from '../../support/input-error.js';
import { opcodeTable } from '../../wasm/opcodes.js';
import type { GearSchedule } from '../schedule.js';
import { FEATURES } from './read-program.js';

/** What instructions cost. Every price is a whole number below 2^32. */
export interface GasRules {
  /** `name` is as in the text format, such as `i32.add`. No price forbids the instruction. `else` and `end` are free. */
  instructionCost(name: string): number | undefined;
  /** For each declared local, on entering a function. Default: 0. */
  readonly perLocal?: number;
  /** For each parameter of a `call_indirect`. Default: 0. */
  readonly perIndirectParameter?: number;
  /** For each label of a `br_table` but the default. Default: 0. */
  readonly perBranchTableEntry?: number;
}

export const constantRules: GasRules = {
  instructionCost: (name) => (name === 'memory.grow' ? undefined : 1),
  perLocal: 1,
};

const free = new Set(['unreachable', 'nop', 'block', 'loop', 'return', 'drop']);

/** The weights whose names do not follow from their instructions'. */
const irregularWeights: Readonly<Record<string, string>> = {
  'i32.const': 'i64const',
  'memory.size': 'memorycurrent',
  'i64.extend_i32_s': 'i64extendsi32',
  'i64.extend_i32_u': 'i64extendui32',
};

/** A narrow load or store costs as much as a full one. `memory.grow` has no weight. */
export function scheduleRules(weights: GearSchedule['instructionWeights']): GasRules {
  const byName = new Map(Object.entries(weights).map(([name, weight]) => [name.toLowerCase(), weight]));
  return {
    instructionCost: (name) =>
      free.has(name) ? 0 : byName.get(irregularWeights[name] ?? name.replace(/[._]|(?<=load|store).+/g, '')),
    perLocal: weights.callPerLocal,
    perIndirectParameter: weights.callIndirectPerParam,
    perBranchTableEntry: weights.brTablePerEntry,
  };
}

export const FORBIDDEN = -1;

/** Rules, checked and laid out for a pass over code. */
export class Prices {
  readonly byOpcode = new Float64Array(0x100).fill(FORBIDDEN);
  readonly perLocal: number;
  readonly perIndirectParameter: number;
  readonly perBranchTableEntry: number;

  constructor(rules: GasRules) {
    for (let opcode = 0; opcode < this.byOpcode.length; opcode++) {
      const info = opcodeTable[opcode];
      if (info === undefined || (info.feature !== undefined && !FEATURES.has(info.feature))) continue;
      const price = info.name === 'else' || info.name === 'end' ? 0 : rules.instructionCost(info.name);
      if (price !== undefined) this.byOpcode[opcode] = checked(info.name, price);
    }
    this.perLocal = checked('a local', rules.perLocal);
    this.perIndirectParameter = checked("call_indirect's parameter", rules.perIndirectParameter);
    this.perBranchTableEntry = checked("br_table's entry", rules.perBranchTableEntry);
  }

  /** The total for instructions that instrumentation adds. */
  of(...opcodes: number[]): number {
    return opcodes.reduce((total, opcode) => {
      const price = this.byOpcode[opcode]!;
      if (price !== FORBIDDEN) return total + price;
      throw new InputError(`the rules must have a price for ${opcodeTable[opcode]!.name}, which instrumentation adds`);
    }, 0);
  }
}

function checked(what: string, price = 0): number {
  if (price === price >>> 0) return price;
  throw new InputError(`the price of ${what} must be a whole number below 2^32, not ${price}`);
}
