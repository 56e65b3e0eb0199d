import { BlockType } from '../wasm/instructions.js';
import type { ModuleEditor } from '../wasm/module-editor.js';
import type { Body, ValueType } from '../wasm/module.js';
import { Op } from '../wasm/opcodes.js';

/** One concern that adds code to every function. Its hooks write to the editor's `bodies`. */
export interface Pass {
  /** `position` is the body's place among the module's bodies. */
  enter?(position: number): void;
  before?(at: number): void;
  /** Returns true if it wrote something in the instruction's stead. */
  replace?(at: number): boolean;
  after?(at: number): void;
  /** Runs on each way out of the function, with the results on the stack. */
  leave?(): void;
}

/** Copies every body, letting each pass add its code, in order. No local is added, so any valid function fits. */
export function rewriteBodies(editor: ModuleEditor, passes: readonly Pass[]): void {
  const { source, bodies: out } = editor;
  const { opcodes } = source.code;
  const having = <Hook extends keyof Pass>(hook: Hook): Required<Pick<Pass, Hook>>[] =>
    passes.filter((pass) => pass[hook] !== undefined) as Required<Pick<Pass, Hook>>[];
  const [before, replacing, after] = [having('before'), having('replace'), having('after')];
  const blockTypes = new Map<readonly ValueType[], number>();

  function resultBlockType({ type: { results } }: Body): number {
    if (results.length <= 1) return results[0] ?? BlockType.Empty;
    if (!blockTypes.has(results)) blockTypes.set(results, editor.addType({ params: [], results }));
    return BlockType.FirstIndex + blockTypes.get(results)!;
  }

  function rewriteInstruction(at: number): void {
    const opcode = opcodes[at]!;
    for (const pass of before) pass.before(at);
    for (const pass of replacing) if (pass.replace(at)) return;
    if (opcode === Op.Return) for (const pass of passes) pass.leave?.();
    editor.copyInstruction(at);
    for (const pass of after) pass.after(at);
  }

  source.bodies.forEach((body, position) => {
    out.sized(() => {
      out.locals(body.locals);
      for (const pass of passes) pass.enter?.(position);
      // The block takes the place of the function's own label, so that a branch out of it passes `leave`.
      out.open(Op.Block, resultBlockType(body));
      for (let at = body.first; at <= body.last; at++) rewriteInstruction(at);
      for (const pass of passes) pass.leave?.();
      out.end();
    });
  });
}
