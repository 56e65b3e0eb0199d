// One import that stands for all of a module's host functions. Passing values through memory spares JavaScript a BigInt
// for each i64, and V8 a wrapper for each signature.
import type { U64 } from '../../support/u64.js';
import type { CodeWriter } from '../../wasm/code-writer.js';
import type { ModuleEditor } from '../../wasm/module-editor.js';
import { ValueType, type FunctionType, type Limits } from '../../wasm/module.js';
import { Op } from '../../wasm/opcodes.js';
import { Slot } from './layout.js';

/** The index of `host.call`, which takes the position of the original import. */
const HOST_CALL = 0;

/** How a module's own form of the gas left goes to and from `Slot.Gas`. */
export interface GasPassing {
  /** Pushes the gas as an i64, in a function with these parameters. */
  push(out: CodeWriter, type: FunctionType): unknown;
  /** Takes the gas from the stack, as the last thing that the function does. */
  take(out: CodeWriter): unknown;
}

/**
 * Makes the module import just `host.call` and `host.memory`, and turns each imported function into a shim. The host
 * becomes responsible for active data segments. The editor's `functionShift` must count `host.call`, and its `bodies`
 * be still empty.
 */
export function routeThroughHost(editor: ModuleEditor, memory: Limits, gas: GasPassing): void {
  const { source, output, bodies: out } = editor;
  const importedTypes = source.imports.flatMap((item) => (item.kind === 'function' ? [item.typeIndex] : []));
  output.functions = [...importedTypes, ...output.functions];
  output.imports = [{ module: 'host', name: 'memory', kind: 'memory', type: memory }];
  editor.prependImports('host', [['call', { params: [ValueType.I32], results: [] }]]);
  output.memories = [];
  output.customSections = [];
  // An active segment counts as dropped once the module starts, and a dropped segment is an empty one.
  output.data = source.data.map(({ mode, bytes }) => ({
    mode: 'passive',
    bytes: mode === 'passive' ? bytes : new Uint8Array(),
  }));
  importedTypes.forEach((typeIndex, position) =>
    out.sized(() => writeHostCall(out.locals([]), source.types[typeIndex]!, position, gas).end()),
  );
}

/** Passes the current function's parameters to the host, and pushes its result. */
export function writeHostCall(out: CodeWriter, type: FunctionType, position: number, gas: GasPassing): CodeWriter {
  type.params.forEach((param, index) => {
    out.i32(0).get(index);
    if (param === ValueType.I32) out.op(Op.I64ExtendI32U);
    out.access(Op.I64Store, Slot.Arguments + 8 * index);
  });
  storeGas(out, () => gas.push(out, type))
    .i32(position)
    .call(HOST_CALL);
  for (const result of type.results) out.i32(0).access(result === ValueType.I32 ? Op.I32Load : Op.I64Load, Slot.Result);
  gas.take(loadGas(out));
  return out;
}

export function storeGas(out: CodeWriter, pushGas: () => unknown): CodeWriter {
  out.i32(0);
  pushGas();
  return out.op(Op.F64ConvertI64S).access(Op.F64Store, Slot.Gas);
}

export function loadGas(out: CodeWriter): CodeWriter {
  return out.i32(0).access(Op.F64Load, Slot.Gas).op(Op.I64TruncF64S);
}

/** Adds a function that gives every mutable global its first value, so that one instance can serve many calls. */
export function addGlobalsReset(editor: ModuleEditor): number {
  return editor.addFunction({ params: [], results: [] }, (out) => {
    editor.output.globals.forEach(({ mutable, initial }, index) => mutable && out.constant(initial).setGlobal(index));
  });
}

const TWO_32 = 2 ** 32;
/** The high words below this one make a safe integer. */
const UNSAFE_HIGH_WORD = 2 ** 21;
/** near-sdk counts its registers down from 2^64 - 1, so these few would otherwise be allocated for most host calls. */
const highestValues = Array.from({ length: 16 }, (_, below) => 2n ** 64n - 1n - BigInt(below));

/** `words` is the memory's start, as u32s. */
export function readArgument(words: Uint32Array, index: number): U64 {
  const low = words[Slot.Arguments / 4 + 2 * index]!;
  const high = words[Slot.Arguments / 4 + 2 * index + 1]!;
  if (high === 0) return low;
  if (high < UNSAFE_HIGH_WORD) return high * TWO_32 + low;
  if (~high === 0 && ~low >>> 0 < highestValues.length) return highestValues[~low]!;
  return (BigInt(high) << 32n) | BigInt(low);
}

export function writeResult(words: Uint32Array, result: U64): void {
  const isNumber = typeof result === 'number';
  words[Slot.Result / 4] = isNumber ? result : Number(BigInt.asUintN(32, result));
  words[Slot.Result / 4 + 1] = isNumber ? result / TWO_32 : Number(result >> 32n);
}
