/*
 * Rewrites a module for the fast path. The result imports one memory, laid out as in layout.ts, and one function
 * that stands for all of the host's. It is exact in just these cases:
 *
 * - at each host call, and when an entry returns, `Slot.Gas` is the true gas left, or negative if gas has run out;
 * - after a trap with `Slot.Stopped` set, the guest ran out of gas (negative) or executed `unreachable`.
 *
 * Any other trap means only that something is wrong or about to be. Its host must then ask an exactly metered twin.
 */
import type { CodeWriter } from '../../wasm/code-writer.js';
import { ModuleEditor } from '../../wasm/module-editor.js';
import { ValueType, type FunctionType, type Module } from '../../wasm/module.js';
import { Op } from '../../wasm/opcodes.js';
import { MAX_LOCALS } from '../../wasm/read-module.js';
import { isCrowded } from '../crowded-functions.js';
import type { FunctionCosts } from '../function-costs.js';
import { isLargeBranchTable } from '../large-branch-tables.js';
import { ADDED_LOCALS, ADDED_PARAMS, BodyRewriter, meteredType } from './body-rewriter.js';
import { UNCHECKED_UNITS } from './deferred-gas.js';
import { MAX_HOST_ARGUMENTS, Slot, type MemoryLayout } from './layout.js';

const V8_MAX_PARAMS = 1000;

/** The function that calls the host, with the position of the original import. */
const HOST_CALL = 0;

const NO_VALUES: FunctionType = { params: [], results: [] };

const instanceChangers = [
  Op.TableSet,
  Op.TableGrow,
  Op.TableFill,
  Op.TableCopy,
  Op.TableInit,
  Op.ElemDrop,
  Op.DataDrop,
];

export interface FastOptions {
  readonly layout: MemoryLayout;
  readonly stackLimit: number;
  /** The functions to export, each under its index. An entry resets the globals and runs the start function first. */
  readonly entries: Iterable<number>;
}

export interface FastModule {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** False if a call can change tables or segments, so that each needs an instance of its own. */
  readonly reusable: boolean;
  /** No charge that the module can stop after is larger than this. */
  readonly largestCharge: number;
}

/** Whether the rewritten module stays within V8's limits. It must import only functions, and use no multi-value or SIMD. */
export function fitsFastPath(
  { types, bodies, code, imports, spaces }: Module,
  costs: readonly FunctionCosts[],
): boolean {
  const integersOnly = ({ params, results }: FunctionType): boolean =>
    params.length <= MAX_HOST_ARGUMENTS && [...params, ...results].every((type) => type >= ValueType.I64);
  for (let at = code.opcodes.indexOf(Op.BrTable); at >= 0; at = code.opcodes.indexOf(Op.BrTable, at + 1)) {
    if (isLargeBranchTable(code, at)) return false;
  }
  return (
    spaces.functions.slice(0, imports.length).every(integersOnly) &&
    types.every(({ params }) => params.length + ADDED_PARAMS <= V8_MAX_PARAMS) &&
    bodies.every((body, position) => body.localCount + ADDED_LOCALS <= MAX_LOCALS && !isCrowded(body, costs[position]!))
  );
}

/** The host writes the active data segments, and restores them between calls. */
export function buildFastModule(module: Module, costs: readonly FunctionCosts[], options: FastOptions): FastModule {
  const editor = new ModuleEditor(module, 1);
  const { output, bodies: out } = editor;
  const { totalPages } = options.layout;

  output.types = output.types.map(meteredType);
  output.functions.unshift(...module.imports.flatMap((item) => (item.kind === 'function' ? [item.typeIndex] : [])));
  output.imports = [
    {
      module: 'host',
      name: 'call',
      kind: 'function',
      typeIndex: editor.addType({ params: [ValueType.I32], results: [] }),
    },
    { module: 'host', name: 'memory', kind: 'memory', type: { initial: totalPages, maximum: totalPages } },
  ];
  output.memories = [];
  output.start = undefined;
  output.customSections = [];
  // An active segment counts as dropped once the module starts, and a dropped segment is an empty one.
  output.data = module.data.map(({ mode, bytes }) => ({
    mode: 'passive',
    bytes: mode === 'passive' ? bytes : new Uint8Array(),
  }));
  editor.dropExports();

  const stop = editor.addFunction({ params: [ValueType.I64], results: [] }, (code) => {
    storeGas(code, 0).i32(0).i32(1).access(Op.I32Store, Slot.Stopped);
  });
  module.imports.forEach((_, position) =>
    out.sized(() => writeHostShim(out, module.spaces.functions[position]!, position)),
  );
  const rewriter = new BodyRewriter(editor, options.layout, stop);
  module.bodies.forEach((body, position) => out.sized(() => rewriter.rewrite(body, costs[position]!)));
  addEntries(editor, options);

  const opcodes = module.code.opcodes.subarray(0, module.code.count);
  return {
    bytes: editor.finish(),
    reusable: !instanceChangers.some((opcode) => opcodes.includes(opcode)),
    largestCharge: largestCharge(costs),
  };
}

/** Passing values through memory spares JavaScript a BigInt for each i64, and V8 a wrapper for each signature. */
function writeHostShim(out: CodeWriter, { params, results }: FunctionType, position: number): void {
  out.locals([]);
  params.forEach((type, index) => {
    out.i32(0).get(index);
    if (type === ValueType.I32) out.op(Op.I64ExtendI32U);
    out.access(Op.I64Store, Slot.Arguments + 8 * index);
  });
  storeGas(out, params.length).i32(position).call(HOST_CALL);
  for (const type of results) out.i32(0).access(type === ValueType.I32 ? Op.I32Load : Op.I64Load, Slot.Result);
  loadGas(out).end();
}

function addEntries(editor: ModuleEditor, { entries, stackLimit }: FastOptions): void {
  const { source, output, functionShift } = editor;
  const resetGlobals = editor.addFunction(NO_VALUES, (out) => {
    output.globals.forEach(({ mutable, initial }, index) => mutable && out.constant(initial).setGlobal(index));
  });
  for (const entry of entries) {
    const index = editor.addFunction(NO_VALUES, (out) => {
      loadGas(out.call(resetGlobals).i32(0));
      if (source.start !== undefined) out.i32(stackLimit).call(source.start + functionShift);
      out
        .i32(stackLimit)
        .call(entry + functionShift)
        .op(Op.F64ConvertI64S)
        .access(Op.F64Store, Slot.Gas);
    });
    output.exports.push({ name: String(entry), kind: 'function', index });
  }
}

function storeGas(out: CodeWriter, local: number): CodeWriter {
  return out.i32(0).get(local).op(Op.F64ConvertI64S).access(Op.F64Store, Slot.Gas);
}

function loadGas(out: CodeWriter): CodeWriter {
  return out.i32(0).access(Op.F64Load, Slot.Gas).op(Op.I64TruncF64S);
}

function largestCharge(costs: readonly FunctionCosts[]): number {
  let largest = 0;
  for (const { entryFee, charges } of costs) {
    largest = Math.max(largest, entryFee);
    for (const { constant, linear } of charges) largest = Math.max(largest, constant + linear * UNCHECKED_UNITS);
  }
  return largest;
}
