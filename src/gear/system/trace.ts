// Messages can cause each other for thousands of generations, so nothing here recurses.
import { printable, withThousands } from '../../support/show.js';
import { ChainError } from '../chain/chain-error.js';
import { describeMessage, type ChainMessage, type MessageStatus } from '../chain/results.js';
import type { MessageId } from '../ids.js';
import { Messages } from './match.js';
import type { Message } from './message.js';
import type { Turn, World } from './world.js';

/** How a message's last turn ended, or where it is if it has had none. */
export type TraceStatus = MessageStatus | 'queued' | 'delayed' | 'inMailbox' | 'delivered';

/** Deeper lines are drawn at this depth, so that the text grows no faster than the tree. */
const MAX_INDENT = 3 * 32;

/** A message and all that it has caused, as things stood when the trace was taken. */
export class Trace extends Messages {
  /** What it sent, its reply and its signal. */
  readonly children: readonly Trace[] = [];

  /** @internal */
  constructor(
    readonly message: Message,
    readonly status: TraceStatus,
    readonly turns: readonly Turn[],
  ) {
    super();
  }

  /** By this message, over all its turns. */
  get burntGas(): bigint {
    return this.turns.reduce((sum, { burntGas }) => sum + burntGas, 0n);
  }

  /** By the whole tree. */
  get totalBurntGas(): bigint {
    return this.flatten().reduce((sum, { burntGas }) => sum + burntGas, 0n);
  }

  /** Why this message failed or was not executed. */
  get error(): Turn['error'] {
    return this.turns.at(-1)?.error;
  }

  /** What was passed to `gr_debug` while this message ran. */
  get debug(): string[] {
    return this.turns.flatMap(({ debug }) => debug);
  }

  /** The reply to this message, if there is one yet. */
  get reply(): Message | undefined {
    return this.children.find(({ message }) => message.reply?.to === this.message.id)?.message;
  }

  /** All that this message has caused. */
  get messages(): readonly Message[] {
    return this.flatten()
      .slice(1)
      .map(({ message }) => message);
  }

  /** This trace and all below it, each before its children. */
  flatten(): Trace[] {
    return Array.from(walk(this), ({ trace }) => trace);
  }

  override toString(): string {
    return Array.from(walk(this), ({ trace, branch, indent }) => [
      `${branch}${trace.message}  [${summary(trace)}]`,
      ...notes(trace).map((note) => `${indent}${trace.children.length > 0 ? '│' : ' '}  ${printable(note)}`),
    ])
      .flat()
      .join('\n');
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }
}

function summary({ status, turns, burntGas }: Trace): string {
  if (status === 'inMailbox') return 'in the mailbox';
  if (turns.length === 0) return status;
  const ending = status === 'notExecuted' ? 'not executed' : status;
  return `${ending}, ${withThousands(burntGas)} gas${turns.length > 1 ? ` in ${turns.length} turns` : ''}`;
}

function notes({ debug, error }: Trace): string[] {
  return [...debug.map((line) => `debug: ${line}`), ...(error ? [error.reason] : [])];
}

/** `branch` is drawn before a trace's own line, and `indent` before the lines under it. */
function* walk(root: Trace): Generator<{ trace: Trace; branch: string; indent: string }> {
  const pending = [{ trace: root, branch: '', indent: '' }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    yield next;
    const indent = next.indent.slice(0, MAX_INDENT);
    for (const [fromEnd, trace] of next.trace.children.toReversed().entries()) {
      const [branch, below] = fromEnd === 0 ? ['└─ ', '   '] : ['├─ ', '│  '];
      pending.push({ trace, branch: indent + branch, indent: indent + below });
    }
  }
}

export function traceOf(world: World, id: MessageId): Trace {
  const { history, chain } = world;
  const { queue, delayed, mailbox } = chain.state;
  const unseen = [...queue.toArray(), ...delayed.values()]
    .filter(({ dispatch }) => history.get(dispatch.id) === undefined)
    .map(describeMessage);
  const unseenByCause = new Map<MessageId | undefined, ChainMessage[]>();
  for (const message of unseen) {
    if (!unseenByCause.has(message.cause)) unseenByCause.set(message.cause, []);
    unseenByCause.get(message.cause)!.push(message);
  }

  const leaf = (message: ChainMessage): Trace => {
    const entry = history.get(message.id);
    if (!entry) return new Trace(world.message(message), delayed.has(message.id) ? 'delayed' : 'queued', []);
    const turns = entry.turns.map((turn) => world.turn(turn, turn.height));
    const status = turns.at(-1)?.status ?? (mailbox.has(message.id) ? 'inMailbox' : 'delivered');
    return new Trace(world.message(message), status, turns);
  };

  const first = history.get(id)?.message ?? unseen.find((message) => message.id === id);
  if (!first) throw new ChainError('MessageNotFound', `this system has not seen the message ${id}`);
  const traces = [leaf(first)];
  for (const { message, children } of traces) {
    const seen = history.get(message.id)?.children.map((child) => history.get(child)!.message) ?? [];
    for (const child of [...seen, ...(unseenByCause.get(message.id) ?? [])].map(leaf)) {
      (children as Trace[]).push(child);
      traces.push(child);
    }
  }
  return traces[0]!;
}
