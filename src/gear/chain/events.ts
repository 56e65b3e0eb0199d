// The pallet's events, under its own names.
import type { ActorId, CodeId, MessageId, ReservationId } from '../ids.js';
import type { ChainMessage } from './results.js';

export type DispatchStatus = 'Success' | 'Failed' | 'NotExecuted';
export type ReadReason = 'MessageReplied' | 'MessageClaimed' | 'OutOfRent';
/** A `wait_up_to` is "full" if it can afford its whole period. */
export type WaitReason = 'WaitCalled' | 'WaitForCalled' | 'WaitUpToCalled' | 'WaitUpToCalledFull';
/** Despite its name, the pallet gives `ProgramGotInitialized` when a program exits or fails its init. */
export type WakeReason = 'WakeCalled' | 'ProgramGotInitialized' | 'OutOfRent';

export type PalletEvent =
  | {
      readonly kind: 'MessageQueued';
      readonly id: MessageId;
      readonly source: ActorId;
      readonly destination: ActorId;
      readonly entry: 'Init' | 'Handle' | { readonly Reply: MessageId };
    }
  | {
      readonly kind: 'UserMessageSent';
      readonly message: ChainMessage;
      /** The block in which it leaves the mailbox. Undefined if it does not enter it. */
      readonly expiration: number | undefined;
    }
  | { readonly kind: 'UserMessageRead'; readonly id: MessageId; readonly reason: ReadReason }
  | {
      readonly kind: 'MessagesDispatched';
      /** How many times a message was taken from the queue, and not put back. */
      readonly total: number;
      /** Of the messages that ended and did not come from a program. */
      readonly statuses: ReadonlyMap<MessageId, DispatchStatus>;
      /** The programs that saved a page of memory. */
      readonly stateChanges: ReadonlySet<ActorId>;
    }
  | {
      readonly kind: 'MessageWaited';
      readonly id: MessageId;
      /** The message or reservation from which its gas stems. Undefined if that is itself. */
      readonly origin: MessageId | ReservationId | undefined;
      readonly reason: WaitReason;
      readonly expiration: number;
    }
  | { readonly kind: 'MessageWoken'; readonly id: MessageId; readonly reason: WakeReason }
  | { readonly kind: 'CodeChanged'; readonly id: CodeId; readonly change: 'Active' }
  | {
      readonly kind: 'ProgramChanged';
      readonly id: ActorId;
      /** Created, initialised, exited, or failed in its init. */
      readonly change: 'ProgramSet' | 'Active' | 'Inactive' | 'Terminated';
    }
  | { readonly kind: 'QueueNotProcessed' };

/** Collects the events of one run. */
export class EventLog {
  readonly events: PalletEvent[] = [];
  readonly statuses = new Map<MessageId, DispatchStatus>();
  readonly stateChanges = new Set<ActorId>();
  dequeued = 0;

  emit(event: PalletEvent): void {
    this.events.push(event);
  }

  /** Sums up the work on the queue, if there was any. */
  endQueue(): void {
    const { dequeued: total, statuses, stateChanges } = this;
    if (total > 0) this.emit({ kind: 'MessagesDispatched', total, statuses, stateChanges });
  }
}
