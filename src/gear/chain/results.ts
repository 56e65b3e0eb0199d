// What a block reports. Payloads are the chain's own bytes, to be read and not changed.
import type { ActorId, MessageId } from '../ids.js';
import type { DispatchKind, ReplyCode } from '../messages.js';
import type { Envelope } from './state.js';

export interface ChainMessage {
  readonly id: MessageId;
  readonly kind: DispatchKind;
  readonly source: ActorId;
  readonly destination: ActorId;
  readonly payload: Uint8Array;
  readonly value: bigint;
  readonly reply: { readonly to: MessageId; readonly code: ReplyCode } | undefined;
  /** The message that sent this one, or that this one answers or signals. Undefined if a user began with it. */
  readonly cause: MessageId | undefined;
}

export type MessageStatus =
  | 'succeeded'
  | 'failed'
  /** Its destination has ended, is not initialised or was never created. */
  | 'notExecuted'
  | 'waiting'
  /** The block's allowance ran out. Nothing is burned or kept, and it is first in the next block. */
  | 'postponed'
  /** Its time in the waitlist or in a mailbox ran out. */
  | 'expired';

/** One turn of a message. A message that waits and is woken has several. */
export interface MessageResult {
  readonly message: ChainMessage;
  readonly status: MessageStatus;
  readonly gasBurned: number;
  /** Why it failed or was not executed. */
  readonly error: { readonly code: ReplyCode; readonly reason: string } | undefined;
  /** What the program passed to `gr_debug`. */
  readonly debug: readonly string[];
}

export interface BlockResult {
  readonly height: number;
  /** In the order in which they happened. */
  readonly results: readonly MessageResult[];
  /** The messages that reached a user or a user's mailbox, in order. */
  readonly toUsers: readonly ChainMessage[];
}

export function describeMessage({ dispatch, cause }: Envelope): ChainMessage {
  const { id, kind, source, destination, payload, value, reply } = dispatch;
  return { id, kind, source, destination, payload, value, reply, cause };
}

export function expiryOf(envelope: Envelope): MessageResult {
  return { message: describeMessage(envelope), status: 'expired', gasBurned: 0, error: undefined, debug: [] };
}
