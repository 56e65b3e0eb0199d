// What the pallet's calls and queries take and give.
import type { PalletEvent } from '../chain/events.js';
import type { CalculatedReply } from '../chain/queries.js';
import type { BlockResult, ChainMessage, MessageResult } from '../chain/results.js';
import type { Code } from '../code/code.js';
import type { ActorId, CodeId, MessageId, ReservationId } from '../ids.js';

export interface Content {
  readonly from: ActorId;
  readonly payload?: Uint8Array;
  readonly value?: bigint | number;
}

export interface Terms extends Content {
  /** Default: the block's gas limit, 750,000,000,000. */
  readonly gasLimit?: bigint | number;
  /** Whether to refuse a payment that would leave less than the existential deposit. Default: true. */
  readonly keepAlive?: boolean;
}

export interface UploadProgramCall extends Terms {
  readonly code: Code | Uint8Array;
  /** With the code's id, it decides the program's. Default: no bytes. */
  readonly salt?: Uint8Array;
}

export interface CreateProgramCall extends Omit<UploadProgramCall, 'code'> {
  readonly codeId: CodeId;
}

export interface SendMessageCall extends Terms {
  /** A program or a user. */
  readonly to: ActorId;
  /** Buys the gas in the sender's place, and gets back what is not used. */
  readonly sponsor?: ActorId;
}

export interface SendReplyCall extends Omit<SendMessageCall, 'to'> {
  /** A message in the sender's mailbox. */
  readonly replyTo: MessageId;
}

export interface ClaimValueCall {
  readonly from: ActorId;
  readonly messageId: MessageId;
}

export interface ClaimValueToInheritorCall {
  readonly programId: ActorId;
  /** The most programs to take value from; at least 1. */
  readonly depth: number;
}

export interface SpendGasCall {
  readonly id: MessageId | ReservationId;
  readonly amount: bigint | number;
  /** Who is paid the price of the gas. Default: it leaves as a fee. */
  readonly to?: ActorId;
}

export interface RunOptions {
  /** Lowers the gas that tasks and messages may use, which is otherwise 1,000,000,000,000. */
  readonly maxGas?: bigint | number;
}

export interface CallResult {
  readonly events: readonly PalletEvent[];
}

export interface CodeResult extends CallResult {
  readonly codeId: CodeId;
}

export interface SendResult extends CallResult {
  readonly messageId: MessageId;
}

export interface ProgramResult extends CodeResult, SendResult {
  readonly programId: ActorId;
}

/** One turn of a message. A message that waits and is woken has several. */
export interface PalletTurn extends Omit<MessageResult, 'gasBurned'> {
  readonly burntGas: bigint;
}

export interface PalletBlock extends Omit<BlockResult, 'results'>, CallResult {
  /** In the order in which they happened. */
  readonly results: readonly PalletTurn[];
}

export interface QueryOptions {
  /** The gas that the whole query may use. Default: six times the block's gas limit. */
  readonly allowance?: bigint | number;
}

export interface StateQuery extends QueryOptions {
  readonly programId: ActorId;
  /** For the program's `state` export. */
  readonly payload?: Uint8Array;
}

export interface WasmStateQuery extends StateQuery {
  /** A state-reading module. */
  readonly wasm: Uint8Array;
  /** The export to run. Its payload is `argument` followed by the program's state. */
  readonly fnName: string;
  readonly argument?: Uint8Array;
}

export interface ReplyQuery extends Content, QueryOptions {
  readonly to: ActorId;
  /** Default: the block's gas limit. */
  readonly gasLimit?: bigint | number;
}

export interface ReplyInfo extends CalculatedReply {
  /** What else was sent to users without a delay, up to the end of the execution that replied. */
  readonly messages: readonly ChainMessage[];
}

export type GasTarget =
  | { readonly kind: 'upload'; readonly code: Code | Uint8Array }
  | { readonly kind: 'create'; readonly codeId: CodeId }
  | { readonly kind: 'handle'; readonly to: ActorId }
  | { readonly kind: 'reply'; readonly replyTo: MessageId };

export type GasQuery = GasTarget &
  Content &
  QueryOptions & {
    /** Whether a message other than the one asked about may fail. Default: true. */
    readonly allowOtherPanics?: boolean;
  };

export interface GasInfo {
  /** The most gas that it and the messages that it pays for draw at one time, raised if one would fail with that. */
  readonly minLimit: bigint;
  /** Put aside for keeping messages in mailboxes. */
  readonly reserved: bigint;
  /** By the message and all that it paid for. */
  readonly burned: bigint;
  /** The part of `burned` that may come back. Gear 2.0.0 gives none back. */
  readonly mayBeReturned: bigint;
  /** Whether the message is still waiting once the queue is empty. */
  readonly waited: boolean;
}
