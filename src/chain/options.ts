import { checkU64, describe } from '../logic/checks.js';
import type { GasProfiler } from '../support/gas-recorder.js';
import type { RunOptions } from '../vm/run-options.js';
import type { ActionInput, Arguments, CallInput } from './inputs.js';
import type { NetworkOptions } from './network.js';

export interface BlockSettings {
  readonly height?: number;
  /** In nanoseconds since 1970. */
  readonly timestamp?: bigint | number | Date;
  readonly epochHeight?: number;
}

/** The first block is at height 1 and in epoch 1, at 1.7e18 nanoseconds, unless these say otherwise. */
export interface ChainOptions extends NetworkOptions, BlockSettings {
  /** The nanoseconds from one block to the next. 0 stops the clock. Default: one second. */
  readonly blockTime?: bigint | number;
  /** A `Profiler` from `gasworks/profile`, for every call and view that is not given one of its own. */
  readonly profiler?: GasProfiler;
}

/** These follow every contract that runs meanwhile, be it for this transaction or another. */
export type WatchOptions = Pick<RunOptions, 'trace' | 'profiler'>;

export interface SendOptions extends WatchOptions {
  /** False only queues the transaction, for `runBlock` to run a step at a time. Default: true. */
  readonly wait?: boolean;
  /** Runs it, and then puts everything back. */
  readonly dryRun?: boolean;
}

export interface SignerOptions {
  /** One of the signer's keys, whose permission and allowance then apply. No signature is needed. Default: no key. */
  readonly signerKey?: string;
  /** Which of a gas key's nonces to use. */
  readonly nonceIndex?: number;
}

export interface TransactionInput extends SignerOptions {
  readonly signer: string;
  readonly receiver: string;
  readonly actions: readonly ActionInput[];
}

export interface CallOptions extends CallInput, SignerOptions, SendOptions {
  /** Default: the contract's own account. */
  readonly signer?: string;
}

export interface ViewOptions extends Arguments, WatchOptions {}

export interface AccountSettings {
  /** In yoctoNEAR. */
  readonly balance?: bigint | number;
  readonly lockedBalance?: bigint | number;
  readonly storageUsage?: number;
}

const watch = ['trace', 'profiler'] as const;
const send = [...watch, 'wait', 'dryRun'] as const;
const block = ['height', 'timestamp', 'epochHeight'] as const;
const signer = ['signer', 'signerKey', 'nonceIndex'] as const;
const engine = ['schedule', 'hostFunctions', 'removeHostFunctions', 'cryptography', 'cacheSize'] as const;
const network = ['protocolVersion', 'chainId', 'gasPrice', 'epochLength', 'minimumStake', 'validators'] as const;

/** A misspelt deposit would otherwise be a call with none. */
export const optionNames = {
  watch,
  send,
  block,
  chain: [...engine, ...network, ...block, 'blockTime', 'profiler'] satisfies (keyof ChainOptions)[],
  call: [...send, ...signer, 'args', 'input', 'deposit', 'gas'] satisfies (keyof CallOptions)[],
  view: [...watch, 'args', 'input'] satisfies (keyof ViewOptions)[],
  transaction: [...signer, 'receiver', 'actions'] satisfies (keyof TransactionInput)[],
  account: ['balance', 'lockedBalance', 'storageUsage'] satisfies (keyof AccountSettings)[],
};

/** Other clients take a call's arguments and its options apart, and a deposit given that way would be lost. */
export function refuseSurplus(given: IArguments, form: string, count: number): void {
  if (given.length > count) throw new TypeError(`${form} takes ${count} arguments, not ${given.length}`);
}

export function readFlag(flag: boolean, name: string): boolean {
  if (typeof flag === 'boolean') return flag;
  throw new TypeError(`${name} must be true or false, not ${describe(flag)}`);
}

export function readTimestamp(time: bigint | number | Date): bigint {
  if (typeof time === 'number' && time >= 1e12 && time < 1e13)
    throw new RangeError(`timestamp is in nanoseconds, and ${time} looks like milliseconds: give a Date or a bigint`);
  const nanoseconds = time instanceof Date ? BigInt(checkU64(time.getTime(), 'timestamp')) * 1_000_000n : time;
  return BigInt(checkU64(nanoseconds, 'timestamp'));
}
