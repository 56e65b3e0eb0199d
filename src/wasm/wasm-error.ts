import type { Feature, LaterProposal } from './features.js';

/** A module is malformed or invalid, or uses a feature that is not accepted. */
export class WasmError extends Error {
  override readonly name = 'WasmError';

  constructor(
    readonly problem: string,
    /** Where in the module's bytes the problem lies. */
    readonly offset: number,
    /** The feature that was refused, if that is the problem. */
    readonly feature?: Feature | LaterProposal,
    /** The function that holds the problem, counting imports. */
    readonly functionIndex?: number,
  ) {
    const place = functionIndex === undefined ? '' : ` in function ${functionIndex}`;
    super(`${problem}${place} at byte 0x${offset.toString(16)}`);
  }
}

export function unsupported(what: string, feature: Feature | LaterProposal, offset: number): WasmError {
  return new WasmError(`${what} needs an unsupported feature (${feature})`, offset, feature);
}
