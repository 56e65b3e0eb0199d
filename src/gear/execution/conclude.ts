import { expectsReply, isErrorCode, ReplyCode, replyTo, SignalCode, signalFor, type Dispatch } from '../messages.js';
import type { Execution } from './execution.js';
import type { Failure, Journal, Outcome, Outgoing } from './journal.js';
import { NO_CHANGES, type MemoryChanges } from './run-wasm.js';

const NONE: readonly never[] = [];
const SUCCESS: Outcome = { kind: 'success' };

const signalCodes = new Map<ReplyCode, SignalCode>([
  [ReplyCode.OutOfGas, SignalCode.OutOfGas],
  [ReplyCode.MemoryOverflow, SignalCode.MemoryOverflow],
  [ReplyCode.BackendError, SignalCode.BackendError],
  [ReplyCode.Panic, SignalCode.Panic],
  [ReplyCode.Trap, SignalCode.Trap],
  [ReplyCode.StackLimit, SignalCode.StackLimit],
  [ReplyCode.CannotInstantiate, SignalCode.CannotInstantiate],
]);

/** Puts into a journal what counts of an execution that has ended. */
export function conclude(execution: Execution, memory: MemoryChanges): Journal {
  const { ending } = execution;
  switch (ending?.kind) {
    case undefined:
    case 'leave':
      return committed(execution, memory, SUCCESS);
    case 'exit':
      return committed(execution, memory, ending);
    case 'wait':
      return committed(execution, memory, { ...ending, carried: execution.carried });
    case 'allowanceExceeded':
      return discarded(execution, { kind: 'allowanceExceeded' });
    case 'failure':
    case 'unavailable':
      return {
        ...discarded(execution, ending),
        systemReservation: execution.systemReservation,
        signal: signalAfter(execution, ending),
        systemReply: errorReply(execution.incoming, ending),
      };
  }
}

function committed(execution: Execution, memory: MemoryChanges, outcome: Outcome): Journal {
  const { incoming, outbox } = execution;
  const needsAutoReply = outcome.kind !== 'wait' && outbox.reply === undefined && expectsReply(incoming);
  return {
    gasBurned: execution.funds.burned,
    reservations: execution.reservations.changes,
    systemReservation: execution.systemReservation,
    createdPrograms: outbox.created.toSorted((a, b) => Number(a.codeId > b.codeId) - Number(a.codeId < b.codeId)),
    signal: undefined,
    systemReply: needsAutoReply ? atOnce(replyTo(incoming, ReplyCode.Auto), 0) : undefined,
    replyDeposits: outbox.deposits,
    sent: outbox.sent,
    wakes: outbox.wakes,
    pages: memory.pages,
    allocations: memory.allocations,
    outcome,
    debug: execution.debug,
  };
}

function discarded(execution: Execution, outcome: Outcome): Journal {
  return {
    gasBurned: execution.funds.burned,
    reservations: NONE,
    systemReservation: 0,
    createdPrograms: NONE,
    signal: undefined,
    systemReply: undefined,
    replyDeposits: NONE,
    sent: NONE,
    wakes: NONE,
    pages: NO_CHANGES.pages,
    allocations: undefined,
    outcome,
    debug: execution.debug,
  };
}

function signalAfter({ incoming, carried }: Execution, { code }: Failure): Dispatch | undefined {
  const signalCode = signalCodes.get(code);
  const hearsOfFailure = incoming.kind === 'handle' || (incoming.reply && !isErrorCode(incoming.reply.code));
  if (signalCode === undefined || carried.systemReservation === 0 || !hearsOfFailure) return undefined;
  return signalFor(incoming, signalCode);
}

function errorReply(incoming: Dispatch, { code, payload }: Failure): Outgoing | undefined {
  if (!expectsReply(incoming)) return undefined;
  return atOnce(replyTo(incoming, code, payload, incoming.carried === undefined ? incoming.value : 0n), undefined);
}

function atOnce(dispatch: Dispatch, gasLimit: number | undefined): Outgoing {
  return { dispatch, gasLimit, delay: 0, reservation: undefined };
}
