import type { GasRecorder } from '../support/gas-recorder.js';
import type { ModuleEditor } from '../wasm/module-editor.js';
import { ValueType, type Body, type Module } from '../wasm/module.js';
import { functionNames } from '../wasm/names.js';
import { Op } from '../wasm/opcodes.js';

export const HOOK_COUNT = 2;

/** Tells a profiler of each entry to a function and each return. Gas goes as an f64, which spares the host a BigInt. */
export class CallHooks {
  /** The imports go in at the function index `first`, and the editor's `functionShift` must allow for them. */
  constructor(
    private readonly editor: ModuleEditor,
    private readonly gasGlobal: number,
    private readonly first: number,
  ) {
    const hook = (name: string, params: ValueType[]) =>
      ({ module: 'hooks', name, kind: 'function', typeIndex: editor.addType({ params, results: [] }) }) as const;
    const hooks = [hook('enter', [ValueType.I32, ValueType.F64]), hook('leave', [ValueType.F64])];
    editor.output.imports = editor.output.imports.toSpliced(first, 0, ...hooks);
  }

  /** The host is told the body's position among the module's bodies. */
  enter(body: Body): void {
    const position = body.index - this.editor.source.bodies[0]!.index;
    this.editor.bodies.i32(position).getGlobal(this.gasGlobal).op(Op.F64ConvertI64S).call(this.first);
  }

  leave(): void {
    const { bodies: out } = this.editor;
    out.getGlobal(this.gasGlobal).op(Op.F64ConvertI64S);
    out.call(this.first + 1);
  }
}

/** The host's side of the hooks. */
export interface HookListener {
  readonly recorder: GasRecorder;
  /** The burnt gas at which the module's counter would be zero. */
  readonly burntAtZero: number;
}

export function hookImports(current: () => HookListener): WebAssembly.ModuleImports {
  return {
    enter(position: number, gasLeft: number): void {
      const { recorder, burntAtZero } = current();
      recorder.enterFunction(position, burntAtZero - gasLeft);
    },
    leave(gasLeft: number): void {
      const { recorder, burntAtZero } = current();
      recorder.leave(burntAtZero - gasLeft);
    },
  };
}

/** A name for each body. One that has none is known by its function's index. */
export function bodyNames(module: Module): string[] {
  const names = functionNames(module);
  return module.bodies.map(({ index }) => names.get(index) || `func[${index}]`);
}
