import type { CodeWriter } from '../../wasm/code-writer.js';
import type { Instructions } from '../../wasm/instructions.js';
import type { ModuleEditor } from '../../wasm/module-editor.js';
import { ValueType, type Body, type FunctionType } from '../../wasm/module.js';
import { Op, opcodeTable } from '../../wasm/opcodes.js';
import { pushCanonical } from '../canonical-nans.js';
import type { FunctionCosts } from '../function-costs.js';
import { endsFlow } from '../gas-analysis.js';
import { AccessPlanner, type Guard } from './access-plan.js';
import { DeferredGas } from './deferred-gas.js';
import { GuardedMemory } from './guarded-memory.js';
import type { MemoryLayout } from './layout.js';

/** The gas left and the stack left. */
const meterParams = [ValueType.I64, ValueType.I32];

const scratchLocals = [ValueType.I32, ValueType.I32, ValueType.F32, ValueType.F64].map((type) => ({ count: 1, type }));

export const ADDED_PARAMS = meterParams.length;
export const ADDED_LOCALS = meterParams.length + scratchLocals.length;

/**
 * Every function takes the gas and stack left as two more parameters and returns the gas left as one more result.
 * They travel in registers that way, and nothing has to give the stack back.
 */
export function meteredType({ params, results }: FunctionType): FunctionType {
  return { params: [...params, ...meterParams], results: [...results, ValueType.I64] };
}

export class BodyRewriter {
  private readonly out: CodeWriter;
  private readonly code: Instructions;
  private readonly gas: DeferredGas;
  private readonly memory: GuardedMemory;
  private readonly planner: AccessPlanner;
  private paramCount = 0;
  /** The first of the scratch locals. */
  private scratch = 0;

  constructor(
    private readonly editor: ModuleEditor,
    layout: MemoryLayout,
    stop: number,
  ) {
    this.out = editor.bodies;
    this.code = editor.source.code;
    this.gas = new DeferredGas(this.out, this.code, stop);
    this.memory = new GuardedMemory(editor, layout);
    this.planner = new AccessPlanner(this.code, layout.initialBytes);
  }

  rewrite(body: Body, { frameSize, operandStackSize, entryFee, charges, firstCharge, endCharge }: FunctionCosts): void {
    const { out, code, gas } = this;
    const guards = this.planner.plan(body);
    this.paramCount = body.type.params.length;
    this.scratch = body.localCount + ADDED_PARAMS;

    out.locals([...body.locals, ...scratchLocals]);
    out
      .get(this.stackLocal)
      .i32(frameSize + operandStackSize)
      .op(Op.I32Sub)
      .tee(this.stackLocal);
    out.i32(0).op(Op.I32LtS).trapIf();
    const opcodes = code.opcodes.subarray(body.first, body.last);
    gas.enter(body, this.paramCount, entryFee, opcodes.includes(Op.Call) || opcodes.includes(Op.CallIndirect));

    for (let at = body.first, next = firstCharge; at <= body.last; at++) {
      for (; next < endCharge && charges.at[next]! <= at; next++) {
        if (charges.isPayable(next)) gas.charge(charges.constant[next]!, charges.linear[next]!, this.scratch);
      }
      const opcode = code.opcodes[at]!;
      this.instruction(opcode, at);
      const guard = guards.get(at);
      if (guard !== undefined) this.guard(guard, opcode, at);
      if (endsFlow(opcode)) at = code.lastDeadAfter(at);
    }
    gas.pushRemaining().end();
  }

  private get stackLocal(): number {
    return this.paramCount + 1;
  }

  private local(index: number): number {
    return index < this.paramCount ? index : index + ADDED_PARAMS;
  }

  private instruction(opcode: number, at: number): void {
    const { out, gas, memory, scratch } = this;
    const index = this.code.first[at]!;
    switch (opcode) {
      case Op.LocalGet:
      case Op.LocalSet:
      case Op.LocalTee:
        out.indexed(opcode, this.local(index));
        return;
      case Op.Call:
        return gas.receive(
          gas
            .pushRemaining()
            .get(this.stackLocal)
            .call(index + this.editor.functionShift),
        );
      case Op.CallIndirect:
        return gas.receive(
          gas.pushRemaining(out.set(scratch)).get(this.stackLocal).get(scratch).copy(this.editor.source, at),
        );
      case Op.MemorySize:
        return memory.size();
      case Op.MemoryInit:
        return memory.init(index, scratch, scratch + 1);
      case Op.MemoryGrow:
      case Op.MemoryCopy:
      case Op.MemoryFill:
        return memory.bulk(opcode);
    }
    const { params, result, accessSize, computesFloat } = opcodeTable[opcode]!;
    if (opcode <= Op.Return && params === undefined) return gas.control(opcode, at);
    if (accessSize > 0) return memory.access(opcode, index);
    this.editor.copyInstruction(at);
    if (computesFloat) {
      const local = scratch + (result === ValueType.F32 ? 2 : 3);
      pushCanonical(out.set(local), result!, local);
    }
  }

  private guard(guard: Guard, opcode: number, at: number): void {
    if (opcode === Op.LocalGet || opcode === Op.LocalTee)
      return this.memory.guard(guard, this.local(this.code.first[at]!));
    this.out.tee(this.scratch);
    this.memory.guard(guard, this.scratch);
  }
}
