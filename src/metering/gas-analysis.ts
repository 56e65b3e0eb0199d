/*
 * Finds where a function must be charged, and how much, exactly as finite-wasm 0.6.1 does.
 *
 * Every instruction gets a charge before it, and one that may branch, call or trap gets an empty one after it.
 * Neighbours then merge unless such an instruction lies between them:
 *
 *     local.get 0, i32.const 4, i32.add, i32.load   one charge of 4, before the local.get
 *     i32.const 1, i32.add, local.set 0             one charge of 3, after the load
 *
 * So at any trap or call, the gas charged is that of the instructions begun so far.
 */
import { Arrival, type Instructions } from '../wasm/instructions.js';
import type { Body } from '../wasm/module.js';
import { Op, opcodeTable } from '../wasm/opcodes.js';

/** The fee of each instruction, by opcode. Only bulk instructions may have a linear part. */
export interface Prices {
  readonly constant: Float64Array;
  readonly linear: Float64Array;
}

/** The first four are two bits: whether control flow comes before the charge, and whether it comes after. */
export const enum ChargeKind {
  Pure,
  PreControlFlow,
  PostControlFlow,
  BetweenControlFlow,
  Unreachable,
  /** Before a bulk instruction, whose last operand multiplies the linear part. */
  Bulk,
}

/** All of a module's charges, in order. There is one for about every fourth instruction, too many to be objects. */
export class Charges {
  count = 0;
  /** The position of the instruction that each precedes. */
  readonly at: Uint32Array;
  readonly constant: Float64Array;
  readonly linear: Uint32Array;
  readonly kinds: Uint8Array;

  constructor(capacity: number) {
    this.at = new Uint32Array(capacity);
    this.constant = new Float64Array(capacity);
    this.linear = new Uint32Array(capacity);
    this.kinds = new Uint8Array(capacity);
  }

  isPayable(index: number): boolean {
    return this.kinds[index] !== ChargeKind.Unreachable && this.constant[index]! + this.linear[index]! > 0;
  }
}

const enum Role {
  Pure,
  /** May trap or call, or branches only sometimes. */
  Interrupts,
  Bulk,
  /** Opens or closes a block, or ends its flow. */
  Structural,
}

const roles = Uint8Array.from(opcodeTable, (info, opcode) => {
  if (endsFlow(opcode) || (opcode >= Op.Block && opcode <= Op.End)) return Role.Structural;
  if (info?.isBulk) return Role.Bulk;
  return info?.trap || (opcode >= Op.BrIf && opcode <= Op.CallIndirect) ? Role.Interrupts : Role.Pure;
});

/** Whether the instruction only ever adds its fee to a charge that another began. */
export function isPure(opcode: number): boolean {
  return roles[opcode] === Role.Pure;
}

const NONE = -1;

export class ChargeFinder {
  readonly charges: Charges;
  /** The charge that pure instructions can still join. */
  private open = NONE;
  /** The kind and fee of a charge that follows the last instruction, and has yet to meet the next one's. */
  private trailingKind = NONE;
  private trailingFee = 0;
  private dead = false;
  /** For each enclosing block, whether it began in dead code. */
  private readonly beganDead: boolean[] = [];

  constructor(
    private readonly code: Instructions,
    private readonly prices: Prices,
  ) {
    this.charges = new Charges(2 * code.count);
  }

  /** Appends a body's charges. */
  addBody({ first, last }: Body): void {
    const { opcodes } = this.code;
    const fees = this.prices.constant;
    const { constant: sums, kinds } = this.charges;
    this.open = this.trailingKind = NONE;
    this.dead = false;
    for (let at = first; at <= last; at++) {
      const opcode = opcodes[at]!;
      const role = roles[opcode]!;
      if (
        role === Role.Pure &&
        this.open !== NONE &&
        this.trailingKind === NONE &&
        !this.dead &&
        kinds[this.open] !== ChargeKind.Unreachable
      )
        sums[this.open]! += fees[opcode]!;
      else if (role === Role.Structural) this.addStructural(opcode, at);
      else
        this.addInstruction(
          opcode,
          at,
          role === Role.Bulk ? ChargeKind.Bulk : role === Role.Pure ? ChargeKind.Pure : ChargeKind.PreControlFlow,
        );
    }
  }

  private addStructural(opcode: number, at: number): void {
    const { beganDead } = this;
    const isTarget = this.code.arrivals[at] !== Arrival.None;
    if (opcode === Op.Loop) {
      // The fee comes after the instruction, so that every turn pays it.
      this.addBefore(
        at,
        isTarget ? ChargeKind.PreControlFlow : this.dead ? ChargeKind.Unreachable : ChargeKind.Pure,
        0,
        0,
      );
      this.trailingKind = isTarget ? ChargeKind.PostControlFlow : ChargeKind.Pure;
      this.trailingFee = this.prices.constant[opcode]!;
    } else {
      if (opcode === Op.Else) this.dead = beganDead[beganDead.length - 1]!;
      const isPure = opcode === Op.Block || (opcode === Op.End && !isTarget);
      this.addInstruction(opcode, at, isPure ? ChargeKind.Pure : ChargeKind.PreControlFlow);
      if (opcode === Op.Unreachable) this.trailingKind = ChargeKind.Unreachable;
    }
    if (opcode >= Op.Block && opcode <= Op.If) beganDead.push(this.dead);
    else if (opcode === Op.End) this.dead = beganDead.pop() === true;
    else if (opcode !== Op.Else) this.dead = true;
  }

  private addInstruction(opcode: number, at: number, kind: ChargeKind): void {
    this.addBefore(
      at,
      this.dead ? ChargeKind.Unreachable : kind,
      this.prices.constant[opcode]!,
      this.prices.linear[opcode]!,
    );
    if (kind !== ChargeKind.Pure) this.trailingKind = ChargeKind.PostControlFlow;
    this.trailingFee = 0;
  }

  /** Two charges at one place merge first, unless one is linear. */
  private addBefore(at: number, kind: ChargeKind, constant: number, linear: number): void {
    const { trailingKind, trailingFee } = this;
    this.trailingKind = NONE;
    if (trailingKind !== NONE && linear > 0) {
      this.append(at, trailingKind, trailingFee, 0);
    } else if (trailingKind !== NONE) {
      const isDead = trailingKind === ChargeKind.Unreachable || kind === ChargeKind.Unreachable;
      kind = isDead ? ChargeKind.Unreachable : kind === ChargeKind.Bulk ? kind : kind | trailingKind;
      constant += trailingFee;
    }
    this.append(at, kind, constant, linear);
  }

  /** Joins the last charge if nothing can come between them, or if neither is ever made. */
  private append(at: number, kind: ChargeKind, constant: number, linear: number): void {
    const { charges } = this;
    let index = this.open;
    const isDead = index !== NONE && charges.kinds[index] === ChargeKind.Unreachable;
    if (index === NONE || linear > 0 || (isDead ? kind !== ChargeKind.Unreachable : kind > ChargeKind.PreControlFlow)) {
      index = charges.count++;
      charges.at[index] = at;
      charges.linear[index] = linear;
    }
    charges.constant[index]! += constant;
    const merged = (charges.kinds[index]! |= kind);
    const staysOpen =
      merged === ChargeKind.Pure || merged === ChargeKind.PostControlFlow || merged === ChargeKind.Unreachable;
    this.open = staysOpen && linear === 0 ? index : NONE;
  }
}

/** Whether the rest of the block is dead after this instruction. */
export function endsFlow(opcode: number): boolean {
  if (opcode > Op.ReturnCallIndirect) return false;
  return (
    opcode === Op.Br ||
    opcode === Op.BrTable ||
    opcode === Op.Return ||
    opcode === Op.Unreachable ||
    opcode >= Op.ReturnCall
  );
}
