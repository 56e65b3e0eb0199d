import type { Wait } from '../execution/journal.js';
import type { ActorId, MessageId } from '../ids.js';
import type { WaitReason, WakeReason } from './events.js';
import { leaseFor, longestLease, payRent, rentFor } from './rent.js';
import type { Run } from './run.js';
import type { Envelope, Stored } from './state.js';

export function wait(run: Run, { dispatch, cause }: Envelope, how: Wait): void {
  const { duration, wakesAtDeadline } = how;
  const { gas, waitlist } = run.state;
  const { id, destination } = dispatch;
  const longest = longestLease(run, 'waitlist', gas.limitOf(id));
  const lease = leaseFor(run, Math.min(duration ?? Infinity, longest.until - longest.since));
  gas.lockRent(id, rentFor(run, 'waitlist', lease));
  waitlist.set(id, { dispatch, cause, lease });
  run.plan(lease.until, { kind: wakesAtDeadline ? 'wake' : 'expireWait', owner: destination, id });
  if (run.pallet === undefined) return;
  const root = gas.rootOf(id);
  const origin = root === id ? undefined : root;
  run.pallet.emit({ kind: 'MessageWaited', id, origin, reason: reasonFor(how), expiration: lease.until });
}

function reasonFor({ duration, upTo, wakesAtDeadline }: Wait): WaitReason {
  if (duration === undefined) return 'WaitCalled';
  if (!upTo) return 'WaitForCalled';
  return wakesAtDeadline ? 'WaitUpToCalledFull' : 'WaitUpToCalled';
}

/** A program sees only the messages that wait at itself. */
export function waitingAt({ state }: Run, programId: ActorId, id: MessageId): Stored | undefined {
  const waiting = state.waitlist.get(id);
  return waiting?.dispatch.destination === programId ? waiting : undefined;
}

/** Does nothing if the message is not waiting now. */
export function wake(run: Run, programId: ActorId, id: MessageId, delay = 0, reason: WakeReason = 'WakeCalled'): void {
  const waiting = waitingAt(run, programId, id);
  if (waiting === undefined) return;
  if (delay > 0) return run.plan(leaseFor(run, delay).until, { kind: 'wake', owner: programId, id });
  leaveWaitlist(run, waiting, reason);
  run.state.queue.push(waiting);
}

/** In the order of their ids. */
export function wakeAll(run: Run, programId: ActorId): void {
  const ids = [...run.state.waitlist.keys()].filter((id) => waitingAt(run, programId, id));
  for (const id of ids.sort()) wake(run, programId, id, 0, 'ProgramGotInitialized');
}

/** A wake that was planned for the deadline stays planned, and can end a later wait. */
export function leaveWaitlist(run: Run, { dispatch: { id, destination }, lease }: Stored, reason: WakeReason): void {
  run.state.waitlist.delete(id);
  payRent(run, 'waitlist', id, lease);
  run.cancel(lease.until, { kind: 'expireWait', owner: destination, id });
  run.pallet?.emit({ kind: 'MessageWoken', id, reason });
}
