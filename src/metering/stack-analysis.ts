/*
 * Finds the most bytes that a function's operands ever take, exactly as finite-wasm 0.6.1 does.
 *
 * finite-wasm does not pop the table index of a `call_indirect`, so a stray operand stays until its block ends.
 * NEAR's stack limit depends on that figure, so the stray is kept here too. It is also why an arithmetic instruction
 * leaves its first operand in place rather than pushing its true result: that operand may be the stray.
 */
import { blockTypeOf } from '../wasm/instructions.js';
import { listLocalTypes, ValueType, type Body, type FunctionType, type Module } from '../wasm/module.js';
import { Op, opcodeTable } from '../wasm/opcodes.js';
import { Packed, packedSignatures, TypeShift } from '../wasm/simple-opcodes.js';
import { endsFlow } from './gas-analysis.js';

/** The size of each value type, by its code. */
export type ValueSizes = Uint8Array;

interface Frame {
  readonly type: FunctionType;
  readonly height: number;
}

const LARGEST_VALUE = 16;

/** No less than `OperandSizer` would find, where no value is larger than a vector, and much quicker. */
export function operandSizeBound({ code, peakOperands }: Module, { first, last }: Body): number {
  const opcodes = code.opcodes.subarray(first, last);
  let strays = 0;
  for (let at = -1; (at = opcodes.indexOf(Op.CallIndirect, at + 1)) >= 0;) strays++;
  return LARGEST_VALUE * (peakOperands + strays);
}

export class OperandSizer {
  /** `totals[n]` is the size of the lowest n operands. */
  private readonly totals = [0];
  private height = 0;
  private peak = 0;
  private localTypes: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly module: Module,
    private readonly sizes: ValueSizes,
  ) {}

  peakOf(body: Body): number {
    const { code, types } = this.module;
    const frames: Frame[] = [];
    this.height = this.peak = 0;
    this.localTypes = listLocalTypes(body, this.localTypes);

    for (let at = body.first; (at = this.stepSimple(at)) < body.last; at++) {
      const opcode = code.opcodes[at]!;
      if (opcode === Op.Block || opcode === Op.Loop || opcode === Op.If) {
        const type = blockTypeOf(code.first[at]!, types);
        if (opcode === Op.If) this.height--;
        frames.push({ type, height: this.height - type.params.length });
      } else if (opcode === Op.Else || opcode === Op.End) {
        const { type, height } = opcode === Op.End ? frames.pop()! : frames[frames.length - 1]!;
        this.height = height;
        this.pushAll(opcode === Op.End ? type.results : type.params);
      } else if (endsFlow(opcode)) {
        at = code.lastDeadAfter(at);
      } else {
        this.step(opcode, code.first[at]!);
      }
    }
    return this.peak;
  }

  /** Returns the position of the first instruction that is not simple. */
  private stepSimple(at: number): number {
    const { totals, sizes, localTypes } = this;
    const { opcodes, first } = this.module.code;
    let { height, peak } = this;
    for (; ; at++) {
      const opcode = opcodes[at]!;
      const packed = packedSignatures[opcode]!;
      let pushed = packed >> TypeShift.Result;
      if (opcode === Op.LocalGet) pushed = localTypes[first[at]!]!;
      else if (opcode === Op.LocalSet) height--;
      else if (packed === 0 && opcode !== Op.LocalTee) break;
      height -= packed & Packed.Arity;
      if ((packed & Packed.Arithmetic) !== 0) {
        height++;
      } else if (pushed !== 0) {
        const total = totals[height]! + sizes[pushed]!;
        totals[++height] = total;
        if (total > peak) peak = total;
      }
    }
    this.height = height;
    this.peak = peak;
    return at;
  }

  private step(opcode: number, index: number): void {
    const { params, result, isArithmetic } = opcodeTable[opcode]!;
    if (params !== undefined) {
      if (isArithmetic) this.height -= params.length - 1;
      else this.replace(params.length, result);
      return;
    }
    const { spaces, types } = this.module;
    switch (opcode) {
      case Op.GlobalSet:
      case Op.Drop:
      case Op.BrIf:
        return this.replace(1);
      case Op.Call:
      case Op.CallIndirect: {
        const type = opcode === Op.Call ? spaces.functions[index]! : types[index]!;
        this.height -= type.params.length;
        return this.pushAll(type.results);
      }
      case Op.Select:
      case Op.SelectTyped:
      case Op.TableSet:
        return this.replace(2);
      case Op.GlobalGet:
        return this.replace(0, spaces.globals[index]!.type);
      case Op.RefNull:
        return this.replace(0, index);
      case Op.RefIsNull:
        return this.replace(1, ValueType.I32);
      case Op.TableGet:
        return this.replace(1, spaces.tables[index]!.element);
      case Op.TableGrow:
        return this.replace(2, ValueType.I32);
      case Op.TableFill:
        return this.replace(3);
    }
  }

  private replace(popped: number, pushed?: ValueType): void {
    this.height -= popped;
    if (pushed === undefined) return;
    const total = this.totals[this.height]! + this.sizes[pushed]!;
    this.totals[++this.height] = total;
    if (total > this.peak) this.peak = total;
  }

  private pushAll(types: readonly ValueType[]): void {
    for (let position = 0; position < types.length; position++) this.replace(0, types[position]!);
  }
}
