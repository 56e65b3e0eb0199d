import type { ActorId, CodeId, MessageId, ReservationId } from '../ids.js';
import type { CarriedOver, Dispatch, ReplyCode } from '../messages.js';

/** Runs of allocated 64 KiB pages, ascending, with a gap between each and the next. `end` is not part of a run. */
export type Allocations = readonly { readonly start: number; readonly end: number }[];

export interface Wait {
  readonly kind: 'wait';
  /** In blocks; undefined for as long as the gas lasts. */
  readonly duration: number | undefined;
  /** Whether the message is woken at the end of `duration`. Otherwise it expires when its holding ends. */
  readonly wakesAtDeadline: boolean;
  /** Whether the program would have settled for less than `duration`. */
  readonly upTo: boolean;
}

export interface Failure {
  /** `unavailable`: the target cannot take the message, so even an init does not count as failed. */
  readonly kind: 'failure' | 'unavailable';
  readonly code: ReplyCode;
  /** For people; the chain does not see it. */
  readonly reason: string;
  /** That of the error reply. */
  readonly payload: Uint8Array;
}

export type Outcome =
  | { readonly kind: 'success' }
  | { readonly kind: 'exit'; readonly inheritor: ActorId }
  | (Wait & { readonly carried: CarriedOver })
  | Failure
  /** The message goes back to the front of the queue. Of the journal, only `gasBurned` and `debug` are filled. */
  | { readonly kind: 'allowanceExceeded' };

export interface Outgoing {
  readonly dispatch: Dispatch;
  /** Undefined to share the gas of the message that sent it. */
  readonly gasLimit: number | undefined;
  readonly delay: number;
  /** The reservation whose gas it takes instead. */
  readonly reservation: ReservationId | undefined;
}

export type ReservationChange =
  | { readonly kind: 'reserve'; readonly id: ReservationId; readonly amount: number; readonly duration: number }
  | { readonly kind: 'unreserve'; readonly id: ReservationId };

export interface CreatedProgram {
  readonly codeId: CodeId;
  readonly programId: ActorId;
  readonly initMessageId: MessageId;
}

/**
 * What one message did, for the chain to apply in the order of the fields. Between `reservations` and
 * `createdPrograms`, the value of a message that has never waited reaches the program.
 */
export interface Journal {
  readonly gasBurned: number;
  /** In the order of their ids. One that a message has used is named only by that message. */
  readonly reservations: readonly ReservationChange[];
  /** Gas newly set aside for a signal; 0 for none. A failure keeps it too. */
  readonly systemReservation: number;
  /** In the order of their code ids, then of their creation. */
  readonly createdPrograms: readonly CreatedProgram[];
  /** Sent after a failure, on the whole system reservation, which is then released before the error reply. */
  readonly signal: Dispatch | undefined;
  /** The auto-reply or the error reply. */
  readonly systemReply: Outgoing | undefined;
  readonly replyDeposits: readonly { readonly replyId: MessageId; readonly amount: number }[];
  /** Init messages, then sends, then the program's reply. */
  readonly sent: readonly Outgoing[];
  readonly wakes: readonly { readonly messageId: MessageId; readonly delay: number }[];
  /** By the number of the 16 KiB page. */
  readonly pages: ReadonlyMap<number, Uint8Array>;
  /** Undefined if none was made or freed. Stored pages that are no longer allocated are dropped. */
  readonly allocations: Allocations | undefined;
  /** Unless the message waits or is postponed, its system reservation is then released and its gas consumed. */
  readonly outcome: Outcome;
  readonly debug: readonly string[];
}
