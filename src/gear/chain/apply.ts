// Carries out what a message did. The order matters: it decides the order of the queue, and who has gas for what.
import type { Failure, Journal, Outcome } from '../execution/journal.js';
import { expectsReply, type Dispatch } from '../messages.js';
import type { DispatchStatus, EventLog } from './events.js';
import { createChild, endProgram, failInit, saveMemory } from './programs.js';
import { reserve, unreserve } from './reservations.js';
import { describeMessage, type MessageStatus } from './results.js';
import type { Run } from './run.js';
import { send, sendSignal } from './sending.js';
import { liveProgram, type Envelope } from './state.js';
import { wait, wake } from './waitlist.js';

const STATUS: Record<Outcome['kind'], MessageStatus> = {
  success: 'succeeded',
  exit: 'succeeded',
  wait: 'waiting',
  failure: 'failed',
  unavailable: 'notExecuted',
  allowanceExceeded: 'postponed',
};

const DISPATCH_STATUS: Partial<Record<MessageStatus, DispatchStatus>> = {
  succeeded: 'Success',
  failed: 'Failed',
  notExecuted: 'NotExecuted',
};

/** `journal` is that of the first message in the queue. */
export function applyJournal(run: Run, envelope: Envelope, journal: Journal): void {
  const { dispatch } = envelope;
  const { outcome, gasBurned, debug } = journal;
  const status = STATUS[outcome.kind];
  run.results.push({
    message: describeMessage(envelope),
    status,
    gasBurned: status === 'postponed' ? 0 : gasBurned,
    error: 'reason' in outcome ? { code: outcome.code, reason: outcome.reason } : undefined,
    debug,
  });
  run.useAllowance(gasBurned);
  if (outcome.kind === 'allowanceExceeded') return;

  run.state.queue.dropFirst();
  if (run.pallet) tally(run, run.pallet, dispatch, journal);
  run.burn(dispatch.id, gasBurned);
  run.state.gas.lockForSignal(dispatch.id, journal.systemReservation);
  if ('reason' in outcome) return applyFailure(run, dispatch, journal, outcome);

  applyEffects(run, dispatch, journal);
  if (outcome.kind === 'wait') {
    return wait(run, { dispatch: { ...dispatch, carried: outcome.carried }, cause: envelope.cause }, outcome);
  }
  run.state.gas.unlockForSignal(dispatch.id);
  run.settle(dispatch.id);
  if (outcome.kind === 'exit') {
    endProgram(run, dispatch.destination, 'exited', outcome.inheritor);
    run.pallet?.emit({ kind: 'ProgramChanged', id: dispatch.destination, change: 'Inactive' });
  } else if (dispatch.kind === 'init') {
    liveProgram(run.state, dispatch.destination)!.awaitedInit = undefined;
    run.pallet?.emit({ kind: 'ProgramChanged', id: dispatch.destination, change: 'Active' });
  }
}

function tally(run: Run, log: EventLog, { id, source, destination }: Dispatch, { outcome, pages }: Journal): void {
  const status = DISPATCH_STATUS[STATUS[outcome.kind]];
  log.dequeued++;
  if (status !== undefined && run.isUser(source)) log.statuses.set(id, status);
  if (pages.size > 0) log.stateChanges.add(destination);
}

function applyEffects(run: Run, { id, destination, value, carried }: Dispatch, journal: Journal): void {
  const { state } = run;
  for (const change of journal.reservations) {
    if (change.kind === 'reserve') reserve(run, destination, id, change);
    else unreserve(run, destination, change.id);
  }
  if (carried === undefined) state.bank.deliver(destination, value);
  for (const child of journal.createdPrograms) createChild(run, destination, child);
  if (journal.systemReply) send(run, id, journal.systemReply);
  for (const { replyId, amount } of journal.replyDeposits) state.gas.detach(id, replyId, amount);
  for (const outgoing of journal.sent) send(run, id, outgoing);
  for (const { messageId, delay } of journal.wakes) wake(run, destination, messageId, delay);
  saveMemory(liveProgram(state, destination)!, journal);
}

function applyFailure(run: Run, dispatch: Dispatch, { signal, systemReply }: Journal, failure: Failure): void {
  const { id, destination, value, carried } = dispatch;
  // With no error reply to take it back, the value stays.
  if (carried === undefined && !expectsReply(dispatch)) run.state.bank.deliver(destination, value);
  if (signal) sendSignal(run, id, signal);
  run.state.gas.unlockForSignal(id);
  if (systemReply) send(run, id, systemReply);
  if (dispatch.kind === 'init' && failure.kind === 'failure') failInit(run, dispatch);
  run.settle(id);
}
