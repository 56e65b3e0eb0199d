import type { ActorId, MessageId, ReservationId } from '../ids.js';
import type { Task } from './agenda.js';
import { leaseFor, payRent, rentFor } from './rent.js';
import type { Run } from './run.js';
import { liveProgram } from './state.js';

const expiry = (owner: ActorId, id: ReservationId): Task => ({ kind: 'expireReservation', owner, id });

export function reserve(
  run: Run,
  programId: ActorId,
  sponsor: MessageId,
  { id, amount, duration }: { id: ReservationId; amount: number; duration: number },
): void {
  const { state } = run;
  const lease = leaseFor(run, duration);
  const rent = rentFor(run, 'reservation', lease);
  state.gas.detach(sponsor, id, amount + rent);
  state.gas.lockRent(id, rent);
  run.plan(lease.until, expiry(programId, id));
  // gtest lets the end that it remembers wrap around, so a reservation that outlasts the last height pays no rent.
  const remembered = { since: lease.since, until: (lease.since + duration) >>> 0 };
  liveProgram(state, programId)!.reservations.set(id, { amount, lease: remembered });
}

/** Ends a reservation that was used, given up or has expired. Its gas stays only with a message that shares it. */
export function unreserve(run: Run, programId: ActorId, id: ReservationId): void {
  const reservations = liveProgram(run.state, programId)?.reservations;
  const lease = reservations?.get(id)?.lease;
  if (lease === undefined) return;
  reservations!.delete(id);
  payRent(run, 'reservation', id, lease);
  run.settle(id);
  run.cancel(lease.until, expiry(programId, id));
}

/** For a program that ends. In gtest this takes nothing from the allowance. */
export function unreserveAll(run: Run, programId: ActorId): void {
  const { allowance } = run;
  for (const id of [...liveProgram(run.state, programId)!.reservations.keys()].sort()) unreserve(run, programId, id);
  if (!run.pallet) run.allowance = allowance;
}
