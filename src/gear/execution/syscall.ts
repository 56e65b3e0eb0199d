import { ValueType, type FunctionType } from '../../wasm/module.js';
import type { GearSchedule } from '../schedule.js';
import type { Execution } from './execution.js';
import type { Heap } from './heap.js';
import { hashIn, idAndValueIn, idIn, outputs, reservationIdAndValueIn, valueIn } from './layouts.js';
import type { InputLayout, OutputLayout } from './layouts.js';
import type { PaidMemory } from './paid-memory.js';

/** How a parameter's Wasm values become the argument of a syscall's body. */
export const enum Passing {
  /** An i32. */
  Number,
  /** An i64. One past 2^53 is rounded, and still more than any message has. */
  Gas,
  /** A pointer to an `InputLayout`. */
  Struct,
  /** The same, or 2^32 - 1 for a value of zero. */
  OptionalValue,
  /** A pointer and a length. */
  Bytes,
  /** The same, but one too long for a payload is refused without being read or paid for. */
  Payload,
  /** A length and a pointer, for the body to fill. */
  Buffer,
}

/** The place that a syscall is to fill. It is paid for if it lies inside memory. */
export interface OutputBuffer {
  readonly pointer: number;
  readonly length: number;
  readonly inside: boolean;
}

interface Carrier<T> {
  readonly passing: Passing;
  readonly layout: InputLayout<T> | undefined;
}

const plain = <T>(passing: Passing): Carrier<T> => ({ passing, layout: undefined });
const struct = <T>(layout: InputLayout<T>, passing = Passing.Struct): Carrier<T> => ({ passing, layout });

/** What a parameter can mean. Bytes are a window on memory, good until the syscall returns. */
const meanings = {
  u32: plain<number>(Passing.Number),
  /** In the incoming payload. */
  inputOffset: plain<number>(Passing.Number),
  inputLength: plain<number>(Passing.Number),
  blocks: plain<number>(Passing.Number),
  handle: plain<number>(Passing.Number),
  /** Of 64 KiB. */
  page: plain<number>(Passing.Number),
  pageCount: plain<number>(Passing.Number),
  /** One that the body checks and pays for. */
  pointer: plain<number>(Passing.Number),
  gas: plain<number>(Passing.Gas),
  hash: struct(hashIn),
  actorId: struct(idIn),
  messageId: struct(idIn),
  reservationId: struct(idIn),
  actorAndValue: struct(idAndValueIn),
  codeAndValue: struct(idAndValueIn),
  reservationAndValue: struct(idAndValueIn),
  reservationActorAndValue: struct(reservationIdAndValueIn),
  optionalValue: struct(valueIn, Passing.OptionalValue),
  bytes: plain<Uint8Array>(Passing.Bytes),
  utf8: plain<Uint8Array>(Passing.Bytes),
  payload: plain<Uint8Array>(Passing.Payload),
  buffer: plain<OutputBuffer>(Passing.Buffer),
} as const;

export type Meaning = keyof typeof meanings;
export type Output = keyof typeof outputs;
type Param = `${string}: ${Meaning}`;
type Weight = keyof GearSchedule['syscallWeights'];

type Arguments<Params> = Params extends readonly [`${string}: ${infer First extends Meaning}`, ...infer Rest]
  ? [(typeof meanings)[First] extends Carrier<infer T> ? T : never, ...Arguments<Rest>]
  : [];

type Result<O> = O extends Output ? ((typeof outputs)[O] extends OutputLayout<infer T> ? T : never) : number | void;

/** What a syscall's body works on. */
export interface SyscallContext {
  readonly execution: Execution;
  readonly memory: PaidMemory;
  readonly heap: Heap;
}

interface Traits {
  readonly name: string;
  /** Left out for a syscall that is free. */
  readonly weight?: Weight;
  /** One for each parameter that is bytes, in their order. */
  readonly perByte?: readonly Weight[];
  /** It can be refused, and writes an error code in front of its result. */
  readonly fallible?: boolean;
  /** It returns an i32. */
  readonly returns?: boolean;
  readonly forbiddenInSignal?: boolean;
  /** Only the instrumentation may import it. */
  readonly injected?: boolean;
}

interface Declaration<Params extends readonly Param[], O extends Output | undefined> extends Traits {
  /** Each as "name: meaning". */
  readonly params: Params;
  /** The result, which goes to a pointer that follows the parameters. */
  readonly writes?: O;
  readonly run: (call: SyscallContext, ...args: Arguments<Params>) => Result<NoInfer<O>>;
}

export interface SyscallParam extends Carrier<unknown> {
  readonly name: string;
  readonly meaning: Meaning;
  /** The position of its first Wasm value. */
  readonly position: number;
}

/** One row of the table from which imports, their checks and their charges derive. */
export interface Syscall extends Required<Omit<Traits, 'weight'>> {
  readonly weight: Weight | undefined;
  readonly params: readonly SyscallParam[];
  readonly writes: Output | undefined;
  readonly output: OutputLayout<unknown> | undefined;
  /** As long as what goes to the result pointer, and reused to put that together. */
  readonly resultBytes: Uint8Array;
  readonly type: FunctionType;
  readonly run: (call: SyscallContext, ...args: unknown[]) => unknown;
}

export const ERROR_CODE_LENGTH = 4;

export function syscall<const Params extends readonly Param[], O extends Output | undefined = undefined>(
  declaration: Declaration<Params, O>,
): Syscall {
  const { name, weight, perByte = [], fallible = false, returns = false, run } = declaration;
  const { forbiddenInSignal = false, injected = false } = declaration;
  const wasmParams: ValueType[] = [];
  const params = declaration.params.map((param): SyscallParam => {
    const [paramName, meaning] = param.split(': ') as [string, Meaning];
    const { passing, layout } = meanings[meaning];
    const position = wasmParams.push(passing === Passing.Gas ? ValueType.I64 : ValueType.I32) - 1;
    if (passing >= Passing.Bytes) wasmParams.push(ValueType.I32);
    return { name: paramName, meaning, passing, layout, position };
  });
  const writes = declaration.writes ?? (fallible ? 'nothing' : undefined);
  const output = writes && (outputs[writes] as OutputLayout<unknown>);
  if (output !== undefined) wasmParams.push(ValueType.I32);
  return {
    name,
    weight,
    perByte,
    fallible,
    returns,
    forbiddenInSignal,
    injected,
    params,
    writes,
    output,
    resultBytes: new Uint8Array((fallible ? ERROR_CODE_LENGTH : 0) + (output?.size ?? 0)),
    type: { params: wasmParams, results: returns ? [ValueType.I32] : [] },
    run: run as unknown as Syscall['run'],
  };
}
