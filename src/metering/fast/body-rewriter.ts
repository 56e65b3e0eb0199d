import type { CodeWriter } from '../../wasm/code-writer.js';
import type { Instructions } from '../../wasm/instructions.js';
import type { ModuleEditor } from '../../wasm/module-editor.js';
import { ValueType, type Body, type FunctionType, type LocalGroup } from '../../wasm/module.js';
import { Op, opcodeTable } from '../../wasm/opcodes.js';
import { packedSignatures } from '../../wasm/simple-opcodes.js';
import { pushCanonical } from '../canonical-nans.js';
import type { FunctionCosts } from '../function-costs.js';
import { endsFlow } from '../gas-analysis.js';
import { AccessPlanner, type Guard, type Guards } from './access-plan.js';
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

const unchanged = Uint8Array.from(opcodeTable, (info, opcode) => {
  if (opcode === Op.GlobalGet || opcode === Op.GlobalSet || opcode === Op.Drop || opcode === Op.Select) return 1;
  return Number(packedSignatures[opcode] !== 0 && info!.accessSize === 0 && !info!.computesFloat);
});

/** Moves the first `count` locals to the end. */
function rotated(groups: readonly LocalGroup[], count: number): LocalGroup[] {
  const kept: LocalGroup[] = [];
  const moved: LocalGroup[] = [];
  for (const group of groups) {
    const moving = Math.min(group.count, count);
    if (moving > 0) moved.push({ count: moving, type: group.type });
    if (moving < group.count) kept.push({ count: group.count - moving, type: group.type });
    count -= moving;
  }
  return kept.concat(moved);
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
  /** Where the first two declared locals go, whose indices the added parameters take. All others keep theirs. */
  private displaced = 0;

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

  rewrite(body: Body, costs: FunctionCosts): void {
    const { out, code, gas } = this;
    const { frameSize, operandStackSize, entryFee } = costs;
    this.paramCount = body.type.params.length;
    this.scratch = body.localCount + ADDED_PARAMS;
    this.displaced = Math.max(body.localCount, this.paramCount + ADDED_PARAMS);

    out.locals([...rotated(body.locals, ADDED_PARAMS), ...scratchLocals]);
    out
      .get(this.stackLocal)
      .i32(frameSize + operandStackSize)
      .op(Op.I32Sub)
      .tee(this.stackLocal);
    out.i32(0).op(Op.I32LtS).trapIf();
    const opcodes = code.opcodes.subarray(body.first, body.last);
    gas.enter(body, this.paramCount, entryFee, opcodes.includes(Op.Call) || opcodes.includes(Op.CallIndirect));
    this.rewriteInstructions(body, costs, this.planner.plan(body));
    gas.pushRemaining().end();
  }

  /** Most instructions stay as they are, and are copied as bytes when the next that does not is reached. */
  private rewriteInstructions(
    { first, last }: Body,
    { charges, firstCharge, endCharge }: FunctionCosts,
    guards: Guards,
  ): void {
    const { out, code, gas, paramCount } = this;
    const { opcodes, offsets, first: indices } = code;
    const { bytes } = this.editor.source;
    let copied = offsets[first]!;
    for (let at = first, next = firstCharge; at <= last; at++) {
      const opcode = opcodes[at]!;
      const guard = guards[at - first];
      const isLocal = opcode >= Op.LocalGet && opcode <= Op.LocalTee;
      if (
        guard === undefined &&
        (isLocal ? (indices[at]! - paramCount) >>> 0 >= ADDED_PARAMS : unchanged[opcode] === 1)
      )
        continue;

      out.range(bytes, copied, offsets[at]!);
      // Only control flow and bulk instructions look at what is owed, so earlier charges can wait until here.
      for (; next < endCharge && charges.at[next]! <= at; next++) {
        if (charges.isPayable(next)) gas.charge(charges.constant[next]!, charges.linear[next]!, this.scratch);
      }
      this.instruction(opcode, at);
      if (guard !== undefined) this.guard(guard, opcode, at);
      if (opcode <= Op.Return && endsFlow(opcode)) at = code.lastDeadAfter(at);
      copied = offsets[at + 1]!;
    }
  }

  private get stackLocal(): number {
    return this.paramCount + 1;
  }

  private local(index: number): number {
    const declared = index - this.paramCount;
    return declared >= 0 && declared < ADDED_PARAMS ? this.displaced + declared : index;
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
