import { describeMessage } from '../chain/results.js';
import type { ActorId, MessageId } from '../ids.js';
import { Messages, type Pattern } from './match.js';
import { Message } from './message.js';
import { encodePayload, type Payload } from './payloads.js';
import { checkedTerms, type SendOptions } from './program.js';
import type { World } from './world.js';

/** The messages that are kept for a user. It always shows the present. */
export class Mailbox extends Messages {
  readonly #world: World;
  readonly #user: ActorId;

  /** @internal */
  constructor(world: World, user: ActorId) {
    super();
    this.#world = world;
    this.#user = user;
  }

  /** Oldest first. */
  get messages(): readonly Message[] {
    return [...this.#world.chain.state.mailbox.values()]
      .filter(({ dispatch }) => dispatch.destination === this.#user)
      .map((mail) => this.#world.message(describeMessage(mail)));
  }

  /** Takes a message and its value, and queues a reply to it. Of several that match, it takes the oldest. */
  reply(which: Message | Pattern, payload?: Payload, options: SendOptions = {}): MessageId {
    const { gasLimit, value } = checkedTerms(options);
    const world = this.#world;
    const { id, source } = this.#find(which);
    const bytes = encodePayload(payload, world.metadata.get(source)?.reply.input);
    return world.act(() => world.chain.reply({ from: this.#user, to: id, payload: bytes, gasLimit, value }));
  }

  /** Takes a message and its value. Its program gets an automatic reply. */
  claim(which: Message | Pattern): Message {
    const message = this.#find(which);
    this.#world.act(() => this.#world.chain.claim(this.#user, message.id));
    return message;
  }

  #find(which: Message | Pattern): Message {
    return which instanceof Message ? which : this.expect(which);
  }
}
