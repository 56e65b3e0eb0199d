// What a call adds to the stack limiter's counter: the callee's declared locals and its peak of operands.
//
// Gear's count of operands is looser than validation's, and it decides both when a program overflows and whether it is
// accepted at all. So these departures are deliberate:
// - `else` drops nothing, and an arm that ended in dead code makes the other arm dead too.
// - `br_table` leaves its index behind.
// - Dead code is counted on, but sets no peak, except inside a block that it opens.
// - A pop is skipped only exactly at the block's floor. Dead code can step over the floor, and below zero is a refusal.
import { BlockType } from '../../wasm/instructions.js';
import type { Body, FunctionType, Module } from '../../wasm/module.js';
import { Op, opcodeTable } from '../../wasm/opcodes.js';
import { CodeError } from './code-error.js';
import { placeOf } from './place.js';

/** Every function starts at this height. */
const ACTIVATION = 2;
/** The operands that the limiter's own code holds before and after a call. */
const GUARD_OPERANDS = 2;

/** The cost of each defined function, in order. */
export function stackCosts(module: Module): number[] {
  return module.bodies.map(
    (body) => body.localCount - body.type.params.length + new OperandCount(module, body).findPeak(),
  );
}

/** What a thunk adds to the cost of the function that it calls. */
export function thunkStackCost({ params, results }: FunctionType): number {
  return ACTIVATION + Math.max(params.length, results.length + GUARD_OPERANDS);
}

interface Scope {
  readonly floor: number;
  readonly results: number;
  /** The operands that a branch to it takes. */
  readonly carried: number;
  dead: boolean;
}

class OperandCount {
  private height = ACTIVATION;
  private peak = 0;
  private scope: Scope;
  private readonly scopes: Scope[];

  constructor(
    private readonly module: Module,
    private readonly body: Body,
  ) {
    const results = body.type.results.length;
    this.scope = { floor: 0, results, carried: results, dead: false };
    this.scopes = [this.scope];
  }

  findPeak(): number {
    for (let at = this.body.first; at < this.body.last; at++) {
      this.notePeak();
      this.step(at);
      if (Number.isNaN(this.height)) {
        const place = placeOf(this.module, this.body, at);
        throw new CodeError('StackHeightUnknown', `the stack limiter cannot follow the unreachable code ${place}`);
      }
    }
    this.notePeak();
    return this.peak;
  }

  private step(at: number): void {
    const { code, types } = this.module;
    const opcode = code.opcodes[at]!;
    const index = code.first[at]!;
    switch (opcode) {
      case Op.LocalGet:
      case Op.GlobalGet:
        return this.replace(0, 1);
      case Op.LocalSet:
      case Op.GlobalSet:
      case Op.Drop:
        return this.replace(1, 0);
      case Op.LocalTee:
        return this.replace(1, 1);
      case Op.Select:
        this.replace(2, 0);
        return this.replace(1, 1);
      case Op.Block:
      case Op.Loop:
      case Op.If:
        return this.open(opcode, index === BlockType.Empty ? 0 : 1);
      case Op.Else:
        return;
      case Op.End:
        return this.close();
      case Op.BrIf:
        this.replace(this.carriedTo(index), 0);
        return this.replace(1, this.carriedTo(index));
      case Op.Br:
        return this.leave(this.carriedTo(index));
      case Op.BrTable:
        return this.leave(this.carriedTo(code.labels[index]!));
      case Op.Return:
        return this.leave(this.body.type.results.length);
      case Op.Unreachable:
        return this.leave(0);
      case Op.Call:
        return this.call(index);
      case Op.CallIndirect:
        this.replace(1, 0);
        return this.replace(types[index]!.params.length, types[index]!.results.length);
      default: {
        const { params, result } = opcodeTable[opcode]!;
        return this.replace(params!.length, result === undefined ? 0 : 1);
      }
    }
  }

  /** A call of a defined function is counted with the limiter's code around it. */
  private call(index: number): void {
    const { spaces, functions } = this.module;
    const { params, results } = spaces.functions[index]!;
    if (index < spaces.functions.length - functions.length) return this.replace(params.length, results.length);
    this.useCounter();
    this.useCounter();
    // The argument of the system break stands in a block of its own, so it counts even in dead code.
    if (this.height >= this.peak) this.peak = this.height + 1;
    this.replace(params.length, results.length);
    this.useCounter();
  }

  /** The counter and a constant are combined, and the result is stored or tested. */
  private useCounter(): void {
    this.replace(0, GUARD_OPERANDS);
    this.notePeak();
    this.replace(GUARD_OPERANDS, 1);
    this.replace(1, 0);
  }

  private open(opcode: number, results: number): void {
    if (opcode === Op.If) this.replace(1, 0);
    this.scope = { floor: this.height, results, carried: opcode === Op.Loop ? 0 : results, dead: false };
    this.scopes.push(this.scope);
  }

  private close(): void {
    this.height = this.scope.floor + this.scope.results;
    this.scopes.pop();
    this.scope = this.scopes.at(-1)!;
  }

  private leave(carried: number): void {
    this.replace(carried, 0);
    this.scope.dead = true;
  }

  private carriedTo(depth: number): number {
    return this.scopes[this.scopes.length - 1 - depth]!.carried;
  }

  /** A height that fell below zero stays NaN. */
  private replace(popped: number, pushed: number): void {
    if (this.height !== this.scope.floor) this.height = popped > this.height ? NaN : this.height - popped;
    this.height += pushed;
  }

  private notePeak(): void {
    if (this.height > this.peak && !this.scope.dead) this.peak = this.height;
  }
}
