import { HostError } from '../costs/host-error.js';
import type { Profile } from '../costs/profile.js';
import { isPending, type Awaitable } from '../support/awaitable.js';
import type { U64 } from '../support/u64.js';
import { describe } from './checks.js';
import { isMax, type HostCall } from './host-call.js';
import type { HostFunction, HostParam } from './host-function.js';
import { callErrorOf, type CallError } from './outcome.js';
import { decodeUtf16, decodeUtf8 } from './text.js';
import { decodeU128 } from './u128.js';

/**
 * An argument by its meaning: text for an account id or a message, bytes for other data, a bigint for an amount or a
 * plain number. A register and an amount that the function writes are shown as they are after the call. Data that
 * cannot be read, or paid for, is shown as its raw length and pointer.
 */
export type TracedValue =
  | bigint
  | string
  | Uint8Array
  | { readonly register: bigint; readonly value: Uint8Array | undefined }
  | { readonly length: bigint; readonly pointer: bigint };

export interface HostCallTrace {
  readonly name: string;
  readonly args: Readonly<Record<string, TracedValue>>;
  /** Undefined if the function returns nothing, or failed. */
  readonly result: bigint | undefined;
  readonly error: CallError | undefined;
  /** The gas that this host call burnt. */
  readonly burntGas: bigint;
  /** That gas, by the name of each cost. */
  readonly profile: Profile;
  /** The gas that the whole call had burnt when this host call ended. */
  readonly totalBurntGas: bigint;
}

export type Tracer = (hostCall: HostCallTrace) => void;

const AMOUNT_SIZE = 16;

/** A copy of a row that reports its calls. Untraced calls use the row itself, and so pay nothing for tracing. */
export function traced(row: HostFunction, tracer: Tracer): HostFunction {
  if (typeof tracer !== 'function')
    throw new TypeError(`trace must be a function, which is told of each host call, not ${describe(tracer)}`);

  function run(call: HostCall, ...values: U64[]): Awaitable<U64 | void> {
    const burntBefore = call.gas.burnt;
    const ledgerBefore = call.gas.ledger();
    const rest = [...values];
    const readers = row.params.map(
      (param) => [param.name, readerOf(call, param, rest.splice(0, param.wasmTypes.length))] as const,
    );

    function report(result: U64 | void, error?: CallError): U64 | void {
      const args = Object.fromEntries(readers.map(([name, read]) => [name, read()]));
      const totalBurntGas = call.gas.burnt;
      const shown = result === undefined ? undefined : BigInt(result);
      const burntGas = totalBurntGas - burntBefore;
      const profile = call.gas.ledger().profile(ledgerBefore);
      tracer({ name: row.name, args, result: shown, error, burntGas, profile, totalBurntGas });
      return result;
    }

    function fail(thrown: unknown): never {
      if (thrown instanceof HostError) report(undefined, callErrorOf(thrown));
      throw thrown;
    }

    let result: Awaitable<U64 | void>;
    try {
      result = row.run(call, ...values);
    } catch (thrown) {
      fail(thrown);
    }
    return isPending(result) ? Promise.resolve(result).then(report, fail) : report(result);
  }
  return { ...row, run };
}

/** Reads an input now, before the function can overwrite it, and an output when asked. */
function readerOf(call: HostCall, { meaning }: HostParam, [first, second]: U64[]): () => TracedValue {
  if (meaning === 'amountOut') return () => readAmount(call, first!);
  if (meaning === 'register') return () => ({ register: BigInt(first!), value: call.registers.peek(first!)?.slice() });
  let value: TracedValue;
  if (second !== undefined)
    value = readData(call, meaning, first!, second) ?? { length: BigInt(first!), pointer: BigInt(second) };
  else value = meaning === 'amount' ? readAmount(call, first!) : BigInt(first!);
  return () => value;
}

function readAmount(call: HostCall, pointer: U64): TracedValue {
  const bytes = peekMemory(call, AMOUNT_SIZE, pointer);
  return bytes === undefined ? { length: BigInt(AMOUNT_SIZE), pointer: BigInt(pointer) } : decodeU128(bytes);
}

function readData(call: HostCall, meaning: HostParam['meaning'], length: U64, pointer: U64): TracedValue | undefined {
  let bytes: Uint8Array | undefined;
  if (!isMax(length)) bytes = canPayToRead(call, length) ? peekMemory(call, length, pointer) : undefined;
  else if (meaning === 'utf8' || meaning === 'utf16') bytes = peekUntilZero(call, pointer, meaning === 'utf8' ? 1 : 2);
  else bytes = call.registers.peek(pointer);

  if (bytes === undefined) return undefined;
  if (meaning === 'utf8' || meaning === 'accountId') return decodeUtf8(bytes) ?? new Uint8Array(bytes);
  return (meaning === 'utf16' && bytes.length % 2 === 0 ? decodeUtf16(bytes) : undefined) ?? new Uint8Array(bytes);
}

function canPayToRead({ gas, schedule }: HostCall, length: U64): boolean {
  return Number(length) * schedule.hostCosts.read_memory_byte.gas <= gas.remaining;
}

function peekMemory({ memory }: HostCall, length: U64, pointer: U64): Uint8Array | undefined {
  return Number(pointer) + Number(length) <= memory.size ? memory.view(Number(pointer), Number(length)) : undefined;
}

function peekUntilZero(call: HostCall, pointer: U64, unitSize: number): Uint8Array | undefined {
  const longest = Math.min(call.limits.max_total_log_length + unitSize, call.memory.size - Number(pointer));
  const bytes = longest > 0 ? call.memory.view(Number(pointer), longest) : new Uint8Array();
  for (let end = 0; end + unitSize <= bytes.length; end += unitSize) {
    if (bytes[end] === 0 && bytes[end + unitSize - 1] === 0) return bytes.subarray(0, end);
  }
  return undefined;
}
