// Runs a method on the fast path, and again on the plain one if that gives up. The two functions differ only in `await`.
import { HostError } from '../costs/host-error.js';
import { callErrorOf, type CallError } from '../logic/outcome.js';
import { attempt, attemptAsync, GAVE_UP, type Invocation, type Verdict } from './attempt.js';
import { returnFastPath, takeFastPath } from './fast-path-pool.js';
import { PlainPath } from './plain-path.js';
import type { PreparedContract } from './prepare.js';

export function execute(contract: PreparedContract, invocation: Invocation): Verdict {
  const startingGas = invocation.call.gas.remaining;
  const program = invocation.recorder ? undefined : contract.fastProgram(invocation.entry);
  const fastPath = program && takeFastPath(program.layout);
  try {
    const verdict = fastPath ? attempt(fastPath.begin(program, invocation)) : GAVE_UP;
    return verdict === GAVE_UP ? attempt(new PlainPath(contract, invocation, startingGas, fastPath?.tape)) : verdict;
  } catch (thrown) {
    return contractFailure(thrown);
  } finally {
    if (fastPath) returnFastPath(fastPath);
  }
}

export async function executeAsync(contract: PreparedContract, invocation: Invocation): Promise<Verdict> {
  const startingGas = invocation.call.gas.remaining;
  const program = invocation.recorder ? undefined : contract.fastProgram(invocation.entry);
  const fastPath = program && takeFastPath(program.layout);
  try {
    const verdict = fastPath ? await attemptAsync(fastPath.begin(program, invocation)) : GAVE_UP;
    return verdict === GAVE_UP
      ? await attemptAsync(new PlainPath(contract, invocation, startingGas, fastPath?.tape))
      : verdict;
  } catch (thrown) {
    return contractFailure(thrown);
  } finally {
    if (fastPath) returnFastPath(fastPath);
  }
}

function contractFailure(thrown: unknown): CallError {
  if (thrown instanceof HostError) return callErrorOf(thrown);
  throw thrown;
}
