import { EngineError } from './engine-error.js';

/**
 * Passes a trap, and throws for anything else that came out of a guest's own code. The only such thing is the
 * platform's stack running out, which depends on the caller and so must never become a contract's outcome.
 */
export function expectTrap(thrown: unknown): void {
  if (thrown instanceof WebAssembly.RuntimeError) return;
  const advice =
    'Call the engine from a shallower stack, or enlarge it (node --stack-size, or resourceLimits.stackSizeMb for a worker).';
  throw new EngineError(`The JavaScript stack ran out before the contract reached NEAR's own limit. ${advice}`, {
    cause: thrown,
  });
}
