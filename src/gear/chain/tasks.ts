// The first part of a block: the tasks that are due, as far as the allowance goes.
import type { MessageId } from '../ids.js';
import { expectsReply, ReplyCode, replyTo, SignalCode, signalFor } from '../messages.js';
import type { Task } from './agenda.js';
import { expireMail } from './mailbox.js';
import { failInit } from './programs.js';
import { unreserve } from './reservations.js';
import { expiryOf } from './results.js';
import type { Run } from './run.js';
import { send, sendDelayed, sendSignal } from './sending.js';
import { leaveWaitlist, waitingAt, wake } from './waitlist.js';

const EXPIRY_PAYLOAD = 'removal from waitlist';

export function runTasks(run: Run): void {
  const { state } = run;
  const { read, write } = run.schedule.dbWeights;
  const wasOnTime = state.overdueSince === undefined;
  run.useAllowance(wasOnTime ? read : write);

  let height = state.overdueSince ?? state.height;
  while (height <= state.height && run.allowance > 2 * write && runTasksAt(run, height)) {
    height = height < state.height ? Math.min(state.agenda.nextFrom(height + 1), state.height) : height + 1;
  }

  state.overdueSince = height <= state.height ? height : undefined;
  if (wasOnTime && state.overdueSince !== undefined) run.useAllowance(write);
}

/** Returns false if the allowance is too low to go on. */
function runTasksAt(run: Run, height: number): boolean {
  const { read, write } = run.schedule.dbWeights;
  for (const task of run.state.agenda.dueAt(height)) {
    if (run.allowance <= 2 * write + highestWeightOf(run, task)) {
      run.useAllowance(read);
      return false;
    }
    run.cancel(height, task);
    run.useAllowance(perform(run, task));
    if (run.allowance <= write + read) return false;
  }
  return true;
}

function highestWeightOf({ schedule: { taskWeights: weights } }: Run, { kind }: Task): number {
  switch (kind) {
    case 'expireMail':
      return weights.removeFromMailbox;
    case 'expireWait':
      return weights.removeFromWaitlist;
    case 'wake':
      return Math.max(weights.wakeMessage, weights.wakeMessageNoWake);
    case 'sendToProgram':
      return weights.sendDispatch;
    case 'sendToUser':
      return Math.max(weights.sendUserMessage, weights.sendUserMessageToMailbox);
    case 'expireReservation':
      return weights.removeGasReservation;
  }
}

/** Returns the task's weight. */
function perform(run: Run, { kind, id, owner }: Task): number {
  const weights = run.schedule.taskWeights;
  switch (kind) {
    case 'expireMail':
      expireMail(run, id);
      return weights.removeFromMailbox;
    case 'expireWait':
      expireWait(run, id);
      return weights.removeFromWaitlist;
    case 'wake':
      if (!waitingAt(run, owner!, id)) return weights.wakeMessageNoWake;
      wake(run, owner!, id);
      return weights.wakeMessage;
    case 'sendToProgram':
      sendDelayed(run, id, false);
      return weights.sendDispatch;
    case 'sendToUser': {
      const { toMailbox } = run.state.delayed.get(id)!;
      sendDelayed(run, id, true);
      return toMailbox ? weights.sendUserMessageToMailbox : weights.sendUserMessage;
    }
    case 'expireReservation':
      unreserve(run, owner!, id);
      return weights.removeGasReservation;
  }
}

function expireWait(run: Run, id: MessageId): void {
  const waiting = run.state.waitlist.get(id)!;
  const { dispatch } = waiting;
  run.results.push(expiryOf(waiting));
  leaveWaitlist(run, waiting, 'OutOfRent');

  if (dispatch.kind === 'handle' || dispatch.kind === 'reply') {
    sendSignal(run, id, signalFor(dispatch, SignalCode.RemovedFromWaitlist));
  }
  run.state.gas.unlockForSignal(id);
  if (expectsReply(dispatch)) {
    const reply = replyTo(dispatch, ReplyCode.RemovedFromWaitlist, new TextEncoder().encode(EXPIRY_PAYLOAD));
    send(run, id, { dispatch: reply, gasLimit: undefined, delay: 0, reservation: undefined });
  }
  run.settle(id);
  if (dispatch.kind === 'init') failInit(run, dispatch);
}
