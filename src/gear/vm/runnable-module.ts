// Turns Gear's instrumented module, whose length is priced, into the one that runs. What is added here costs no gas.
import { CallHooks, HOOK_COUNT } from '../../metering/call-hooks.js';
import { compilable, orRefuse } from '../../metering/compiler-load.js';
import { addGlobalsReset, loadGas, routeThroughHost } from '../../metering/fast/host-port.js';
import { ModuleEditor } from '../../wasm/module-editor.js';
import type { Module } from '../../wasm/module.js';
import { BodyRewriter } from './body-rewriter.js';
import { GAS_EXPORT, GasCounter } from './gas-counter.js';
import { BASE_PAGES } from './layout.js';

/**
 * Exports the gas global, and each of the program's functions under a wrapper that starts from fresh globals. For a
 * profiler, the first `hookedBodies` call `CallHooks`.
 */
export function buildRunnableModule(module: Module, hookedBodies = 0): Uint8Array<ArrayBuffer> {
  const editor = new ModuleEditor(module, hookedBodies > 0 ? 1 + HOOK_COUNT : 1);
  const { output, bodies: out } = editor;
  const gas = new GasCounter(editor);
  routeThroughHost(editor, { initial: BASE_PAGES, maximum: undefined }, gas.passing);
  const rewriter = new BodyRewriter(editor, gas);
  const hooks = hookedBodies > 0 ? new CallHooks(editor, gas.global, 1) : undefined;
  module.bodies.forEach((body, position) =>
    out.sized(() => rewriter.rewrite(body, position < hookedBodies ? hooks : undefined)),
  );

  const resetGlobals = addGlobalsReset(editor);
  output.exports = output.exports
    .filter(({ kind }) => kind === 'function')
    .map((item) => ({
      ...item,
      index: editor.addFunction({ params: [], results: [] }, (code) =>
        loadGas(code.call(resetGlobals)).setGlobal(gas.global).call(item.index),
      ),
    }));
  output.exports.push({ name: GAS_EXPORT, kind: 'global', index: gas.global });
  output.tables = module.tables.map((table) => ({ ...table, initial: usedTableSize(module), maximum: undefined }));
  output.elements = output.elements.filter(({ items }) => items.length > 0);
  return orRefuse(compilable(editor.finish(), module));
}

/** Gear accepts a table of any size. A call to an empty element traps just as one past the end does. */
function usedTableSize({ elements }: Module): number {
  let size = 0;
  for (const { mode, items } of elements) {
    if (typeof mode === 'object' && mode.offset.kind === 'i32' && items.length > 0)
      size = Math.max(size, (mode.offset.value >>> 0) + items.length);
  }
  return size;
}
