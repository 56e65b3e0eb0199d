import type { CodeWriter } from '../wasm/code-writer.js';
import type { ModuleEditor } from '../wasm/module-editor.js';
import { ValueType } from '../wasm/module.js';
import { Op, opcodeTable } from '../wasm/opcodes.js';
import type { Pass } from './rewrite.js';

// The positive quiet NaNs with no payload, little-endian.
const F32_NAN = [0, 0, 0xc0, 0x7f];
const F64_NAN = [0, 0, 0, 0, 0, 0, 0xf8, 0x7f];

/** Pushes the float in `local`, or the canonical NaN if it is any NaN. */
export function pushCanonical(out: CodeWriter, type: ValueType, local: number): void {
  if (type === ValueType.F32) out.op(Op.F32Const).bytes(F32_NAN);
  else out.op(Op.F64Const).bytes(F64_NAN);
  out
    .get(local)
    .get(local)
    .get(local)
    .op(type === ValueType.F32 ? Op.F32Ne : Op.F64Ne)
    .op(Op.Select);
}

/** Makes every computed scalar NaN the same on all processors. */
export function canonicalNans(editor: ModuleEditor): Pass {
  const addCanonical = (type: ValueType): number =>
    editor.addFunction({ params: [type], results: [type] }, (out) => pushCanonical(out, type, 0));
  const [canonicalF32, canonicalF64] = [addCanonical(ValueType.F32), addCanonical(ValueType.F64)];
  return {
    watches: ({ computesFloat }) => computesFloat,
    after(at) {
      const { computesFloat, result } = opcodeTable[editor.source.code.opcodes[at]!]!;
      if (computesFloat) editor.bodies.call(result === ValueType.F32 ? canonicalF32 : canonicalF64);
    },
  };
}
