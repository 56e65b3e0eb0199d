import type { GasRecorder } from '../../support/gas-recorder.js';
import { SYSTEM_ID, type ActorId, type CodeId, type MessageId, type ReservationId } from '../ids.js';
import type { CarriedOver, Dispatch } from '../messages.js';
import type { GearSchedule } from '../schedule.js';
import { STOP } from '../vm/program.js';
import type { ActiveProgram, Budget, Environment } from './environment.js';
import { backendError, refuse, type Ending } from './errors.js';
import { Funds } from './funds.js';
import type { CreatedProgram } from './journal.js';
import { holdingCost, type Limits } from './limits.js';
import { Outbox, type Terms } from './outbox.js';
import { Reservations } from './reservations.js';

/** What each action pays for the storage that it will take, in writes. */
const writes = { send: 2, delayedSend: 4, wait: 3, wake: 2, reserve: 2 } as const;

/**
 * One message at one program: the actions that Wasm and mock programs share, with their fees. The order of the checks
 * and charges in each is the chain's, and decides which failure a program sees.
 */
export class Execution {
  readonly schedule: GearSchedule;
  readonly funds: Funds;
  readonly outbox: Outbox;
  readonly reservations: Reservations;
  readonly debug: string[] = [];
  /** Made by this execution. */
  systemReservation = 0;
  ending: Ending | undefined = undefined;

  constructor(
    readonly incoming: Dispatch,
    reservations: ActiveProgram['reservations'],
    budget: Budget,
    readonly environment: Environment,
    readonly limits: Limits,
    readonly recorder?: GasRecorder,
  ) {
    this.schedule = environment.schedule;
    const value = incoming.carried === undefined ? budget.balance + incoming.value : budget.balance;
    this.funds = new Funds(budget, value, (ending) => this.end(ending));
    this.outbox = new Outbox(incoming, limits);
    this.reservations = new Reservations(incoming, reservations, limits.reservations);
  }

  get carried(): CarriedOver {
    return {
      outgoingNonce: this.outbox.nonce,
      reservationNonce: this.reservations.nonce,
      createdPrograms: this.outbox.createdIds,
      systemReservation: (this.incoming.carried?.systemReservation ?? 0) + this.systemReservation,
    };
  }

  end(ending: Ending): never {
    this.ending ??= ending;
    throw STOP;
  }

  send(handle: number, destination: ActorId, lastPart: Uint8Array, terms: Terms): MessageId {
    const { funds, reservations } = this;
    const { mailboxThreshold } = this.schedule.rentWeights;
    const { value, gasLimit = mailboxThreshold, delay = 0, reservation } = terms;
    this.checkDestination(destination);
    return funds.allOrNothing(() => {
      if (reservation === undefined) {
        if (gasLimit !== 0 && gasLimit < mailboxThreshold) refuse('GasLimitTooLow');
        this.payForMessage(gasLimit, value, delay);
        funds.setAside(this.stashCost(delay), 'NotEnoughGasForDelay');
        return this.outbox.commit(handle, destination, lastPart, terms);
      }
      if (delay !== 0 && reservations.amountOf(reservation) < this.stashCost(delay) + mailboxThreshold)
        refuse('NotEnoughGasForDelay');
      this.payForMessage(0, value, delay);
      return this.using(reservation, () => this.outbox.commit(handle, destination, lastPart, terms));
    });
  }

  reply(lastPart: Uint8Array, terms: Terms): MessageId {
    const { value, gasLimit = 0, reservation } = terms;
    this.checkDestination(this.incoming.source);
    return this.funds.allOrNothing(() => {
      this.payForMessage(gasLimit, value, 0);
      if (reservation === undefined) return this.outbox.commitReply(lastPart, terms);
      return this.using(reservation, () => this.outbox.commitReply(lastPart, terms));
    });
  }

  createProgram(code: CodeId, salt: Uint8Array, payload: Uint8Array, terms: Terms): CreatedProgram {
    const { value, gasLimit = 0, delay = 0 } = terms;
    return this.funds.allOrNothing(() => {
      this.payForMessage(gasLimit, value, delay);
      this.funds.setAside(this.stashCost(delay), 'NotEnoughGasForDelay');
      this.funds.spendValue(this.environment.existentialDeposit);
      return this.outbox.create(code, salt, payload, terms);
    });
  }

  depositForReply(message: MessageId, amount: number): void {
    this.funds.allOrNothing(() => {
      this.funds.setAside(amount);
      this.outbox.deposit(message, amount);
    });
  }

  reserve(amount: number, duration: number): ReservationId {
    const rent = this.schedule.rentWeights;
    return this.funds.allOrNothing(() => {
      this.payWrites(writes.reserve);
      if (duration === 0) refuse('ZeroDuration');
      if (amount < rent.mailboxThreshold) refuse('ReservationTooSmall');
      this.funds.setAside(amount + holdingCost(rent.reservation, duration));
      return this.reservations.add(amount, duration);
    });
  }

  /** The gas of an older reservation goes back to whoever paid for it, and not to this message. */
  unreserve(id: ReservationId): number {
    const amount = this.reservations.unusedAmountOf(id);
    const duration = this.reservations.remove(id);
    if (duration !== undefined) this.funds.gas += amount + holdingCost(this.schedule.rentWeights.reservation, duration);
    return amount;
  }

  reserveForSignal(amount: number): void {
    if (amount === 0) refuse('ZeroAmount');
    this.funds.setAside(amount);
    this.systemReservation += amount;
  }

  wake(message: MessageId, delay: number): void {
    this.funds.allOrNothing(() => {
      this.payWrites(writes.wake);
      this.outbox.wake(message, delay);
    });
  }

  /** The gas left must hold the message for the whole duration, or with `upTo` for one block. */
  wait(duration: number | undefined, upTo = false): never {
    const { funds } = this;
    const affords = (blocks: number): boolean => holdingCost(this.schedule.rentWeights.waitlist, blocks) <= funds.gas;
    funds.allOrNothing(() => {
      this.payWrites(writes.wait);
      if (this.outbox.reply !== undefined) this.end(backendError('A message cannot wait after its reply is sent'));
      if (duration === 0) this.end(backendError('A message cannot wait for 0 blocks'));
      if (!affords(upTo ? 1 : (duration ?? 1)))
        this.end(backendError('Too little gas is left to hold the message while it waits'));
    });
    this.end({ kind: 'wait', duration, upTo, wakesAtDeadline: duration !== undefined && affords(duration) });
  }

  private checkDestination(destination: ActorId): void {
    if (destination === SYSTEM_ID) this.end(backendError('A program cannot send a message to the system'));
  }

  private payWrites(count: number): void {
    this.funds.payFee(count * this.schedule.dbWeights.write);
  }

  private payForMessage(gas: number, value: bigint, delay: number): void {
    this.funds.setAside(gas);
    this.funds.spendValue(value);
    this.payWrites(delay === 0 ? writes.send : writes.delayedSend);
  }

  private stashCost(delay: number): number {
    return delay === 0 ? 0 : holdingCost(this.schedule.rentWeights.dispatchStash, delay);
  }

  private using(reservation: ReservationId, commit: () => MessageId): MessageId {
    this.reservations.unusedAmountOf(reservation);
    const id = commit();
    this.reservations.markUsed(reservation);
    return id;
  }
}
