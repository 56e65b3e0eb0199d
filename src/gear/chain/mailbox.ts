// The end of a message's way to a user.
import type { MessageId } from '../ids.js';
import { ReplyCode, replyTo, type Dispatch } from '../messages.js';
import type { Task } from './agenda.js';
import type { ReadReason } from './events.js';
import { longestLease, payRent } from './rent.js';
import { describeMessage, expiryOf } from './results.js';
import type { Run } from './run.js';
import type { Envelope, Stored } from './state.js';

const expiry = ({ destination, id }: Dispatch): Task => ({ kind: 'expireMail', owner: destination, id });

/** Keeps a message for as long as its gas pays the rent. */
export function putInMailbox(run: Run, envelope: Envelope): void {
  const { gas, mailbox, agenda } = run.state;
  const { dispatch, cause } = envelope;
  const limit = gas.limitOf(dispatch.id);
  const lease = longestLease(run, 'mailbox', limit);
  gas.lockRent(dispatch.id, limit);
  mailbox.set(dispatch.id, { dispatch, cause, lease });
  // In gtest this task, unlike the others, takes nothing from the allowance.
  if (run.pallet) run.plan(lease.until, expiry(dispatch));
  else agenda.add(lease.until, expiry(dispatch));
  announce(run, envelope, lease.until);
}

/** Gives a user a message that is not kept. */
export function handToUser(run: Run, envelope: Envelope): void {
  run.state.bank.deliver(envelope.dispatch.destination, envelope.dispatch.value);
  announce(run, envelope, undefined);
}

function announce(run: Run, envelope: Envelope, expiration: number | undefined): void {
  const message = describeMessage(envelope);
  run.toUsers.push(message);
  run.pallet?.emit({ kind: 'UserMessageSent', message, expiration });
}

/** The user gets the message's value. */
export function takeFromMailbox(
  run: Run,
  { dispatch, lease }: Stored,
  reason: ReadReason,
  now = run.state.height,
): void {
  run.state.mailbox.delete(dispatch.id);
  payRent(run, 'mailbox', dispatch.id, lease, now);
  run.settle(dispatch.id);
  run.state.bank.deliver(dispatch.destination, dispatch.value);
  run.cancel(lease.until, expiry(dispatch));
  run.pallet?.emit({ kind: 'UserMessageRead', id: dispatch.id, reason });
}

/** Answers for a user who did not. The reply has no gas unless the program left a deposit for it. */
export function replyForUser({ state }: Run, original: Dispatch): void {
  const dispatch = replyTo(original, ReplyCode.Auto);
  if (!state.gas.has(dispatch.id)) state.gas.fund(dispatch.id, dispatch.source, 0);
  state.queue.push({ dispatch, cause: original.id });
}

export function expireMail(run: Run, id: MessageId): void {
  const mail = run.state.mailbox.get(id)!;
  run.results.push(expiryOf(mail));
  takeFromMailbox(run, mail, 'OutOfRent');
  replyForUser(run, mail.dispatch);
}
