import type { GasProfiler } from '../../support/gas-recorder.js';
import type { Code } from '../code/code.js';
import type { ActorId, MessageId, ReservationId } from '../ids.js';
import type { GearSchedule } from '../schedule.js';
import type { Allocations } from './journal.js';
import type { MockProgram } from './mock.js';

/** What is the same for every message of a block. */
export interface Environment {
  readonly schedule: GearSchedule;
  readonly height: number;
  /** In milliseconds. */
  readonly timestamp: number;
  readonly existentialDeposit: bigint;
  readonly valuePerGas: bigint;
  /** The 32 bytes that `gr_random` hashes with its subject, and the block from which they were known. */
  random(message: MessageId): { readonly seed: Uint8Array; readonly height: number };
  /** Calling one of these ends the execution with a backend error. */
  readonly forbiddenSyscalls?: ReadonlySet<string> | undefined;
  readonly profiler?: GasProfiler | undefined;
}

export interface ActiveProgram {
  readonly status: 'active';
  /** The init message, until it has succeeded. */
  readonly awaitedInit: MessageId | undefined;
  readonly code: Code | MockProgram;
  readonly allocations: Allocations;
  /** By the number of the 16 KiB page. */
  readonly pages: Pick<ReadonlyMap<number, Uint8Array>, 'get'>;
  readonly reservations: ReadonlyMap<ReservationId, { readonly amount: number }>;
}

/** The destination of a message, which is only read. Undefined if there is no such program. */
export type Target =
  ActiveProgram | { readonly status: 'exited' | 'terminated'; readonly inheritor: ActorId } | undefined;

export interface Budget {
  readonly gasLimit: number;
  /** What is left of the block's gas. */
  readonly allowance: number;
  /** What the program can spend: without the existential deposit, and without the message's value. */
  readonly balance: bigint;
}
