import { checkedGas, checkedValue, checkFields } from '../chain/arguments.js';
import { ChainError } from '../chain/chain-error.js';
import { liveProgram } from '../chain/state.js';
import { ZERO_ID, type ActorId, type MessageId } from '../ids.js';
import type { Metadata } from '../meta/metadata.js';
import { actorId, showActor, type Actor } from './actors.js';
import { encodePayload, type Payload } from './payloads.js';
import { traceOf, type Trace } from './trace.js';
import type { World } from './world.js';

export interface SendOptions {
  /** The gas limit. Default: the most that is allowed, 750,000,000,000. */
  readonly gas?: bigint | number;
  readonly value?: bigint | number;
}

/** @internal */
export function checkedTerms(options: SendOptions): {
  gasLimit: number | undefined;
  value: bigint;
} {
  checkFields(options, ['gas', 'value']);
  const { gas, value = 0n } = options;
  return { gasLimit: gas === undefined ? undefined : checkedGas('gas', gas), value: checkedValue(value) };
}

export type ProgramStatus = 'uninitialized' | 'initialized' | 'exited' | 'terminated';

/** A handle on the program at one id. It holds no state, and so stays good when a snapshot is restored. */
export class Program {
  readonly #world: World;

  /** @internal */
  constructor(
    world: World,
    readonly id: ActorId,
  ) {
    this.#world = world;
  }

  get metadata(): Metadata | undefined {
    return this.#world.metadata.get(this.id);
  }

  get status(): ProgramStatus {
    const found = this.#world.chain.statusOf(this.id);
    if (found) return found.status;
    throw new ChainError('ProgramNotFound', `there is no program at ${showActor(this.id)}`);
  }

  /** Queues a message for the next block. The first one to a deployed program is its init. */
  send(from: Actor, payload?: Payload, options: SendOptions = {}): MessageId {
    const { gasLimit, value } = checkedTerms(options);
    const { chain } = this.#world;
    const entry = liveProgram(chain.state, this.id)?.awaitedInit === ZERO_ID ? 'init' : 'handle';
    const bytes = encodePayload(payload, this.metadata?.[entry].input);
    return this.#world.act(() => chain.send({ from: actorId(from), to: this.id, payload: bytes, gasLimit, value }));
  }

  /** Sends a message, runs one block, and gives the message's trace. */
  call(from: Actor, payload?: Payload, options?: SendOptions): Trace {
    const id = this.send(from, payload, options);
    this.#world.runBlocks(1);
    return traceOf(this.#world, id);
  }

  /** The reply of the `state` export, as a value of the type that the metadata declares. */
  readState(query?: Payload): unknown {
    const codec = this.metadata?.state.output;
    if (codec) return codec.decode(this.readStateBytes(query));
    const problem = `no metadata gives a type to the state of ${showActor(this.id)}`;
    throw new ChainError('InvalidArgument', `${problem}; use readStateBytes`);
  }

  readStateBytes(query?: Payload): Uint8Array {
    return this.#world.chain.readState(this.id, encodePayload(query, this.metadata?.state.input));
  }
}
