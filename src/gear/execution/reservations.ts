import { reservationIdOf, type ReservationId } from '../ids.js';
import type { Dispatch } from '../messages.js';
import type { ActiveProgram } from './environment.js';
import { refuse } from './errors.js';
import type { ReservationChange } from './journal.js';

/** A program's gas reservations as one execution sees them: those it began with, and its changes. */
export class Reservations {
  nonce: number;
  private readonly changed = new Map<ReservationId, ReservationChange>();
  /** Given to a message. They count against the limit until the execution ends. */
  private readonly used: ReservationId[] = [];
  private count: number;

  constructor(
    private readonly incoming: Dispatch,
    private readonly stored: ActiveProgram['reservations'],
    private readonly limit: number,
  ) {
    this.nonce = incoming.carried?.reservationNonce ?? 0;
    this.count = stored.size;
  }

  get changes(): ReservationChange[] {
    return [...this.changed.values()].sort((a, b) => (a.id < b.id ? -1 : 1));
  }

  add(amount: number, duration: number): ReservationId {
    if (this.count > this.limit) refuse('TooManyReservations');
    const id = reservationIdOf(this.incoming.id, this.nonce++);
    this.changed.set(id, { kind: 'reserve', id, amount, duration });
    this.count++;
    return id;
  }

  /** Answers for one that is used, too. */
  amountOf(id: ReservationId): number {
    const known = this.changed.get(id) ?? this.stored.get(id);
    return known !== undefined && 'amount' in known ? known.amount : refuse('UnknownReservation');
  }

  unusedAmountOf(id: ReservationId): number {
    return this.used.includes(id) ? refuse('UnknownReservation') : this.amountOf(id);
  }

  markUsed(id: ReservationId): void {
    this.used.push(id);
  }

  /** Returns the duration of a reservation that this execution made, which then leaves no trace. */
  remove(id: ReservationId): number | undefined {
    this.count--;
    const change = this.changed.get(id);
    if (change?.kind === 'reserve') this.changed.delete(id);
    else this.changed.set(id, { kind: 'unreserve', id });
    return change?.kind === 'reserve' ? change.duration : undefined;
  }
}
