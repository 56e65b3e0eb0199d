// Which chain a module was built for. It words hints and sorts files, and never decides what a chain accepts.
import { LimitError } from '../support/engine-error.js';
import { WASM_2 } from './features.js';
import { SectionId, type Import } from './module.js';
import { readModule } from './read-module.js';
import { WasmError } from './wasm-error.js';

/** A NEAR contract can take no input, give no result and keep no state without one of these. */
const NEAR_IMPORT = /^(input|read_register|value_return|(log|panic)_utf8|storage_(read|write)|promise_\w+)$/;

export function chainOfImports(imports: readonly Import[]): 'near' | 'gear' | undefined {
  const names = imports.filter(({ module, kind }) => module === 'env' && kind === 'function').map(({ name }) => name);
  if (names.some((name) => name.startsWith('gr_'))) return 'gear';
  return names.some((name) => NEAR_IMPORT.test(name)) ? 'near' : undefined;
}

/** Reads no further than the imports, so what follows them need not be valid. */
export function builtFor(bytes: Uint8Array): 'near' | 'gear' | undefined {
  const enough = Symbol();
  let imports: readonly Import[] = [];
  try {
    readModule(bytes, WASM_2, {
      sectionEnds(id, module) {
        imports = module.imports;
        if (id !== SectionId.Type) throw enough;
      },
    });
  } catch (thrown) {
    if (!(thrown === enough || thrown instanceof WasmError || thrown instanceof LimitError)) throw thrown;
  }
  return chainOfImports(imports);
}
