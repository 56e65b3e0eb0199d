import type { FunctionType, ValueType } from './module.js';
import { Op } from './opcodes.js';

/** How control reaches a `loop` or an `end` other than by falling into it. */
export const enum Arrival {
  None = 0,
  Branch = 1,
  BranchTable = 2,
}

/**
 * All the instructions of a module, decoded once into parallel arrays so that each pass is a plain loop over them.
 * An instruction is known by its position in these arrays.
 */
export class Instructions {
  count = 0;
  readonly opcodes: Uint16Array;
  /** Where each instruction starts in the module's bytes. */
  readonly offsets: Uint32Array;
  /**
   * The first immediate: an index, a depth, an access's offset, an `i32.const` as unsigned, or a block type (see
   * `blockTypeOf`). For `br_table`, where its depths start in `labels`.
   */
  readonly first: Uint32Array;
  /**
   * The second immediate: an index, or an access's alignment. For `br_table`, the number of depths, the default
   * included. For `block`, `loop` and `if`, the position of the matching `end`.
   */
  readonly second: Uint32Array;
  readonly labels: number[] = [];
  /** `Arrival` bits. Dead branches count; `if` is a branch to its `end`, and `return` one to the body's. */
  readonly arrivals: Uint8Array;
  /** For an instruction whose result is the address of a load or store, the position of that access; else 0. */
  readonly addressUsers: Uint32Array;

  constructor(capacity: number) {
    this.opcodes = new Uint16Array(capacity);
    this.offsets = new Uint32Array(capacity);
    this.first = new Uint32Array(capacity);
    this.second = new Uint32Array(capacity);
    this.arrivals = new Uint8Array(capacity);
    this.addressUsers = new Uint32Array(capacity);
  }

  /** The position just before the `else` or `end` that closes the block in which `at` stands. */
  lastDeadAfter(at: number): number {
    for (let next = at + 1; ; next++) {
      const opcode = this.opcodes[next]!;
      if (opcode === Op.End || opcode === Op.Else) return next - 1;
      if (opcode >= Op.Block && opcode <= Op.If) next = this.second[next]!;
    }
  }
}

/** A block type is stored as `Empty`, as a `ValueType`, or as `FirstIndex` plus a type index. */
export const enum BlockType {
  Empty = 0x40,
  FirstIndex = 0x80,
}

const simpleBlockTypes = Array.from({ length: BlockType.FirstIndex }, (_, code): FunctionType => {
  return { params: [], results: code === BlockType.Empty ? [] : [code as ValueType] };
});

export function blockTypeOf(code: number, types: readonly FunctionType[]): FunctionType {
  return code < BlockType.FirstIndex ? simpleBlockTypes[code]! : types[code - BlockType.FirstIndex]!;
}
