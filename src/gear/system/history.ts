import type { BlockResult, ChainMessage, MessageResult } from '../chain/results.js';
import type { MessageId } from '../ids.js';

/** It never changes once stored, so a copy of the history shares it. */
export interface Entry {
  readonly message: ChainMessage;
  readonly turns: readonly (MessageResult & { readonly height: number })[];
  readonly children: readonly MessageId[];
}

/** What has become of every message that has had a turn or reached a user. The chain itself forgets all this. */
export class History {
  constructor(private readonly entries = new Map<MessageId, Entry>()) {}

  copy(): History {
    return new History(new Map(this.entries));
  }

  get(id: MessageId | undefined): Entry | undefined {
    return id && this.entries.get(id);
  }

  record({ height, results, toUsers }: BlockResult): void {
    // The user's reply to a message can have its turn in the block in which that message arrives.
    const answered = new Map(toUsers.map((message) => [message.id, message]));
    for (const result of results) {
      const cause = result.message.cause && answered.get(result.message.cause);
      if (cause) this.entryFor(cause);
      const entry = this.entryFor(result.message);
      this.entries.set(result.message.id, { ...entry, turns: [...entry.turns, { ...result, height }] });
    }
    for (const message of toUsers) this.entryFor(message);
  }

  private entryFor(message: ChainMessage): Entry {
    const known = this.entries.get(message.id);
    if (known) return known;
    const parent = this.get(message.cause);
    if (parent) this.entries.set(parent.message.id, { ...parent, children: [...parent.children, message.id] });
    const entry = { message, turns: [], children: [] };
    this.entries.set(message.id, entry);
    return entry;
  }
}
