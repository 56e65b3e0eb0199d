import type { Code, EntryPoint } from '../code/code.js';
import { idToBytes } from '../ids.js';
import { NO_BYTES, ReplyCode, type Dispatch, type DispatchKind } from '../messages.js';
import { STOP } from '../vm/program.js';
import { conclude } from './conclude.js';
import type { ActiveProgram, Budget, Environment, Target } from './environment.js';
import { Execution } from './execution.js';
import type { Journal } from './journal.js';
import { messageLimits } from './limits.js';
import { runMock } from './mock.js';
import { NO_CHANGES, runWasm, type MemoryChanges } from './run-wasm.js';

const NO_RESERVATIONS: ActiveProgram['reservations'] = new Map();

const entryPoints: Record<DispatchKind, EntryPoint> = {
  init: 'init',
  handle: 'handle',
  reply: 'handle_reply',
  signal: 'handle_signal',
};

/** Works out all that one message does at its destination, and changes nothing. */
export function processMessage(dispatch: Dispatch, target: Target, budget: Budget, environment: Environment): Journal {
  const reservations = target?.status === 'active' ? target.reservations : NO_RESERVATIONS;
  const { kind, destination, id } = dispatch;
  const recorder = environment.profiler?.record({
    chain: 'gear',
    name: entryPoints[kind],
    target: destination,
    message: id,
  });
  const execution = new Execution(dispatch, reservations, budget, environment, messageLimits, recorder);
  let memory = NO_CHANGES;
  try {
    memory = deliver(execution, target);
  } catch (thrown) {
    if (thrown !== STOP) throw thrown;
  }
  const { funds, ending } = execution;
  // A message that is postponed burns nothing, and starts again in the next block.
  if (ending?.kind !== 'allowanceExceeded')
    recorder?.end(funds.burned, ending && 'reason' in ending ? ending.reason : undefined);
  return conclude(execution, memory);
}

function deliver(execution: Execution, target: Target): MemoryChanges {
  const { schedule, incoming } = execution;
  preCharge(execution, '[read program]', schedule.dbWeights.read);
  const program = availableProgram(execution, target);
  const { code } = program;
  if ('isMock' in code) {
    runMock(execution, code);
    return NO_CHANGES;
  }
  // For the code's metadata, which lists its exports.
  preCharge(execution, '[read code metadata]', schedule.dbWeights.read);
  const entry = entryPoints[incoming.kind];
  if (!code.exports.includes(entry)) return NO_CHANGES;
  payForLoading(execution, code, program.allocations.length);
  return runWasm(execution, code, entry, program);
}

function availableProgram(execution: Execution, target: Target): ActiveProgram {
  const turnAway = (code: ReplyCode, reason: string, payload = NO_BYTES): never =>
    execution.end({ kind: 'unavailable', code, reason, payload });
  if (target === undefined) return turnAway(ReplyCode.NotCreated, 'The program was never created');
  if (target.status !== 'active') {
    if (target.status === 'terminated') return turnAway(ReplyCode.InitFailed, 'The program failed its init');
    return turnAway(ReplyCode.Exited, 'The program has exited', idToBytes(target.inheritor));
  }
  const { id, kind } = execution.incoming;
  if (target.awaitedInit !== undefined && target.awaitedInit !== id && kind !== 'reply')
    return turnAway(ReplyCode.Uninitialized, 'The program has not finished its init');
  return target;
}

/** Each is a charge of its own: those before a shortfall stay burned. */
function payForLoading(execution: Execution, code: Code, allocatedRuns: number): void {
  const { dbWeights: db, instantiationWeights: perByte, loadAllocationsWeight } = execution.schedule;
  const sizes = code.sectionSizes;
  preCharge(execution, '[read code]', db.read + db.readPerByte * code.instrumented.length);
  if (allocatedRuns > 0) preCharge(execution, '[read allocations]', db.read + loadAllocationsWeight * allocatedRuns);
  preCharge(execution, '[instantiate code]', perByte.codeSectionPerByte * sizes.code);
  preCharge(execution, '[instantiate data]', perByte.dataSectionPerByte * sizes.data);
  preCharge(execution, '[instantiate globals]', perByte.globalSectionPerByte * sizes.global);
  preCharge(execution, '[instantiate table]', perByte.tableSectionPerByte * sizes.table);
  preCharge(execution, '[instantiate elements]', perByte.elementSectionPerByte * sizes.element);
  preCharge(execution, '[instantiate types]', perByte.typeSectionPerByte * sizes.type);
}

function preCharge({ funds, recorder }: Execution, name: string, amount: number): void {
  recorder?.enter('fee', name, funds.burned);
  funds.payUpFront(amount);
  recorder?.leave(funds.burned);
}
