import { sameBytes } from '../../support/same-bytes.js';
import { checkedId, checkFields } from '../chain/arguments.js';
import { environmentOf } from '../chain/blocks.js';
import { ChainError } from '../chain/chain-error.js';
import { Chain, type BlockOptions, type ChainOptions } from '../chain/chain.js';
import { EXISTENTIAL_DEPOSIT, MAX_GAS_LIMIT } from '../chain/constants.js';
import { newProgram } from '../chain/programs.js';
import { Run } from '../chain/run.js';
import { copyState, liveProgram, type State } from '../chain/state.js';
import { Code } from '../code/code.js';
import { runForReply } from '../execution/query.js';
import { idToBytes, ZERO_ID, type ActorId, type CodeId, type MessageId } from '../ids.js';
import { NO_BYTES } from '../messages.js';
import { Metadata, MetadataError } from '../meta/metadata.js';
import type { Pallet } from '../pallet/pallet.js';
import { loadAhead } from '../vm/program.js';
import { actorId, showActor, type Actor } from './actors.js';
import type { History } from './history.js';
import { Mailbox } from './mailbox.js';
import { mockProgram, type Mock } from './mock.js';
import { Program } from './program.js';
import { Report } from './report.js';
import { traceOf, type Trace } from './trace.js';
import { World } from './world.js';

/** In the chain's smallest unit. */
export const VARA = 10n ** 12n;

export interface ProgramOptions {
  /** Makes the program's payloads, replies and state plain values. */
  readonly metadata?: Metadata;
}

/** All that a system held at one time. It can be restored any number of times. */
export interface Snapshot {
  readonly height: number;
}

interface Saved {
  readonly state: State;
  readonly history: History;
  readonly metadata: World['metadata'];
}

/**
 * A Gear chain in memory. Messages wait in the queue until the caller runs a block.
 * A call that the chain would reject throws, and changes nothing.
 */
export class System {
  /** The calls and queries of a Gear node, on this system's state. */
  readonly pallet: Pallet;
  readonly #world: World;
  readonly #snapshots = new WeakMap<Snapshot, Saved>();
  /** What was made ahead for a code lasts only while the code is held. */
  readonly #prepared = new Set<Code>();

  constructor(options: ChainOptions = {}) {
    this.#world = new World(new Chain(options));
    this.pallet = this.#world.pallet();
  }

  get #chain(): Chain {
    return this.#world.chain;
  }

  /** Of the last block. */
  get height(): number {
    return this.#chain.height;
  }

  /** Of the last block, in milliseconds. */
  get timestamp(): number {
    return this.#chain.state.timestamp;
  }

  mint(user: Actor, value: bigint | number): void {
    this.#world.act(() => this.#chain.mint(actorId(user), value));
  }

  balanceOf(actor: Actor): bigint {
    return this.#chain.balanceOf(actorId(actor));
  }

  /** Checks a code and compiles it without blocking. A page's main thread can load a large one in no other way. */
  async prepare(code: Code | Uint8Array): Promise<Code> {
    const prepared = await loadAhead(code instanceof Code ? code : new Code(code, { schedule: this.#chain.schedule }));
    this.#prepared.add(prepared);
    return prepared;
  }

  /** Puts a program at a name or id of the caller's choice. The first message that is sent to it is its init. */
  deploy(at: Actor, code: Code | Uint8Array, options: ProgramOptions = {}): Program {
    const id = actorId(at);
    const checked = code instanceof Code ? code : new Code(code, { schedule: this.#chain.schedule });
    const metadata = this.#checkedMetadata(options, checked);
    this.#world.act(() => this.#chain.createProgram(id, checked));
    return this.#handle(id, metadata);
  }

  /** Puts a program that is written in TypeScript at a name or id. */
  mock(at: Actor, mock: Mock, options: ProgramOptions = {}): Program {
    const id = actorId(at);
    const program = newProgram(mockProgram(this.#world, mock), ZERO_ID);
    const metadata = this.#checkedMetadata(options);
    this.#world.act(() => {
      const { programs, bank } = this.#chain.state;
      if (programs.has(id)) throw new ChainError('ProgramAlreadyExists', `there is already a program at ${id}`);
      programs.set(id, program);
      if (mock.init !== undefined) return;
      // What an init would have brought about.
      program.awaitedInit = undefined;
      bank.mint(id, EXISTENTIAL_DEPOSIT);
    });
    return this.#handle(id, metadata);
  }

  /** A handle on a program that exists, such as one that the pallet or another program created. */
  program(at: Actor, options: ProgramOptions = {}): Program {
    const id = actorId(at);
    const { state } = this.#chain;
    if (!state.programs.has(id)) throw new ChainError('ProgramNotFound', `there is no program at ${showActor(id)}`);
    const code = liveProgram(state, id)?.code;
    const metadata = this.#checkedMetadata(options, code instanceof Code ? code : undefined);
    return this.#handle(id, metadata ?? this.#world.metadata.get(id));
  }

  /** Stores code from which programs can create others. */
  submitCode(code: Code | Uint8Array): CodeId {
    return this.#world.act(() => this.#chain.submitCode(code));
  }

  mailbox(user: Actor): Mailbox {
    return new Mailbox(this.#world, actorId(user));
  }

  /** Runs the tasks that are due, and then the queue. */
  runBlock(options?: BlockOptions): Report {
    if (typeof options === 'number')
      throw new ChainError('InvalidArgument', `runBlock takes no count; use runBlocks(${options})`);
    return this.runBlocks(1, options);
  }

  /** Idle blocks take no time. */
  runBlocks(count: number, options?: BlockOptions): Report {
    return new Report(this.#world, this.#world.runBlocks(count, options));
  }

  /** The tree of all that a message has caused so far. */
  trace(message: MessageId): Trace {
    return traceOf(this.#world, checkedId('message', message));
  }

  snapshot(): Snapshot {
    const snapshot = Object.freeze({ height: this.height });
    const { history, metadata } = this.#world;
    this.#world.act(() => this.#snapshots.set(snapshot, copy({ state: this.#chain.state, history, metadata })));
    return snapshot;
  }

  restore(snapshot: Snapshot): void {
    const saved = this.#snapshots.get(snapshot);
    if (!saved) throw new ChainError('InvalidArgument', 'only a snapshot that this system took can be restored');
    this.#world.act(() => {
      const { state, history, metadata } = copy(saved);
      this.#chain.state = state;
      this.#world.history = history;
      // Types that were given since then stay, so that the handles which rely on them still work.
      for (const [id, types] of metadata) this.#world.metadata.set(id, types);
    });
  }

  #handle(id: ActorId, metadata: Metadata | undefined): Program {
    this.#world.metadata.set(id, metadata);
    return new Program(this.#world, id);
  }

  /** Metadata from another build would read payloads wrongly, and often without an error. */
  #checkedMetadata(options: ProgramOptions, code?: Code): Metadata | undefined {
    checkFields(options, ['metadata']);
    const { metadata } = options;
    if (metadata === undefined) return undefined;
    if (!(metadata instanceof Metadata))
      throw new ChainError('InvalidArgument', 'metadata must come from Metadata.parse');
    if (code?.exports.includes('metahash')) {
      const query = { code, entry: 'metahash', payload: NO_BYTES, gasLimit: MAX_GAS_LIMIT };
      const result = runForReply(query, environmentOf(new Run(this.#chain.state, this.#chain.schedule)));
      if ('reply' in result && !sameBytes(result.reply, idToBytes(metadata.hash))) {
        throw new MetadataError(`the metadata is not this program's: its hash ${metadata.hash} is not the metahash`);
      }
    }
    return metadata;
  }
}

function copy({ state, history, metadata }: Saved): Saved {
  return { state: copyState(state), history: history.copy(), metadata: new Map(metadata) };
}
