/*
 * Rewrites a module for the fast path. The result imports one memory, laid out as in layout.ts, and one function
 * that stands for all of the host's. It is exact in just these cases:
 *
 * - at each host call, and when an entry returns, `Slot.Gas` is the true gas left, or negative if gas has run out;
 * - after a trap with `Slot.Stopped` set, the guest ran out of gas (negative) or executed `unreachable`.
 *
 * Any other trap means only that something is wrong or about to be. Its host must then ask an exactly metered twin.
 */
import { ModuleEditor } from '../../wasm/module-editor.js';
import { ValueType, type FunctionType, type Module } from '../../wasm/module.js';
import { Op } from '../../wasm/opcodes.js';
import { reachableFunctions } from '../../wasm/reachable.js';
import { MAX_LOCALS } from '../../wasm/read-module.js';
import { isCrowded, mayBeCrowded } from '../crowded-functions.js';
import type { CostsOf, FunctionCosts } from '../function-costs.js';
import { isLargeBranchTable } from '../large-branch-tables.js';
import { ADDED_LOCALS, ADDED_PARAMS, BodyRewriter, meteredType } from './body-rewriter.js';
import { UNCHECKED_UNITS } from './deferred-gas.js';
import { addGlobalsReset, loadGas, routeThroughHost, storeGas, type GasPassing } from './host-port.js';
import { MAX_HOST_ARGUMENTS, Slot, type MemoryLayout } from './layout.js';

const V8_MAX_PARAMS = 1000;

/** Gas comes after the parameters, and stays on the stack as the last result. */
const gasInSignature: GasPassing = { push: (out, { params }) => out.get(params.length), take: () => {} };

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
  /**
   * The functions to export, each under its index. An entry resets the globals and runs the start function first.
   * Functions that no entry can reach are left empty.
   */
  readonly entries: ReadonlySet<number>;
}

export interface FastModule {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** False if a call can change tables or segments, so that each needs an instance of its own. */
  readonly reusable: boolean;
  /** No charge that the module can stop after is larger than this. */
  readonly largestCharge: number;
}

/** Whether the rewritten module stays within V8's limits. It must import only functions, and use no multi-value or SIMD. */
export function fitsFastPath(module: Module, costsOf: CostsOf): boolean {
  const { types, bodies, code, imports, spaces } = module;
  const integersOnly = ({ params, results }: FunctionType): boolean =>
    params.length <= MAX_HOST_ARGUMENTS && [...params, ...results].every((type) => type >= ValueType.I64);
  for (let at = code.opcodes.indexOf(Op.BrTable); at >= 0; at = code.opcodes.indexOf(Op.BrTable, at + 1)) {
    if (isLargeBranchTable(code, at)) return false;
  }
  return (
    spaces.functions.slice(0, imports.length).every(integersOnly) &&
    types.every(({ params }) => params.length + ADDED_PARAMS <= V8_MAX_PARAMS) &&
    bodies.every(({ localCount }) => localCount + ADDED_LOCALS <= MAX_LOCALS) &&
    !bodies.some((body) => mayBeCrowded(module, body) && isCrowded(body, costsOf(body)))
  );
}

/** The host writes the active data segments, and restores them between calls. */
export function buildFastModule(module: Module, costsOf: CostsOf, options: FastOptions): FastModule {
  const editor = new ModuleEditor(module, 1);
  const { output, bodies: out } = editor;
  const { totalPages } = options.layout;

  output.types = output.types.map(meteredType);
  output.start = undefined;
  editor.dropExports();
  routeThroughHost(editor, { initial: totalPages, maximum: totalPages }, gasInSignature);

  const stop = editor.addFunction({ params: [ValueType.I64], results: [] }, (code) => {
    storeGas(code, () => code.get(0))
      .i32(0)
      .i32(1)
      .access(Op.I32Store, Slot.Stopped);
  });
  const rewriter = new BodyRewriter(editor, options.layout, stop);
  const reachable = reachableFunctions(module, options.entries);
  for (const body of module.bodies) {
    out.sized(() =>
      reachable.has(body.index) ? rewriter.rewrite(body, costsOf(body)) : out.locals([]).op(Op.Unreachable).end(),
    );
  }
  addEntries(editor, options);

  const opcodes = module.code.opcodes.subarray(0, module.code.count);
  return {
    bytes: editor.finish(),
    reusable: !instanceChangers.some((opcode) => opcodes.includes(opcode)),
    largestCharge: largestCharge(module.bodies.filter(({ index }) => reachable.has(index)).map(costsOf)),
  };
}

function addEntries(editor: ModuleEditor, { entries, stackLimit }: FastOptions): void {
  const { source, output, functionShift } = editor;
  const resetGlobals = addGlobalsReset(editor);
  for (const entry of entries) {
    const index = editor.addFunction(NO_VALUES, (out) => {
      storeGas(out.call(resetGlobals), () => {
        loadGas(out);
        if (source.start !== undefined) out.i32(stackLimit).call(source.start + functionShift);
        out.i32(stackLimit).call(entry + functionShift);
      });
    });
    output.exports.push({ name: String(entry), kind: 'function', index });
  }
}

function largestCharge(costs: readonly FunctionCosts[]): number {
  let largest = 0;
  for (const { entryFee, charges, firstCharge, endCharge } of costs) {
    largest = Math.max(largest, entryFee);
    for (let index = firstCharge; index < endCharge; index++) {
      largest = Math.max(largest, charges.constant[index]! + charges.linear[index]! * UNCHECKED_UNITS);
    }
  }
  return largest;
}
