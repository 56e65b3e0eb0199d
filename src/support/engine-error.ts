/** The engine could not finish a call. It says nothing about the contract, which has no outcome. */
export class EngineError extends Error {
  override readonly name = 'EngineError';
}

/** The input is past a limit of our own, which no chain has. docs/limits.md lists them. */
export class LimitError extends EngineError {}

/** Refuses a module before any work is done on it. */
export function checkModuleSize({ length }: Uint8Array, mebibytes: number): void {
  if (length > mebibytes * 2 ** 20)
    throw new LimitError(`The module has ${length} bytes, more than the limit of ${mebibytes} MiB`);
}

/**
 * Passes a trap, and throws for anything else that came out of a guest's own code. The only such thing is the
 * platform's stack running out, which depends on the caller and so must never become a contract's outcome.
 */
export function expectTrap(thrown: unknown): void {
  if (thrown instanceof WebAssembly.RuntimeError) return;
  const advice =
    'Call the engine from a shallower stack, or enlarge it (node --stack-size, or resourceLimits.stackSizeMb for a worker). ' +
    "In a browser, a page's main thread has a larger stack than a worker.";
  throw new EngineError(`The JavaScript stack ran out before the contract reached its chain's own limit. ${advice}`, {
    cause: thrown,
  });
}

/** The contract has passed validation, so this is never its own failure. */
export function platformFault(cause: unknown): never {
  if (cause instanceof EngineError) throw cause;
  throw new EngineError(`This platform's WebAssembly could not load a valid contract: ${String(cause)}`, { cause });
}
