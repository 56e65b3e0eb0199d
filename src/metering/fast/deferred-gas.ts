/*
 * Counts gas in a local, with as few subtractions and checks as control flow allows.
 *
 * A charge emits nothing: it adds to `owed`, a figure known at compile time, and the true gas left is always the local
 * minus `owed`. Each label agrees on one such figure, the one that its first branch arrives with, so only the other
 * ways in adjust the local. Calls and returns pass on the true figure, so the host always sees it.
 *
 * `owed` is never negative, so a negative local proves that gas has run out. That is checked once a loop turn and on
 * entering a function that calls others, which bounds how long a guest can overrun, unseen by its host.
 */
import type { CodeWriter } from '../../wasm/code-writer.js';
import { Arrival, BlockType, type Instructions } from '../../wasm/instructions.js';
import type { Body } from '../../wasm/module.js';
import { Op } from '../../wasm/opcodes.js';

/** A bulk instruction of up to this many units is quick enough to run before its gas is checked. */
export const UNCHECKED_UNITS = 4096;

interface Label {
  readonly isLoop: boolean;
  readonly carriesValue: boolean;
  /** What is owed on arrival. Undefined until the first branch decides. */
  owed: number | undefined;
  /** For an `if` whose `else` has not come, what its false path owes. */
  owedIfFalse: number | undefined;
}

export class DeferredGas {
  private owed = 0;
  private local = 0;
  private flowing = true;
  private readonly labels: Label[] = [];

  /** `stop` is a function that reports the gas given to it to the host. */
  constructor(
    private readonly out: CodeWriter,
    private readonly code: Instructions,
    private readonly stop: number,
  ) {}

  /** Opens a block in place of the function's own label; the body's last `end` closes it. */
  enter(body: Body, gasLocal: number, entryFee: number, callsOthers: boolean): void {
    this.local = gasLocal;
    this.owed = entryFee;
    this.flowing = true;
    if (callsOthers) this.stopIfExhausted();
    this.openLabel(Op.Block, body.type.results[0] ?? BlockType.Empty, this.code.arrivals[body.last]!);
  }

  charge(constant: number, linear: number, scratchLocal: number): void {
    if (!this.flowing) return;
    this.owed += constant;
    if (linear === 0) return;
    const { out } = this;
    this.pushRemaining(out.tee(scratchLocal)).get(scratchLocal).op(Op.I64ExtendI32U).i64(linear).op(Op.I64Mul);
    this.receive(out.op(Op.I64Sub));
    // Giving up rather than stopping: so large a charge may decide which limit is reported.
    out.get(scratchLocal).i32(UNCHECKED_UNITS).op(Op.I32GtU).open(Op.If);
    out.get(this.local).i64(0).op(Op.I64LtS).trapIf().end();
  }

  pushRemaining(out = this.out): CodeWriter {
    out.get(this.local);
    return this.owed === 0 ? out : out.i64(this.owed).op(Op.I64Sub);
  }

  /** Takes the true gas left from the stack. */
  receive(out = this.out): void {
    out.set(this.local);
    this.owed = 0;
  }

  /** Writes a control instruction other than a call. Dead code must be left out. */
  control(opcode: number, at: number): void {
    const { out, code } = this;
    switch (opcode) {
      case Op.Block:
      case Op.If:
        return this.openLabel(opcode, code.first[at]!, code.arrivals[code.second[at]!]!);
      case Op.Loop:
        return this.openLoop(code.first[at]!, code.arrivals[at]!);
      case Op.Else:
        return this.beginElse(this.labelAt(0));
      case Op.End:
        return this.close(this.labels.pop()!);
      case Op.BrIf:
        return this.branchIf(code.first[at]!);
      case Op.Br:
        this.arriveAt(this.labelAt(code.first[at]!));
        out.indexed(Op.Br, code.first[at]!);
        break;
      case Op.BrTable:
        this.settleTo(0);
        out.branchTable(code.labels.slice(code.first[at]!, code.first[at]! + code.second[at]!));
        break;
      case Op.Return:
        this.pushRemaining().op(Op.Return);
        break;
      case Op.Unreachable:
        this.pushRemaining().call(this.stop).op(Op.Unreachable);
    }
    this.flowing = false;
  }

  private openLabel(opcode: number, type: number, arrivals: number): void {
    this.out.open(opcode, type);
    this.labels.push({
      isLoop: false,
      carriesValue: type !== BlockType.Empty,
      // One `br_table` has many targets, so all of them agree on zero.
      owed: arrivals & Arrival.BranchTable ? 0 : undefined,
      owedIfFalse: opcode === Op.If ? this.owed : undefined,
    });
  }

  private openLoop(type: number, arrivals: number): void {
    if (arrivals & Arrival.BranchTable) this.settleTo(0);
    this.out.open(Op.Loop, type);
    this.labels.push({ isLoop: true, carriesValue: false, owed: this.owed, owedIfFalse: undefined });
    if (arrivals !== Arrival.None) this.stopIfExhausted();
  }

  private beginElse(label: Label): void {
    if (this.flowing) this.arriveAt(label);
    this.out.op(Op.Else);
    this.owed = label.owedIfFalse!;
    this.flowing = true;
    label.owedIfFalse = undefined;
  }

  private close(label: Label): void {
    if (label.owedIfFalse !== undefined) {
      label.owed ??= label.owedIfFalse;
      if (label.owed !== label.owedIfFalse) this.beginElse(label);
    }
    if (!label.isLoop) {
      if (this.flowing) this.arriveAt(label);
      this.owed = label.owed ?? 0;
    }
    this.out.end();
    this.flowing = true;
  }

  private branchIf(depth: number): void {
    const label = this.labelAt(depth);
    const { out, owed } = this;
    if ((label.owed ?? owed) === owed || label.isLoop || label.carriesValue) {
      this.arriveAt(label);
      out.indexed(Op.BrIf, depth);
      return;
    }
    // Adjusting only when the branch is taken keeps error exits off the usual path.
    out.open(Op.If);
    this.arriveAt(label);
    out.indexed(Op.Br, depth + 1).end();
    this.owed = owed;
  }

  private arriveAt(label: Label): void {
    this.settleTo((label.owed ??= this.owed));
  }

  private settleTo(owed: number): void {
    if (owed !== this.owed)
      this.out
        .get(this.local)
        .i64(this.owed - owed)
        .op(Op.I64Sub)
        .set(this.local);
    this.owed = owed;
  }

  private stopIfExhausted(): void {
    this.out.get(this.local).i64(0).op(Op.I64LtS).open(Op.If).i64(-1).call(this.stop).op(Op.Unreachable).end();
  }

  private labelAt(depth: number): Label {
    return this.labels[this.labels.length - 1 - depth]!;
  }
}
