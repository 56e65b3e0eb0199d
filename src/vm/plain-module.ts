import type { Limits } from '../costs/schedule.js';
import { CallHooks, HOOK_COUNT } from '../metering/call-hooks.js';
import { canonicalNans } from '../metering/canonical-nans.js';
import type { FunctionCosts } from '../metering/function-costs.js';
import { InlineMetering } from '../metering/inline-metering.js';
import { splitLargeBranchTables } from '../metering/large-branch-tables.js';
import { rewriteBodies, type Meter } from '../metering/rewrite.js';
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

/**
 * The contract with nearcore's own charge points and a memory of its own. Its imports are named by position. The
 * profiled form also calls `CallHooks`.
 */
export function buildPlainModule(
  module: Module,
  costs: readonly FunctionCosts[],
  limits: Limits,
  entries: Iterable<number>,
  profiled: boolean,
): Uint8Array<ArrayBuffer> {
  const editor = new ModuleEditor(module, profiled ? HOOK_COUNT : 0);
  const { output, functionShift } = editor;
  output.imports = output.imports.map((item, position) => ({ ...item, name: String(position) }));
  const metering = new InlineMetering(editor);
  const traps = new TrapCauses(editor);
  const meter = profiled ? withHooks(editor, metering) : metering;
  rewriteBodies(editor, costs, meter, [traps, splitLargeBranchTables(editor), canonicalNans(editor)]);

  editor.dropExports();
  output.memories = [{ initial: limits.initial_memory_pages, maximum: limits.max_memory_pages }];
  output.customSections = [];
  output.exports.push(
    { name: 'memory', kind: 'memory', index: 0 },
    { name: 'gas', kind: 'global', index: metering.gasGlobal },
    { name: 'stack', kind: 'global', index: metering.stackGlobal },
    { name: 'trapCause', kind: 'global', index: traps.global },
  );
  for (const index of entries)
    output.exports.push({ name: String(index), kind: 'function', index: index + functionShift });
  // The start function has to wait until the host has the counters and the memory.
  if (output.start !== undefined) output.exports.push({ name: 'start', kind: 'function', index: output.start });
  output.start = undefined;
  return editor.finish();
}

/** A function is entered before it pays for its frame, so that both the fee and a failure to pay are its own. */
function withHooks(editor: ModuleEditor, metering: InlineMetering): Meter {
  const hooks = new CallHooks(editor, metering.gasGlobal, 0);
  return {
    enter(body, costs) {
      hooks.enter(body);
      metering.enter(body, costs);
    },
    charge: (constant, linear) => metering.charge(constant, linear),
    leave(costs) {
      metering.leave(costs);
      hooks.leave();
    },
  };
}
