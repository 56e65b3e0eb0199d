import type { Instructions } from '../wasm/instructions.js';
import type { ModuleEditor } from '../wasm/module-editor.js';
import { ValueType } from '../wasm/module.js';
import { Op } from '../wasm/opcodes.js';
import type { Pass } from './rewrite.js';

/** V8's limit, without the default. wasmparser accepts twice as many. */
const MAX_LABELS = 65_520;

export function isLargeBranchTable(code: Instructions, at: number): boolean {
  return code.opcodes[at] === Op.BrTable && code.second[at]! - 1 > MAX_LABELS;
}

/** Replaces a `br_table` that V8 would refuse by a lookup function and a table of just its distinct labels. */
export function splitLargeBranchTables(editor: ModuleEditor): Pass {
  const { code } = editor.source;
  return {
    watches: (_, opcode) => opcode === Op.BrTable,
    replace(at) {
      if (!isLargeBranchTable(code, at)) return false;
      const depths = code.labels.slice(code.first[at]!, code.first[at]! + code.second[at]!);
      const distinct = [...new Set(depths)];
      const ranks = new Map(distinct.map((depth, rank) => [depth, rank]));
      const lookup = addLookup(
        editor,
        depths.map((depth) => ranks.get(depth)!),
        distinct.length,
      );
      editor.bodies.call(lookup).branchTable(distinct);
      return true;
    },
  };
}

/** (index) -> ranks[index], or the last rank for any larger index. */
function addLookup(editor: ModuleEditor, ranks: readonly number[], rankCount: number): number {
  return editor.addFunction({ params: [ValueType.I32], results: [ValueType.I32] }, (out) => {
    for (let rank = 0; rank < rankCount; rank++) out.open(Op.Block);
    for (let start = 0; start < ranks.length; start += MAX_LABELS) {
      // Depth 0 is this piece's own block: an index outside the piece moves on to the next.
      const depths = [...ranks.slice(start, start + MAX_LABELS).map((rank) => rank + 1), 0];
      out.open(Op.Block).get(0).i32(start).op(Op.I32Sub).branchTable(depths).end();
    }
    out.indexed(Op.Br, ranks.at(-1)!);
    for (let rank = 0; rank < rankCount; rank++) out.end().i32(rank).op(Op.Return);
  });
}
