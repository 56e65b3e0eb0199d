import type { BlockResult } from '../chain/results.js';
import { Messages } from './match.js';
import type { Message } from './message.js';
import type { Turn, World } from './world.js';

/** What happened in a run of blocks. */
export class Report extends Messages {
  /** In the order in which they were taken. */
  readonly turns: readonly Turn[];
  /** The messages that reached a user or a user's mailbox, in order. */
  readonly toUsers: readonly Message[];
  readonly #fromPrograms: readonly Message[];

  /** @internal */
  constructor(world: World, blocks: readonly BlockResult[]) {
    super();
    this.turns = blocks.flatMap(({ results, height }) => results.map((result) => world.turn(result, height)));
    this.toUsers = blocks.flatMap(({ toUsers }) => toUsers.map((message) => world.message(message)));
    const arrivals = this.turns.filter(
      ({ message, height }) =>
        world.chain.state.programs.has(message.source) &&
        world.chain.state.programs.has(message.destination) &&
        world.history.get(message.id)?.turns[0]?.height === height,
    );
    const once = new Map(arrivals.map(({ message }) => [message.id, message]));
    this.#fromPrograms = [...this.toUsers, ...once.values()];
  }

  /** What programs sent to users, and then to programs. A user's own message is left out, lest it pass for an echo. */
  get messages(): readonly Message[] {
    return this.#fromPrograms;
  }

  /** What programs passed to `gr_debug`. */
  get debug(): string[] {
    return this.turns.flatMap(({ debug }) => debug);
  }
}
