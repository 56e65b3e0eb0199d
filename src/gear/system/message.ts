import { withThousands } from '../../support/show.js';
import { ChainError } from '../chain/chain-error.js';
import type { ChainMessage } from '../chain/results.js';
import type { ActorId, MessageId } from '../ids.js';
import { ReplyCode, type DispatchKind } from '../messages.js';
import type { PayloadCodec } from '../meta/metadata.js';
import { showActor } from './actors.js';
import { replyCodeName, showPayload } from './show.js';

/** A message, with its payload as bytes, as text and as a typed value. */
export class Message {
  readonly id: MessageId;
  readonly kind: DispatchKind;
  readonly source: ActorId;
  readonly destination: ActorId;
  readonly payload: Uint8Array;
  readonly value: bigint;
  /** For a reply: the message that it answers, and how that ended. */
  readonly reply: { readonly to: MessageId; readonly code: ReplyCode } | undefined;
  readonly #codec: PayloadCodec | undefined;

  /** @internal */
  constructor(message: Omit<ChainMessage, 'cause'>, codec: PayloadCodec | undefined) {
    this.id = message.id;
    this.kind = message.kind;
    this.source = message.source;
    this.destination = message.destination;
    this.payload = message.payload.slice();
    this.value = message.value;
    this.reply = message.reply && { ...message.reply };
    this.#codec = codec;
  }

  /** @internal */
  get codec(): PayloadCodec | undefined {
    return this.#codec;
  }

  /** The payload, read as UTF-8. */
  get text(): string {
    return new TextDecoder('utf-8', { ignoreBOM: true }).decode(this.payload);
  }

  /** The payload as a value of the type that metadata declares for it. Throws if there is none. */
  get decoded(): unknown {
    if (this.#codec) return this.#codec.decode(this.payload);
    throw new ChainError('InvalidArgument', `no metadata gives a type to the payload of ${this}`);
  }

  toString(): string {
    const { kind, reply, payload, value } = this;
    const parts = [`${showActor(this.source)} -> ${showActor(this.destination)}:`];
    if (kind !== 'handle') parts.push(kind);
    if (reply && reply.code !== ReplyCode.Manual) parts.push(`(${replyCodeName(reply.code)})`);
    if (payload.length > 0 || parts.length === 1) parts.push(showPayload(payload, this.#codec));
    if (value > 0n) parts.push(`with value ${withThousands(value)}`);
    return parts.join(' ');
  }
}
