import { EngineError } from './engine-error.js';

/** Compiles a module that has passed validation, so a refusal is never the contract's fault. */
export function compile(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    throw new EngineError(`This platform's WebAssembly did not compile a valid contract: ${String(cause)}`, { cause });
  }
}
