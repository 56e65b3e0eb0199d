import { BlockType } from '../wasm/instructions.js';
import type { ModuleEditor } from '../wasm/module-editor.js';
import type { Body, ValueType } from '../wasm/module.js';
import { Op, opcodeTable, type OpcodeInfo } from '../wasm/opcodes.js';
import type { FunctionCosts } from './function-costs.js';

/** One way of accounting for gas and stack. Its methods write to the editor's `bodies`. */
export interface Meter {
  enter(body: Body, costs: FunctionCosts): void;
  charge(constant: number, linear: number, at: number): void;
  /** Runs on each way out of the function, with the results on the stack. */
  leave(costs: FunctionCosts): void;
}

/** Another concern that adds code round some instructions. */
export interface Pass {
  /** The hooks may be called for other instructions too. */
  watches(info: OpcodeInfo, opcode: number): boolean;
  before?(at: number): void;
  /** Returns true if it wrote something in the instruction's stead. */
  replace?(at: number): boolean;
  after?(at: number): void;
}

/** These leave the function, name one, or may be encoded in a way that V8 refuses. */
const alwaysRewritten = [
  Op.Return,
  Op.Call,
  Op.RefFunc,
  Op.Block,
  Op.Loop,
  Op.If,
  Op.SelectTyped,
  Op.MemoryInit,
  Op.MemoryCopy,
  Op.MemoryFill,
];

/** Copies every body, with its metering and what each pass adds. No local is added, so any valid function fits. */
export function rewriteBodies(
  editor: ModuleEditor,
  costs: readonly FunctionCosts[],
  meter: Meter,
  passes: readonly Pass[] = [],
): void {
  const rewriter = new Rewriter(editor, meter, passes);
  editor.source.bodies.forEach((body, position) => editor.bodies.sized(() => rewriter.rewrite(body, costs[position]!)));
}

class Rewriter {
  private readonly watched: Uint8Array;
  private readonly blockTypes = new Map<readonly ValueType[], number>();

  constructor(
    private readonly editor: ModuleEditor,
    private readonly meter: Meter,
    private readonly passes: readonly Pass[],
  ) {
    this.watched = Uint8Array.from(opcodeTable, (info, opcode) =>
      Number(info !== undefined && passes.some((pass) => pass.watches(info, opcode))),
    );
    for (const opcode of alwaysRewritten) this.watched[opcode] = 1;
  }

  rewrite(body: Body, costs: FunctionCosts): void {
    const { bodies: out } = this.editor;
    out.locals(body.locals);
    this.meter.enter(body, costs);
    // The block takes the place of the function's own label, so that a branch out of it passes `leave`.
    out.open(Op.Block, this.resultBlockType(body));
    this.copyInstructions(body, costs);
    this.meter.leave(costs);
    out.end();
  }

  /** Most instructions need nothing, and are copied as bytes when the next that does is reached. */
  private copyInstructions({ first, last }: Body, costs: FunctionCosts): void {
    const { watched, meter } = this;
    const { source, bodies: out } = this.editor;
    const { opcodes, offsets } = source.code;
    const { charges, endCharge } = costs;
    let copied = offsets[first]!;
    for (let at = first, next = costs.firstCharge; at <= last; at++) {
      for (; next < endCharge && charges.at[next] === at; next++) {
        if (!charges.isPayable(next)) continue;
        out.range(source.bytes, copied, (copied = offsets[at]!));
        meter.charge(charges.constant[next]!, charges.linear[next]!, at);
      }
      if (watched[opcodes[at]!] === 0) continue;
      out.range(source.bytes, copied, offsets[at]!);
      this.rewriteInstruction(at, costs);
      copied = offsets[at + 1]!;
    }
    out.range(source.bytes, copied, offsets[last]! + 1);
  }

  private rewriteInstruction(at: number, costs: FunctionCosts): void {
    const { editor, passes } = this;
    if (editor.source.code.opcodes[at] === Op.Return) this.meter.leave(costs);
    if (passes.length === 0) return editor.copyInstruction(at);
    for (const pass of passes) pass.before?.(at);
    if (!passes.some((pass) => pass.replace?.(at))) editor.copyInstruction(at);
    for (const pass of passes) pass.after?.(at);
  }

  private resultBlockType({ type: { results } }: Body): number {
    if (results.length <= 1) return results[0] ?? BlockType.Empty;
    if (!this.blockTypes.has(results)) this.blockTypes.set(results, this.editor.addType({ params: [], results }));
    return BlockType.FirstIndex + this.blockTypes.get(results)!;
  }
}
