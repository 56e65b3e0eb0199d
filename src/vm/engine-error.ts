/** The engine could not finish a call. It says nothing about the contract, which has no outcome. */
export class EngineError extends Error {
  override readonly name = 'EngineError';
}
