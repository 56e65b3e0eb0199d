/*
 * Rewrites one function so that it can leave after a call and come back to the same place.
 *
 * WebAssembly has no jump into a block, so each sequence of instructions gets one block for each stop on the way to a
 * call, and starts with a branch past the blocks that precede the wanted call. Operands wait in locals meanwhile:
 *
 *     block block block
 *       (br 0 if no call is wanted, br 1 if it is the first, otherwise br 2)
 *     end   ...; call $a; operands -> locals; leave if unwinding
 *     end   locals -> operands; ...; operands -> locals
 *     end   locals -> operands; loop ...the same again inside... end; ...
 */
import { LimitError } from '../../support/engine-error.js';
import { CodeWriter } from '../../wasm/code-writer.js';
import type { ModuleEditor } from '../../wasm/module-editor.js';
import { listLocalTypes, ValueType, type Body } from '../../wasm/module.js';
import { Op } from '../../wasm/opcodes.js';
import type { TypeChecker } from '../../wasm/type-checker.js';
import { endsFlow } from '../gas-analysis.js';
import type { CallSites } from './call-sites.js';
import { Phase, zeroOf, type FrameIO } from './frame-io.js';

const V8_MAX_BODY_SIZE = 7_654_321;

interface Block {
  /** How many labels enclose this block's own. */
  readonly label: number;
  /** The first free slot for operands: those of enclosing blocks must last until this one ends. */
  readonly firstSlot: number;
}

export class ResumableBody {
  private readonly out = new CodeWriter();
  /** The number of the call to come back to, or 0. */
  private readonly wanted: number;
  private readonly addedLocals: ValueType[] = [ValueType.I32];
  private readonly slots = new Map<string, number>();
  /** The local for each global that can carry a call's result. */
  private readonly resultLocals = new Map<number, number>();
  private readonly blocks: Block[] = [{ label: 0, firstSlot: 0 }];
  /** The labels that are open: at first the function's own, and the block that unwinding branches out of. */
  private openLabels = 2;

  constructor(
    private readonly editor: ModuleEditor,
    private readonly io: FrameIO,
    private readonly checker: TypeChecker,
    private readonly body: Body,
    private readonly sites: CallSites,
  ) {
    this.wanted = body.localCount;
  }

  get addedLocalCount(): number {
    return this.addedLocals.length;
  }

  write(target: CodeWriter): void {
    const { body, io } = this;
    this.rewriteInstructions();
    const declared = listLocalTypes(body, new Uint8Array(0)).subarray(0, body.localCount);
    const frame = [...declared, ...this.addedLocals];

    target.locals([...body.locals, ...this.addedLocals.map((type) => ({ count: 1, type }))]);
    target.getGlobal(io.phase).open(Op.If);
    for (let local = frame.length - 1; local >= 0; local--) io.load(target, local, frame[local]!);
    for (const [global, local] of this.resultLocals) target.getGlobal(global).set(local);
    target.i32(Phase.Running).setGlobal(io.phase).end();

    target.open(Op.Block).bytes(this.out.written()).op(Op.Return).end();
    frame.forEach((type, local) => io.save(target, local, type));
    io.endFrame(target, body.index);
    for (const type of body.type.results) target.constant(zeroOf(type));
    target.end();
  }

  private rewriteInstructions(): void {
    const { body, checker, sites } = this;
    const { code } = this.editor.source;
    checker.begin(body);
    this.beginSequence(body.first);
    for (let at = body.first; at < body.last; at++) {
      const opcode = code.opcodes[at]!;
      const heldOperands = sites.blocks.has(at) ? this.stopBeforeBlock() : 0;
      this.instruction(opcode, at, heldOperands);
      checker.step(at);
      if (sites.numbers.has(at)) this.stopAfterCall(opcode, at);
      if (endsFlow(opcode)) at = code.lastDeadAfter(at);
    }
  }

  private instruction(opcode: number, at: number, heldOperands: number): void {
    const { out, editor, blocks } = this;
    const { first, second, labels } = editor.source.code;
    switch (opcode) {
      case Op.Block:
      case Op.Loop:
      case Op.If:
        blocks.push({ label: this.openLabels++, firstSlot: blocks.at(-1)!.firstSlot + heldOperands });
        break;
      case Op.End:
        blocks.pop();
        this.openLabels--;
        break;
      case Op.Br:
      case Op.BrIf:
        out.indexed(opcode, this.depthOf(first[at]!));
        return;
      case Op.BrTable:
        out.branchTable(labels.slice(first[at]!, first[at]! + second[at]!).map((depth) => this.depthOf(depth)));
        return;
    }
    editor.copyInstruction(at, out);
    if (opcode >= Op.Block && opcode <= Op.Else) this.beginSequence(at + 1);
  }

  private depthOf(originalDepth: number): number {
    return this.openLabels - 1 - this.blocks.at(-1 - originalDepth)!.label;
  }

  private beginSequence(start: number): void {
    const { out, wanted } = this;
    const stops = this.sites.stops.get(start);
    if (stops === undefined) return;
    for (let count = 0; count <= stops.length; count++) out.open(Op.Block);
    [0, ...stops.slice(0, -1)].forEach((last, depth) =>
      out.get(wanted).i32(last).op(Op.I32LeU).indexed(Op.BrIf, depth),
    );
    out.indexed(Op.Br, stops.length).end();
    this.openLabels += stops.length;
  }

  /** An `if` finds its condition among the operands, and so takes the same arm again. */
  private stopBeforeBlock(): number {
    const locals = this.slotsFor(this.checker.blockOperands());
    this.stop(locals, () => {});
    return locals.length;
  }

  private stopAfterCall(opcode: number, at: number): void {
    const { out, io, wanted } = this;
    const { code, spaces, types } = this.editor.source;
    const { results } = (opcode === Op.Call ? spaces.functions : types)[code.first[at]!]!;
    const operands = this.checker.blockOperands();
    const held = this.slotsFor(operands.slice(0, operands.length - results.length));
    this.stop([...held, ...results.map((type, position) => this.resultLocal(position, type))], () => {
      // Inside the `if`, the outermost block is this many labels away.
      const outermost = this.openLabels - 1;
      out.getGlobal(io.phase).open(Op.If).i32(this.sites.numbers.get(at)!).set(wanted).indexed(Op.Br, outermost).end();
    });
    out.i32(0).set(wanted);
  }

  /** Moves the operands to `locals`, ends the stop's block, and moves them back. */
  private stop(locals: readonly number[], beforeEnd: () => void): void {
    const { out } = this;
    for (const local of locals.toReversed()) out.set(local);
    beforeEnd();
    out.end();
    this.openLabels--;
    for (const local of locals) out.get(local);
    if (out.length > V8_MAX_BODY_SIZE)
      throw new LimitError('A function of the contract is too large to be made to wait');
  }

  private slotsFor(types: readonly ValueType[]): number[] {
    const { firstSlot } = this.blocks.at(-1)!;
    return types.map((type, position) => {
      const key = `${firstSlot + position}:${type}`;
      if (!this.slots.has(key)) this.slots.set(key, this.addLocal(type));
      return this.slots.get(key)!;
    });
  }

  private resultLocal(position: number, type: ValueType): number {
    const global = this.io.resultGlobal(position, type);
    if (!this.resultLocals.has(global)) this.resultLocals.set(global, this.addLocal(type));
    return this.resultLocals.get(global)!;
  }

  private addLocal(type: ValueType): number {
    return this.body.localCount + this.addedLocals.push(type) - 1;
  }
}
