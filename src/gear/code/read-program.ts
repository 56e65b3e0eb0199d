import type { Features } from '../../wasm/features.js';
import type { Module } from '../../wasm/module.js';
import { readModule } from '../../wasm/read-module.js';
import { WasmError } from '../../wasm/wasm-error.js';
import { CodeError } from './code-error.js';
import { readNames, type Names } from './name-section.js';

/** Gear takes WebAssembly 1.0 without floats, and this. */
export const FEATURES: Features = new Set(['sign extension']);

/** Reads a valid module that Gear is able to encode again. */
export function readProgram(bytes: Uint8Array): { module: Module; names: Names | undefined } {
  const module = validate(bytes);
  // Validation lets these two encodings through.
  const indexed = module.elements.findIndex(({ mode }) => typeof mode === 'object' && mode.explicit);
  if (indexed >= 0) {
    throw new CodeError(
      'UnsupportedFeature',
      `element segment ${indexed} names its table, which needs an unsupported feature (reference types)`,
    );
  }
  const passive = module.data.findIndex(({ mode }) => mode === 'passive');
  if (passive >= 0) {
    throw new CodeError(
      'UnsupportedFeature',
      `data segment ${passive} is passive, which needs an unsupported feature (bulk memory)`,
    );
  }
  return { module, names: readNames(module) };
}

function validate(bytes: Uint8Array): Module {
  try {
    return readModule(bytes, FEATURES);
  } catch (error) {
    if (!(error instanceof WasmError)) throw error;
    throw new CodeError(error.feature === undefined ? 'InvalidModule' : 'UnsupportedFeature', error.message);
  }
}
