import type { CodeWriter } from '../../wasm/code-writer.js';
import type { ModuleEditor } from '../../wasm/module-editor.js';
import { ValueType, valueTypeNames, type Constant, type FunctionType } from '../../wasm/module.js';
import { Op } from '../../wasm/opcodes.js';

export const enum Phase {
  Running,
  /** Set by the host before it returns from an import. Each function then saves its frame and returns. */
  Unwinding,
  /** The next function to start loads a saved frame. */
  Resuming,
}

export const IMPORT_MODULE = 'suspension';

const carriers = [ValueType.I32, ValueType.I64, ValueType.FuncRef];

const imports: readonly [name: string, type: FunctionType][] = [
  ...carriers.map((type): [string, FunctionType] => ['save', { params: [type], results: [] }]),
  ...carriers.map((type): [string, FunctionType] => ['load', { params: [], results: [type] }]),
  ['endFrame', { params: [ValueType.I32], results: [] }],
];

export const IMPORT_COUNT = imports.length;

/** Floats travel as integers, since JavaScript would lose a NaN's payload. */
const floats: Partial<Record<ValueType, { carrier: ValueType; toBits: Op; fromBits: Op }>> = {
  [ValueType.F32]: { carrier: ValueType.I32, toBits: Op.I32ReinterpretF32, fromBits: Op.F32ReinterpretI32 },
  [ValueType.F64]: { carrier: ValueType.I64, toBits: Op.I64ReinterpretF64, fromBits: Op.F64ReinterpretI64 },
};

export function zeroOf(type: ValueType): Constant {
  if (type === ValueType.I32) return { kind: 'i32', value: 0 };
  if (type === ValueType.I64) return { kind: 'i64', value: 0n };
  return type === ValueType.FuncRef
    ? { kind: 'null', type }
    : { kind: 'bits', type, bytes: new Uint8Array(type === ValueType.F32 ? 4 : 8) };
}

/** The imports and globals through which a suspendable module hands its frames to the host and takes them back. */
export class FrameIO {
  readonly phase: number;
  private readonly results = new Map<string, number>();

  constructor(private readonly editor: ModuleEditor) {
    editor.prependImports(IMPORT_MODULE, imports);
    this.phase = this.addExportedGlobal('phase', ValueType.I32);
  }

  /** The global that holds a result for the frame that is resumed next. */
  resultGlobal(position: number, type: ValueType): number {
    const name = `result${position}:${valueTypeNames[type]}`;
    if (!this.results.has(name)) this.results.set(name, this.addExportedGlobal(name, type));
    return this.results.get(name)!;
  }

  save(out: CodeWriter, local: number, type: ValueType): void {
    const float = floats[type];
    out.get(local);
    if (float) out.op(float.toBits);
    out.call(carriers.indexOf(float?.carrier ?? type));
  }

  load(out: CodeWriter, local: number, type: ValueType): void {
    const float = floats[type];
    out.call(carriers.length + carriers.indexOf(float?.carrier ?? type));
    if (float) out.op(float.fromBits);
    out.set(local);
  }

  endFrame(out: CodeWriter, functionIndex: number): void {
    out.i32(functionIndex).call(IMPORT_COUNT - 1);
  }

  private addExportedGlobal(name: string, type: ValueType): number {
    const index = this.editor.addGlobal(type, zeroOf(type));
    this.editor.output.exports.push({ name, kind: 'global', index });
    return index;
  }
}
