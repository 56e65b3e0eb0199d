import type { Limits } from '../costs/schedule.js';
import { canonicalNans } from '../metering/canonical-nans.js';
import type { FunctionCosts } from '../metering/function-costs.js';
import { InlineMetering } from '../metering/inline-metering.js';
import { splitLargeBranchTables } from '../metering/large-branch-tables.js';
import { rewriteBodies } from '../metering/rewrite.js';
import { TrapCauses } from '../metering/trap-causes.js';
import { ModuleEditor } from '../wasm/module-editor.js';
import type { Module } from '../wasm/module.js';

export interface PlainExports {
  readonly memory: WebAssembly.Memory;
  readonly gas: WebAssembly.Global;
  readonly stack: WebAssembly.Global;
  readonly trapCause: WebAssembly.Global;
  readonly start?: () => void;
  /** Each method, under its function's index. */
  readonly [index: number]: () => void;
}

/** The contract with nearcore's own charge points and a memory of its own. Its imports are named by position. */
export function buildPlainModule(
  module: Module,
  costs: readonly FunctionCosts[],
  limits: Limits,
  entries: Iterable<number>,
): Uint8Array<ArrayBuffer> {
  const editor = new ModuleEditor(module);
  const metering = new InlineMetering(editor);
  const traps = new TrapCauses(editor);
  rewriteBodies(editor, costs, metering, [traps, splitLargeBranchTables(editor), canonicalNans(editor)]);

  const { output } = editor;
  editor.dropExports();
  output.imports = output.imports.map((item, position) => ({ ...item, name: String(position) }));
  output.memories = [{ initial: limits.initial_memory_pages, maximum: limits.max_memory_pages }];
  output.customSections = [];
  output.exports.push(
    { name: 'memory', kind: 'memory', index: 0 },
    { name: 'gas', kind: 'global', index: metering.gasGlobal },
    { name: 'stack', kind: 'global', index: metering.stackGlobal },
    { name: 'trapCause', kind: 'global', index: traps.global },
  );
  for (const index of entries) output.exports.push({ name: String(index), kind: 'function', index });
  // The start function has to wait until the host has the counters and the memory.
  if (output.start !== undefined) output.exports.push({ name: 'start', kind: 'function', index: output.start });
  output.start = undefined;
  return editor.finish();
}
