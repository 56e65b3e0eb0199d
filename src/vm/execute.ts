// Runs a method on the fast path, and again on the plain one if that gives up. The two functions are twins.
import { HostError } from '../costs/host-error.js';
import { callErrorOf, type CallError } from '../logic/outcome.js';
import { attempt, attemptAsync, GAVE_UP, type Invocation, type Verdict } from './attempt.js';
import { returnFastPath, takeFastPath } from './fast-path-pool.js';
import { PlainPath } from './plain-path.js';
import type { PreparedContract } from './prepare.js';

export function execute(contract: PreparedContract, invocation: Invocation): Verdict {
  const startingGas = invocation.call.gas.remaining;
  const program = invocation.recorder ? undefined : contract.fastProgram(invocation.entry);
  const fastPath = program && (program.ownPaths ? program.ownPaths.pop() : takeFastPath(program.layout));
  try {
    const verdict = fastPath ? attempt(fastPath.begin(program, invocation)) : GAVE_UP;
    if (verdict !== GAVE_UP) return verdict;
    return attempt(new PlainPath(contract, invocation, startingGas, fastPath?.tape).begin());
  } catch (thrown) {
    return contractFailure(thrown);
  } finally {
    if (fastPath) returnFastPath(fastPath, program.ownPaths);
  }
}

export async function executeAsync(contract: PreparedContract, invocation: Invocation): Promise<Verdict> {
  const startingGas = invocation.call.gas.remaining;
  const program = invocation.recorder ? undefined : contract.fastProgram(invocation.entry);
  const fastPath = program && takeFastPath(program.layout);
  try {
    const verdict = fastPath ? await attemptAsync(await fastPath.beginAsync(program, invocation)) : GAVE_UP;
    if (verdict !== GAVE_UP) return verdict;
    return await attemptAsync(await new PlainPath(contract, invocation, startingGas, fastPath?.tape).beginAsync());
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
