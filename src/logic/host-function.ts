import type { Schedule } from '../costs/schedule.js';
import { baseSchedule } from '../costs/protocol-data.js';
import type { Awaitable } from '../support/awaitable.js';
import type { U64 } from '../support/u64.js';
import { describe } from './checks.js';
import type { HostCall } from './host-call.js';

export type WasmType = 'i32' | 'i64';

/** What a parameter can mean, and the Wasm values that carry it. Two values are a length and then a pointer. */
const meanings = {
  /** With a length of 2^64 - 1, the pointer of these three is a register that holds the bytes. */
  bytes: ['i64', 'i64'],
  accountId: ['i64', 'i64'],
  publicKey: ['i64', 'i64'],
  /** With a length of 2^64 - 1, the text of these two ends at a zero. */
  utf8: ['i64', 'i64'],
  utf16: ['i64', 'i64'],
  register: ['i64'],
  promise: ['i64'],
  /** A pointer to a little-endian u128 of yoctoNEAR, which the function reads. */
  amount: ['i64'],
  /** A pointer to the place where the function writes such an amount. */
  amountOut: ['i64'],
  pointer: ['i64'],
  pointer32: ['i32'],
  gas: ['i64'],
  u64: ['i64'],
  u32: ['i32'],
} as const satisfies Record<string, readonly WasmType[]>;

export type Meaning = keyof typeof meanings;
export type Param = `${string}: ${Meaning}`;
export type Returns = 'u64' | 'u32' | undefined;

type WasmParams<Params> = Params extends readonly [`${string}: ${infer First extends Meaning}`, ...infer Rest]
  ? [...(typeof meanings)[First], ...WasmParams<Rest>]
  : [];

type Values<Types, I32, I64> = { [Index in keyof Types]: Types[Index] extends 'i32' ? I32 : I64 };

/** The arguments that `Params` stands for. An i32 arrives unsigned. */
export type Arguments<Params, I32 = number, I64 = U64> =
  Values<WasmParams<Params>, I32, I64> extends infer List extends unknown[] ? List : never;

type Result<R extends Returns> = R extends 'u64' ? U64 : R extends 'u32' ? number : void;

export interface HostFunctionDeclaration<Name extends string, Params extends readonly Param[], R extends Returns> {
  /** The name that contracts import from "env". */
  readonly name: Name;
  /** Each as "name: meaning". */
  readonly params: Params;
  readonly returns?: R;
  /** The rule of the schedule without which a contract cannot import the function. */
  readonly enabledBy?: keyof Schedule['rules'];
  /** Throw a `HostError` to fail the contract. Only `Engine.runAsync` can wait for a promise. */
  readonly run: (call: HostCall, ...args: Arguments<Params>) => Awaitable<Result<NoInfer<R>>>;
}

export interface HostParam {
  readonly name: string;
  readonly meaning: Meaning;
  readonly wasmTypes: readonly WasmType[];
}

/** One row of the table from which imports and `VMLogic`'s methods derive. */
export interface HostFunction {
  readonly name: string;
  readonly params: readonly HostParam[];
  readonly wasmParams: readonly WasmType[];
  readonly wasmResult: WasmType | undefined;
  readonly enabledBy: keyof Schedule['rules'] | undefined;
  /** Takes one argument for each of `wasmParams`, and needs no `this`. */
  readonly run: (call: HostCall, ...args: U64[]) => Awaitable<U64 | void>;
}

/** A row whose type remembers its declaration. */
export interface DeclaredHostFunction<Name extends string, Params, R> extends HostFunction {
  readonly name: Name;
  /** For the compiler only. */
  readonly declared?: { readonly params: Params; readonly returns: R };
}

export function hostFunction<
  const Name extends string,
  const Params extends readonly Param[],
  R extends Returns = undefined,
>(declaration: HostFunctionDeclaration<Name, Params, R>): DeclaredHostFunction<Name, Params, NoInfer<R>> {
  const { name, returns, enabledBy, run } = declaration;
  checkDeclaration(declaration);
  const params = declaration.params.map((param) => parseParam(param, name));
  const repeated = params.find((param, position) => params.findIndex(({ name }) => name === param.name) < position);
  if (repeated !== undefined) throw new TypeError(`${name}: two parameters are named ${repeated.name}`);
  return {
    name,
    params,
    wasmParams: params.flatMap((param) => param.wasmTypes),
    wasmResult: returns && meanings[returns][0],
    enabledBy,
    run: run as unknown as HostFunction['run'],
  };
}

/** For callers that no compiler has checked. */
function checkDeclaration(declaration: {
  [Field in keyof HostFunctionDeclaration<string, [], Returns>]: unknown;
}): void {
  const { name, params, returns, enabledBy, run } = declaration;
  if (typeof name !== 'string' || name === '') throw new TypeError('A host function needs a name');
  const wrong = (field: string, expected: string, given: unknown): TypeError =>
    new TypeError(`${name}: ${field} must be ${expected}, not ${describe(given)}`);
  if (!Array.isArray(params)) throw wrong('params', 'an array such as ["key: bytes"]', params);
  if (returns !== undefined && returns !== 'u64' && returns !== 'u32')
    throw wrong('returns', '"u64", "u32" or left out', returns);
  if (enabledBy !== undefined && !Object.hasOwn(baseSchedule.rules, enabledBy as string))
    throw wrong('enabledBy', "the name of one of a schedule's rules", enabledBy);
  if (typeof run !== 'function') throw wrong('run', 'a function', run);
}

function parseParam(param: Param, functionName: string): HostParam {
  const [name, meaning] = String(param).split(': ') as [string, Meaning];
  if (!Object.hasOwn(meanings, meaning)) {
    const known = Object.keys(meanings).join(', ');
    throw new TypeError(`${functionName}: "${param}" is not "name: meaning" with one of these meanings: ${known}`);
  }
  return { name, meaning, wasmTypes: meanings[meaning] };
}
