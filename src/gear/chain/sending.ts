// What a program sends, to a program or a user, at once or after a delay.
import type { Outgoing } from '../execution/journal.js';
import type { MessageId } from '../ids.js';
import { isErrorCode, type Dispatch } from '../messages.js';
import { handToUser, putInMailbox, replyForUser } from './mailbox.js';
import { leaseFor, payRent, rentFor } from './rent.js';
import { unreserve } from './reservations.js';
import type { Run } from './run.js';

/** `cause` is the message whose execution sends this one. */
export function send(run: Run, cause: MessageId, outgoing: Outgoing): void {
  const { dispatch, reservation, delay } = outgoing;
  // An error reply takes back value that never arrived.
  if (!(dispatch.reply && isErrorCode(dispatch.reply.code))) run.state.bank.ship(dispatch.source, dispatch.value);

  if (delay > 0) sendLater(run, cause, outgoing);
  else if (run.isUser(dispatch.destination)) sendToUser(run, cause, outgoing);
  else sendToProgram(run, cause, outgoing);

  if (reservation !== undefined) unreserve(run, dispatch.source, reservation);
}

function sendToProgram(run: Run, cause: MessageId, outgoing: Outgoing): void {
  giveGas(run, cause, outgoing, 0);
  run.state.queue.push({ dispatch: outgoing.dispatch, cause });
}

function sendToUser(run: Run, cause: MessageId, outgoing: Outgoing): void {
  const { dispatch, reservation } = outgoing;
  const mailboxGas = gasForMailbox(run, cause, outgoing, 0);
  if (mailboxGas !== undefined) {
    run.state.gas.detach(reservation ?? cause, dispatch.id, mailboxGas);
    putInMailbox(run, { dispatch, cause });
  } else {
    handToUser(run, { dispatch, cause });
    if (dispatch.reply === undefined) replyForUser(run, dispatch);
  }
}

function sendLater(run: Run, cause: MessageId, outgoing: Outgoing): void {
  const { dispatch, reservation, delay } = outgoing;
  const { gas, delayed } = run.state;
  const lease = leaseFor(run, delay);
  const rent = rentFor(run, 'dispatchStash', lease);
  const toUser = run.isUser(dispatch.destination);
  const mailboxGas = toUser ? gasForMailbox(run, cause, outgoing, rent) : undefined;

  if (toUser) gas.detach(reservation ?? cause, dispatch.id, rent + (mailboxGas ?? 0));
  else giveGas(run, cause, outgoing, rent);
  // What the reservation had locked for its own rent may pay for the delay.
  if (reservation !== undefined) unreserve(run, dispatch.source, reservation);
  gas.lockRent(dispatch.id, rent);

  delayed.set(dispatch.id, { dispatch, cause, lease, toMailbox: mailboxGas !== undefined });
  run.plan(lease.until, { kind: toUser ? 'sendToUser' : 'sendToProgram', id: dispatch.id });
}

/** Sends a message whose delay is over. */
export function sendDelayed(run: Run, id: MessageId, toUser: boolean): void {
  const { dispatch, cause, lease, toMailbox } = run.state.delayed.get(id)!;
  run.state.delayed.delete(id);
  payRent(run, 'dispatchStash', id, lease);

  if (!toUser) return run.state.queue.push({ dispatch, cause });
  if (toMailbox) return putInMailbox(run, { dispatch, cause });
  handToUser(run, { dispatch, cause });
  replyForUser(run, dispatch);
  run.settle(id);
}

/** Turns a message's system reservation into the gas of its signal. Without one, no signal is sent. */
export function sendSignal({ state }: Run, failed: MessageId, signal: Dispatch): void {
  const reserved = state.gas.unlockForSignal(failed);
  if (reserved === 0) return;
  state.gas.allot(failed, signal.id, reserved);
  state.queue.push({ dispatch: signal, cause: failed });
}

function giveGas({ state: { gas } }: Run, cause: MessageId, outgoing: Outgoing, rent: number): void {
  const { dispatch, gasLimit, reservation } = outgoing;
  const hasDeposit = dispatch.kind === 'reply' && gas.has(dispatch.id);
  if (hasDeposit) return;
  if (gasLimit === undefined) gas.share(reservation ?? cause, dispatch.id);
  else gas.allot(cause, dispatch.id, gasLimit + rent);
}

/** The gas with which a message to a user enters the mailbox, or undefined if it does not. */
function gasForMailbox(run: Run, cause: MessageId, outgoing: Outgoing, rent: number): number | undefined {
  const { dispatch, gasLimit, reservation } = outgoing;
  if (dispatch.kind === 'reply') return undefined;
  const threshold = run.schedule.rentWeights.mailboxThreshold;
  const available = gasLimit ?? run.state.gas.limitOf(reservation ?? cause) - rent;
  return available >= threshold ? (gasLimit ?? threshold) : undefined;
}
