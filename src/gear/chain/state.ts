// Everything that a chain remembers. Records, payloads, pages and code never change once stored, so a copy shares them
// and costs one pointer for each. A copy serves as a snapshot, and as the state of a scratch run.
import type { Code } from '../code/code.js';
import type { ActiveProgram, Target } from '../execution/environment.js';
import type { ActorId, CodeId, MessageId, ReservationId } from '../ids.js';
import type { Dispatch } from '../messages.js';
import { Agenda } from './agenda.js';
import { Bank } from './bank.js';
import { GasTree } from './gas-tree.js';
import { Queue } from './queue.js';

/** A message on the chain. */
export interface Envelope {
  readonly dispatch: Dispatch;
  /** The message that sent it, or that it answers. Undefined if a user began with it. */
  readonly cause: MessageId | undefined;
}

/** The heights between which something is stored for rent. */
export interface Lease {
  readonly since: number;
  readonly until: number;
}

export interface Stored extends Envelope {
  readonly lease: Lease;
}

export interface Delayed extends Stored {
  readonly toMailbox: boolean;
}

export interface Reservation {
  readonly amount: number;
  readonly lease: Lease;
}

/** Unlike the other records, it is changed in place. */
export interface LiveProgram extends ActiveProgram {
  /** `ZERO_ID` while the program is waiting for a user's first message, which will be its init. */
  awaitedInit: MessageId | undefined;
  allocations: ActiveProgram['allocations'];
  readonly pages: Map<number, Uint8Array>;
  /** The numbers of the pages saved since the state was last copied. No other state has those. */
  readonly unshared: Set<number>;
  readonly reservations: Map<ReservationId, Reservation>;
}

export type Program = LiveProgram | Exclude<Target, ActiveProgram | undefined>;

export interface State {
  height: number;
  /** In milliseconds. */
  timestamp: number;
  /** The number of the block that calls now belong to. Unlike the height, it counts every block and never jumps. */
  openBlock: number;
  /** Whether the open block's queue has run. */
  hasRun: boolean;
  /** Whether blocks leave the tasks and the queue alone. */
  paused: boolean;
  /** Of the next message from any user, as gtest counts them. */
  nonce: number;
  /** The same as the pallet counts them, from 0 in each block. */
  blockNonce: number;
  /** The first height whose tasks have not all run in time. */
  overdueSince: number | undefined;
  readonly bank: Bank;
  readonly gas: GasTree;
  readonly agenda: Agenda;
  readonly codes: Map<CodeId, Code>;
  readonly programs: Map<ActorId, Program>;
  readonly queue: Queue<Envelope>;
  readonly waitlist: Map<MessageId, Stored>;
  readonly mailbox: Map<MessageId, Stored>;
  readonly delayed: Map<MessageId, Delayed>;
}

export function newState(timestamp: number): State {
  return {
    height: 0,
    timestamp,
    openBlock: 1,
    hasRun: false,
    paused: false,
    nonce: 1,
    blockNonce: 0,
    overdueSince: undefined,
    bank: new Bank(),
    gas: new GasTree(),
    agenda: new Agenda(),
    codes: new Map(),
    programs: new Map(),
    queue: new Queue(),
    waitlist: new Map(),
    mailbox: new Map(),
    delayed: new Map(),
  };
}

export function copyState(state: State): State {
  return {
    ...state,
    bank: state.bank.copy(),
    gas: state.gas.copy(),
    agenda: state.agenda.copy(),
    codes: new Map(state.codes),
    programs: new Map([...state.programs].map(([id, program]) => [id, copyProgram(program)])),
    queue: new Queue(state.queue.toArray()),
    waitlist: new Map(state.waitlist),
    mailbox: new Map(state.mailbox),
    delayed: new Map(state.delayed),
  };
}

function copyProgram(program: Program): Program {
  if (program.status !== 'active') return program;
  program.unshared.clear();
  return {
    ...program,
    pages: new Map(program.pages),
    unshared: new Set(),
    reservations: new Map(program.reservations),
  };
}

export function liveProgram(state: State, id: ActorId): LiveProgram | undefined {
  const program = state.programs.get(id);
  return program?.status === 'active' ? program : undefined;
}
