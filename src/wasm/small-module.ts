import { CodeWriter } from './code-writer.js';
import type { Declarations, FunctionType, LocalGroup } from './module.js';
import { writeModule } from './write-module.js';

export interface SmallFunction extends FunctionType {
  readonly locals: readonly LocalGroup[];
  /** Writes the instructions, without the closing `end`. */
  readonly write: (out: CodeWriter) => unknown;
}

/** Compiles one function of our own over a memory, for a loop that WebAssembly runs much faster than JavaScript. */
export function compileOver<Compiled>(
  memory: WebAssembly.Memory,
  { params, results, locals, write }: SmallFunction,
): Compiled {
  const body = new CodeWriter();
  body.sized(() => (write(body.locals(locals)), body.end()));
  const declarations: Declarations = {
    types: [{ params, results }],
    imports: [{ module: 'host', name: 'memory', kind: 'memory', type: { initial: 1, maximum: undefined } }],
    functions: [0],
    exports: [{ name: 'run', kind: 'function', index: 0 }],
    tables: [],
    memories: [],
    globals: [],
    start: undefined,
    elements: [],
    hasDataCount: false,
    data: [],
    customSections: [],
  };
  const module = new WebAssembly.Module(writeModule(declarations, [body.written()]));
  return new WebAssembly.Instance(module, { host: { memory } }).exports.run as Compiled;
}
