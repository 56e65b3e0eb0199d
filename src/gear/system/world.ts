import { ChainError } from '../chain/chain-error.js';
import type { BlockOptions, Chain } from '../chain/chain.js';
import type { BlockResult, ChainMessage, MessageResult, MessageStatus } from '../chain/results.js';
import type { ActorId } from '../ids.js';
import { ReplyCode } from '../messages.js';
import type { Metadata, PayloadCodec } from '../meta/metadata.js';
import { Pallet } from '../pallet/pallet.js';
import { withNames } from './actors.js';
import { History } from './history.js';
import { Message } from './message.js';

/** One turn of a message at its destination. A message that waits and is woken has several. */
export interface Turn {
  readonly message: Message;
  readonly height: number;
  readonly status: MessageStatus;
  readonly burntGas: bigint;
  /** Why it failed or was not executed. */
  readonly error: MessageResult['error'];
  /** What the program passed to `gr_debug`. */
  readonly debug: readonly string[];
}

/** Enough of a message to know its payload's type. */
type Heading = Pick<ChainMessage, 'kind' | 'source' | 'destination' | 'reply' | 'cause'>;

/** What a `System` shares with its programs, mailboxes and mocks. */
export class World {
  history = new History();
  readonly metadata = new Map<ActorId, Metadata | undefined>();
  private busy = false;
  /** What mocks have thrown during the current action. */
  private readonly thrown: unknown[] = [];

  constructor(readonly chain: Chain) {}

  /** Stops after a block in which a mock has thrown. */
  runBlocks(count: number, options?: BlockOptions): BlockResult[] {
    return this.act(() =>
      this.chain.runBlocks(count, options, (block) => {
        this.history.record(block);
        this.rethrow();
      }),
    );
  }

  /** Everything that changes the chain or runs a program goes through here. */
  act<T>(action: () => T): T {
    if (this.busy) {
      throw new ChainError('InvalidArgument', "a mock's handler cannot drive the system; use the handler's context");
    }
    this.busy = true;
    try {
      return action();
    } catch (error) {
      throw withNames(error);
    } finally {
      this.busy = false;
      // It outranks the action's result, and any error that followed from it.
      this.rethrow();
    }
  }

  /** The pallet knows nothing of mocks and traces, so each of its methods is made an action, and its blocks recorded. */
  pallet(): Pallet {
    return new Proxy(new Pallet(this.chain, (block) => this.history.record(block)), {
      get: (pallet, name) => {
        const member: unknown = Reflect.get(pallet, name);
        if (typeof member !== 'function' || name in Object.prototype) return member;
        return (...args: unknown[]): unknown => this.act(() => member.apply(pallet, args));
      },
    });
  }

  /** Keeps a mock's exception until the block has ended, so that the chain is never left in the middle of one. */
  throwLater(error: unknown): void {
    this.thrown.push(error);
  }

  message(message: ChainMessage): Message {
    return new Message(message, this.codecFor(message));
  }

  turn({ message, status, gasBurned, error, debug }: MessageResult, height: number): Turn {
    return { message: this.message(message), height, status, burntGas: BigInt(gasBurned), error, debug: [...debug] };
  }

  /** A reply has the type that its sender declares, and any other message the type that its destination takes. */
  codecFor(
    { kind, source, destination, reply, cause }: Heading,
    causeKind = this.kindOf(cause),
  ): PayloadCodec | undefined {
    const [from, to] = [this.metadata.get(source), this.metadata.get(destination)];
    if (kind === 'signal') return undefined;
    if (kind === 'reply') {
      if (reply?.code !== ReplyCode.Manual) return undefined;
      return from?.[causeKind === 'init' ? 'init' : 'handle'].output ?? to?.reply.input;
    }
    if (this.chain.state.programs.has(destination)) return to?.[kind].input;
    return (causeKind === 'signal' ? from?.signal.output : undefined) ?? from?.others.output ?? from?.handle.output;
  }

  private kindOf(id: ChainMessage['cause']): ChainMessage['kind'] | undefined {
    return this.history.get(id)?.message.kind;
  }

  private rethrow(): void {
    if (this.thrown.length > 0) throw this.thrown.splice(0)[0];
  }
}
