// A script is a few contract calls, each a straight list of host calls. It can be run on `VMLogic` or made a module.
import { bytesToHex } from '@noble/hashes/utils.js';
import type { HostFunction } from '../../logic/host-function.js';
import type { U64 } from '../../support/u64.js';

/** Stands for a pointer to these bytes, plus `offset`. Two zero bytes follow them in memory. */
export interface Data {
  readonly bytes: Uint8Array;
  readonly offset?: number;
}

/** What an earlier step returned, counting back among those of one kind. It stays live when steps are shrunk away. */
export interface Earlier {
  readonly made: 'promise' | 'action';
  readonly back: number;
}

export type Operand = U64 | Data | Earlier;

export interface Step {
  readonly fn: HostFunction;
  /** For each parameter, an operand for each of its Wasm values. */
  readonly args: readonly (readonly Operand[])[];
}

/** Prepay what it takes to reach one of a step's charges, counted round and round, and then that charge less `short`. */
export interface Starvation {
  readonly step: Step;
  readonly charge: number;
  readonly short: 0 | 1;
}

/** As a call in a case has them. */
export interface Context {
  readonly view?: boolean;
  readonly gas?: number;
  readonly deposit?: bigint;
  readonly input?: Uint8Array;
  readonly account?: string;
  readonly signer?: string;
  readonly predecessor?: string;
  readonly refundTo?: string;
  readonly blockHeight?: bigint;
  readonly blockTimestamp?: bigint;
  readonly epochHeight?: bigint;
  readonly promiseResults?: readonly (Uint8Array | null)[];
  readonly dataReceivers?: readonly string[];
}

export interface Call {
  readonly context: Context;
  readonly steps: readonly Step[];
  readonly starvation?: Starvation;
}

export interface Script {
  readonly protocolVersion: number;
  readonly state: readonly (readonly [key: Uint8Array, value: Uint8Array])[];
  readonly validators: readonly (readonly [account: string, stake: bigint])[];
  readonly lockedBalance: bigint;
  readonly calls: readonly Call[];
  /** Whether it is among the few that are also run on the plain path. */
  readonly plain: boolean;
  /** Whether the `vm-logic` generator also runs it a second time, and with more gas. */
  readonly rerun: boolean;
}

/** A script's memory: each step's result, then room for output, then its data, and zeros from there on. */
export const Address = { results: 0, output: 128, outputEnd: 384, data: 32_768, zeros: 1 << 20 } as const;

export const isData = (operand: Operand): operand is Data => typeof operand === 'object' && 'bytes' in operand;

export function whatItMakes({ name, wasmResult }: HostFunction): Earlier['made'] | undefined {
  if (wasmResult !== 'i64' || !name.startsWith('promise_') || name.startsWith('promise_result')) return undefined;
  return name.startsWith('promise_batch_action_') ? 'action' : 'promise';
}

export function describeScript({ calls }: Script): string[] {
  return calls.flatMap(({ steps }, index) =>
    steps.map(({ fn, args }) => `calls[${index}]: ${fn.name}(${args.flat().map(describeOperand).join(', ')})`),
  );
}

function describeOperand(operand: Operand): string {
  if (typeof operand !== 'object') return String(operand);
  if (!isData(operand)) return `<${operand.made}>`;
  const bytes = operand.bytes.subarray(operand.offset);
  const shown = bytes.subarray(0, 24);
  const isText = shown.every((byte) => byte >= 0x20 && byte < 0x7f);
  const text = isText ? JSON.stringify(String.fromCharCode(...shown)) : `0x${bytesToHex(shown)}`;
  return `&${text}${bytes.length > shown.length ? '...' : ''}`;
}
