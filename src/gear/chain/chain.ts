import { isProfiler, NOT_A_PROFILER, type GasProfiler } from '../../support/gas-recorder.js';
import { Code } from '../code/code.js';
import type { ActorId, CodeId, MessageId } from '../ids.js';
import { defaultSchedule, type GearSchedule } from '../schedule.js';
import { checkedGas, checkedId, checkedPayload, checkedValue, checkedWhole, checkFields } from './arguments.js';
import { runBlock, runBlocks } from './blocks.js';
import * as calls from './calls.js';
import { ChainError } from './chain-error.js';
import { BLOCK_ALLOWANCE, MAX_GAS_LIMIT, MAX_HEIGHT } from './constants.js';
import * as queries from './queries.js';
import type { BlockResult } from './results.js';
import { Run } from './run.js';
import { newState, type State } from './state.js';

export interface ChainOptions {
  readonly schedule?: GearSchedule;
  /** The time at height 0, in milliseconds. Default: 1,700,000,000,000. */
  readonly timestamp?: number;
  /** A `Profiler` from `gasworks/profile`, which learns where each message's gas went. */
  readonly profiler?: GasProfiler;
}

export interface MessageOptions {
  readonly from: ActorId;
  /** A program. For `reply`, a message in the sender's mailbox. */
  readonly to: ActorId | MessageId;
  readonly payload?: Uint8Array;
  /** Default: the most that is allowed, 750,000,000,000. */
  readonly gasLimit?: number;
  readonly value?: bigint;
}

export interface BlockOptions {
  /** The gas that a block may use. Default: the most that is allowed, 1,000,000,000,000. */
  readonly allowance?: bigint | number;
}

export type ProgramStatus =
  | { readonly status: 'uninitialized' | 'initialized' }
  | { readonly status: 'exited' | 'terminated'; readonly inheritor: ActorId };

/**
 * A Gear chain in memory, with the rules of gtest 2.0.0. Messages wait in the queue until the caller runs a block.
 * A call that the chain would reject throws a `ChainError` or a `CodeError`, and changes nothing.
 */
export class Chain {
  /** @internal */
  state: State;
  /** @internal */
  readonly schedule: GearSchedule;
  /** @internal */
  readonly profiler: GasProfiler | undefined;

  constructor(options: ChainOptions = {}) {
    checkFields(options, ['schedule', 'timestamp', 'profiler']);
    const { schedule = defaultSchedule, timestamp = 1_700_000_000_000, profiler } = options;
    if (profiler !== undefined && !isProfiler(profiler)) throw new ChainError('InvalidArgument', NOT_A_PROFILER);
    this.profiler = profiler;
    this.schedule = schedule;
    this.state = newState(checkedWhole('timestamp', timestamp));
  }

  /** Of the last block. */
  get height(): number {
    return this.state.height;
  }

  mint(user: ActorId, value: bigint | number): void {
    calls.mint(this.state, checkedId('user', user), checkedValue(value));
  }

  balanceOf(actor: ActorId): bigint {
    return this.state.bank.balanceOf(checkedId('actor', actor));
  }

  /** Undefined if there is no program at this id. */
  statusOf(id: ActorId): ProgramStatus | undefined {
    const program = this.state.programs.get(checkedId('id', id));
    if (program?.status !== 'active') return program && { ...program };
    return { status: program.awaitedInit === undefined ? 'initialized' : 'uninitialized' };
  }

  /** Stores code from which programs can create others. */
  submitCode(code: Code | Uint8Array): CodeId {
    return calls.submitCode(this.state, this.checkedCode(code));
  }

  /** Puts a program at an id of the caller's choice. The first message that is sent to it is its init. */
  createProgram(id: ActorId, code: Code | Uint8Array): void {
    calls.createProgram(this.state, checkedId('id', id), this.checkedCode(code));
  }

  /** Queues a message. The sender pays for the value and the whole gas limit now, and gets unused gas back. */
  send(message: MessageOptions): MessageId {
    return calls.sendMessage(this.newRun(), checkedMessage(message));
  }

  /** Takes a message and its value from the sender's mailbox, and queues a reply to it. */
  reply(message: MessageOptions): MessageId {
    return calls.sendReply(this.newRun(), checkedMessage(message));
  }

  /** Takes a message and its value from a mailbox. Its program gets an automatic reply. */
  claim(user: ActorId, message: MessageId): void {
    calls.claimValue(this.newRun(), checkedId('user', user), checkedId('message', message));
  }

  /** Runs the tasks that are due, and then the queue. */
  runBlock(options: BlockOptions = {}): BlockResult {
    checkedWhole('the next height', this.height + 1, MAX_HEIGHT);
    return runBlock(this, checkedAllowance(options));
  }

  /** Returns only the blocks in which something happened to a message. Idle blocks take no time. */
  runBlocks(count: number, options: BlockOptions = {}, afterBlock?: (block: BlockResult) => void): BlockResult[] {
    checkedWhole('count', count, MAX_HEIGHT - this.height);
    return runBlocks(this, checkedAllowance(options), count, afterBlock);
  }

  /** The reply of a program's `state` export. Nothing is kept. */
  readState(program: ActorId, payload?: Uint8Array): Uint8Array {
    return queries.readState(this.newRun(), checkedId('program', program), checkedPayload(payload));
  }

  /** The reply that a message would get if it were alone in the queue. Nothing is kept. */
  calculateReply(message: MessageOptions): queries.CalculatedReply {
    return queries.calculateReply(this.newRun(), checkedMessage(message));
  }

  private newRun(): Run {
    return new Run(this.state, this.schedule);
  }

  private checkedCode(code: Code | Uint8Array): Code {
    return code instanceof Code ? code : new Code(code, { schedule: this.schedule });
  }
}

function checkedMessage(message: MessageOptions): calls.UserMessage {
  checkFields(message, ['from', 'to', 'payload', 'gasLimit', 'value']);
  const { from, to, payload, gasLimit = MAX_GAS_LIMIT, value = 0n } = message;
  return {
    from: checkedId('from', from),
    to: checkedId('to', to),
    payload: checkedPayload(payload),
    gasLimit: checkedWhole('gasLimit', gasLimit),
    value: checkedValue(value),
  };
}

function checkedAllowance(options: BlockOptions): number {
  checkFields(options, ['allowance']);
  const { allowance = BLOCK_ALLOWANCE } = options;
  return checkedGas('allowance', allowance, BLOCK_ALLOWANCE);
}
