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
import { Arrival } from '../wasm/instructions.js';
import type { Body, Module } from '../wasm/module.js';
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

export interface Charge {
  /** The position of the instruction that the charge precedes. */
  at: number;
  constant: number;
  linear: number;
  kind: ChargeKind;
}

export function isPayable({ kind, constant, linear }: Charge): boolean {
  return kind !== ChargeKind.Unreachable && constant + linear > 0;
}

export function findCharges({ code }: Module, body: Body, prices: Prices): Charge[] {
  const merger = new ChargeMerger();
  /** For each enclosing block, whether it began in dead code. */
  const beganDead: boolean[] = [];
  let dead = false;

  for (let at = body.first; at <= body.last; at++) {
    const opcode = code.opcodes[at]!;
    const constant = prices.constant[opcode]!;
    const isTarget = code.arrivals[at] !== Arrival.None;

    if (opcode === Op.Loop) {
      // The fee comes after the instruction, so that every turn pays it.
      merger.add(at, isTarget ? ChargeKind.PreControlFlow : dead ? ChargeKind.Unreachable : ChargeKind.Pure, 0, 0);
      merger.add(at + 1, isTarget ? ChargeKind.PostControlFlow : ChargeKind.Pure, constant, 0);
      beganDead.push(dead);
      continue;
    }

    if (opcode === Op.Else) dead = beganDead[beganDead.length - 1]!;
    const { isBulk, trap } = opcodeTable[opcode]!;
    const interrupts = opcode === Op.End ? isTarget : trap !== undefined || isBulk || transfersControl(opcode);
    const kind = isBulk ? ChargeKind.Bulk : interrupts ? ChargeKind.PreControlFlow : ChargeKind.Pure;
    merger.add(at, dead ? ChargeKind.Unreachable : kind, constant, prices.linear[opcode]!);
    if (interrupts && at < body.last) {
      merger.add(at + 1, opcode === Op.Unreachable ? ChargeKind.Unreachable : ChargeKind.PostControlFlow, 0, 0);
    }

    if (opcode === Op.Block || opcode === Op.If) beganDead.push(dead);
    else if (opcode === Op.End) dead = beganDead.pop() ?? dead;
    else if (endsFlow(opcode)) dead = true;
  }
  return merger.finish();
}

function transfersControl(opcode: number): boolean {
  return opcode === Op.Unreachable || (opcode >= Op.If && opcode <= Op.ReturnCallIndirect);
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

/** Merges charges as they come: first those at one place, then neighbours. A linear charge merges with nothing. */
class ChargeMerger {
  private readonly charges: Charge[] = [];
  private readonly open: Charge = { at: -1, constant: 0, linear: 0, kind: ChargeKind.Pure };

  add(at: number, kind: ChargeKind, constant: number, linear: number): void {
    const { open } = this;
    if (at === open.at && open.linear + linear === 0) {
      const dead = open.kind === ChargeKind.Unreachable || kind === ChargeKind.Unreachable;
      open.kind = dead ? ChargeKind.Unreachable : kind === ChargeKind.Bulk ? kind : open.kind | kind;
      open.constant += constant;
      return;
    }
    if (open.at >= 0) this.close();
    open.at = at;
    open.kind = kind;
    open.constant = constant;
    open.linear = linear;
  }

  finish(): Charge[] {
    this.close();
    return this.charges;
  }

  private close(): void {
    const { at, constant, linear, kind } = this.open;
    const last = this.charges.length > 0 ? this.charges[this.charges.length - 1] : undefined;
    if (last !== undefined && last.linear + linear === 0 && runsInto(last.kind, kind)) {
      last.kind |= kind;
      last.constant += constant;
      if (last.constant > Number.MAX_SAFE_INTEGER)
        throw new RangeError('the fees of one run of instructions pass 2^53');
    } else {
      this.charges.push({ at, constant, linear, kind });
    }
  }
}

function runsInto(earlier: ChargeKind, later: ChargeKind): boolean {
  if (earlier === ChargeKind.Unreachable) return later === ChargeKind.Unreachable;
  const staysOpen = earlier === ChargeKind.Pure || earlier === ChargeKind.PostControlFlow;
  return staysOpen && (later === ChargeKind.Pure || later === ChargeKind.PreControlFlow);
}
