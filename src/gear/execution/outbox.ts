import { outgoingIdOf, programIdFromProgram, replyIdOf } from '../ids.js';
import type { ActorId, CodeId, MessageId, ReservationId } from '../ids.js';
import { expectsReply, NO_BYTES, ReplyCode, replyTo, type Dispatch } from '../messages.js';
import { refuse } from './errors.js';
import type { CreatedProgram, Journal, Outgoing } from './journal.js';
import { MAX_PAYLOAD, type Limits } from './limits.js';

/** What goes with a message besides its payload. */
export interface Terms {
  readonly value: bigint;
  readonly gasLimit?: number | undefined;
  readonly delay?: number | undefined;
  readonly reservation?: ReservationId | undefined;
}

/** A payload that is being put together. It copies what it is given. */
class Draft {
  private bytes = NO_BYTES;
  private length = 0;

  push(part: Uint8Array): void {
    const length = this.length + part.length;
    if (length > MAX_PAYLOAD) refuse('PayloadTooLarge');
    if (length > this.bytes.length) {
      const larger = new Uint8Array(Math.max(length, 2 * this.length));
      if (this.length > 0) larger.set(this.bytes);
      this.bytes = larger;
    }
    this.bytes.set(part, this.length);
    this.length = length;
  }

  finish(lastPart: Uint8Array): Uint8Array {
    this.push(lastPart);
    return this.length === this.bytes.length ? this.bytes : this.bytes.slice(0, this.length);
  }
}

/** The messages that one execution sends and wakes. It knows no prices, and a refusal changes nothing. */
export class Outbox {
  nonce: number;
  reply: Outgoing | undefined = undefined;
  readonly created: CreatedProgram[] = [];
  readonly wakes: Journal['wakes'][number][] = [];
  readonly deposits: Journal['replyDeposits'][number][] = [];
  private readonly inits: Outgoing[] = [];
  private readonly sends: Outgoing[] = [];
  /** By handle, counted from this execution's first nonce. Undefined once committed. */
  private readonly drafts: (Draft | undefined)[] = [];
  private readonly firstNonce: number;
  private readonly replyDraft = new Draft();
  private woken: Set<MessageId> | undefined = undefined;
  private sentBytes = 0;

  constructor(
    private readonly incoming: Dispatch,
    private readonly limits: Limits,
  ) {
    this.nonce = this.firstNonce = incoming.carried?.outgoingNonce ?? 0;
  }

  /** In the order in which they are queued. */
  get sent(): Outgoing[] {
    const sent = this.inits.concat(this.sends);
    if (this.reply !== undefined) sent.push(this.reply);
    return sent;
  }

  /** With those of the message's earlier executions. */
  get createdIds(): ActorId[] {
    return [...(this.incoming.carried?.createdPrograms ?? []), ...this.created.map(({ programId }) => programId)];
  }

  open(): number {
    return this.takeNonce(new Draft());
  }

  push(handle: number, part: Uint8Array): void {
    this.draftWithRoom(handle, part).push(part);
    this.sentBytes += part.length;
  }

  commit(handle: number, destination: ActorId, lastPart: Uint8Array, terms: Terms): MessageId {
    const payload = this.draftWithRoom(handle, lastPart).finish(lastPart);
    this.sentBytes += lastPart.length;
    this.drafts[handle - this.firstNonce] = undefined;
    const id = outgoingIdOf(this.incoming.id, handle);
    const source = this.incoming.destination;
    this.sends.push(outgoing({ kind: 'handle', id, source, destination, payload, value: terms.value }, terms));
    return id;
  }

  pushReply(part: Uint8Array): void {
    if (!expectsReply(this.incoming)) refuse('CannotReplyHere');
    if (this.reply !== undefined) refuse('AlreadyCommitted');
    this.replyDraft.push(part);
  }

  commitReply(lastPart: Uint8Array, terms: Terms): MessageId {
    if (!expectsReply(this.incoming)) refuse('CannotReplyHere');
    if (this.reply !== undefined) refuse('AlreadyReplied');
    const payload = this.replyDraft.finish(lastPart);
    this.reply = outgoing(replyTo(this.incoming, ReplyCode.Manual, payload, terms.value), terms);
    return this.reply.dispatch.id;
  }

  create(codeId: CodeId, salt: Uint8Array, initPayload: Uint8Array, terms: Terms): CreatedProgram {
    const destination = programIdFromProgram(this.incoming.id, codeId, salt);
    if (this.createdIds.includes(destination)) refuse('AlreadyCreated');
    const payload = new Draft().finish(initPayload);
    const id = outgoingIdOf(this.incoming.id, this.takeNonce(undefined));
    const source = this.incoming.destination;
    this.inits.push(outgoing({ kind: 'init', id, source, destination, payload, value: terms.value }, terms));
    const created = { codeId, programId: destination, initMessageId: id };
    this.created.push(created);
    return created;
  }

  wake(messageId: MessageId, delay: number): void {
    this.woken ??= new Set();
    if (this.woken.has(messageId)) refuse('AlreadyWoken');
    this.woken.add(messageId);
    this.wakes.push({ messageId, delay });
  }

  deposit(messageId: MessageId, amount: number): void {
    const isIt = ({ dispatch }: Outgoing): boolean => dispatch.id === messageId;
    if (!this.sends.some(isIt) && !this.inits.some(isIt)) refuse('DepositForUnknownMessage');
    const replyId = replyIdOf(messageId);
    if (this.deposits.some((deposit) => deposit.replyId === replyId)) refuse('AlreadyDeposited');
    this.deposits.push({ replyId, amount });
  }

  private takeNonce(draft: Draft | undefined): number {
    if (this.nonce >= this.limits.outgoing) refuse('TooManyMessages');
    this.drafts.push(draft);
    return this.nonce++;
  }

  private draftWithRoom(handle: number, part: Uint8Array): Draft {
    if (handle < this.firstNonce || handle >= this.nonce) refuse('UnknownHandle');
    const draft = this.drafts[handle - this.firstNonce] ?? refuse('AlreadyCommitted');
    if (this.sentBytes + part.length > this.limits.outgoingBytes) refuse('TooManyBytes');
    return draft;
  }
}

function outgoing(dispatch: Dispatch, { gasLimit, delay = 0, reservation }: Terms): Outgoing {
  return { dispatch, gasLimit, delay, reservation };
}
