import type { Schedule } from '../costs/schedule.js';
import { settled } from '../support/awaitable.js';
import type { U64 } from '../support/u64.js';
import { checkU32, checkU64 } from './checks.js';
import type { HostCall } from './host-call.js';
import type { Arguments, HostFunction } from './host-function.js';
import { hostFunctions, isEnabled } from './host-functions.js';

type Integer = number | bigint;
type Row = (typeof hostFunctions)[number];

type Method<Declared> = Declared extends { params: infer Params; returns: infer Returns }
  ? (
      ...args: Arguments<Params, Integer, Integer>
    ) => Returns extends 'u64' ? bigint : Returns extends 'u32' ? number : void
  : never;

/** Each host function as a method under its import name, with the arguments that a contract would pass. */
export type HostMethods = { readonly [Fn in Row as Fn['name']]: Method<NonNullable<Fn['declared']>> };

export function defineHostMethods(prototype: { invoke(name: string, ...args: Integer[]): Integer | void }): void {
  for (const { name } of hostFunctions) {
    const value = function (this: typeof prototype, ...args: Integer[]): Integer | void {
      return this.invoke(name, ...args);
    };
    Object.defineProperty(prototype, name, { value, writable: true, configurable: true });
  }
}

const labels = new WeakMap<HostFunction['params'], string[]>();

/** Calls a host function with arguments that come from a program rather than from Wasm, and so may be anything. */
export function invokeChecked(fn: HostFunction, call: HostCall, args: Integer[]): Integer | void {
  if (args.length !== fn.wasmParams.length) {
    throw new TypeError(`${fn.name}(${argumentNames(fn).join(', ')}) was given ${args.length} argument(s)`);
  }
  if (!labels.has(fn.params))
    labels.set(
      fn.params,
      argumentNames(fn).map((name) => `${fn.name}: ${name}`),
    );
  const names = labels.get(fn.params)!;
  const checked = args.map((arg, i) => (fn.wasmParams[i] === 'i32' ? checkU32 : checkU64)(arg, names[i]!));
  const result = settled(fn.run(call, ...checked), fn.name);
  return fn.wasmResult === 'i64' ? BigInt(result as U64) : result;
}

export function notAvailable(name: string, schedule: Schedule): Error {
  const known: HostFunction | undefined = hostFunctions.find((fn) => fn.name === name);
  if (known === undefined) return new Error(`${name} is not a host function`);
  const reason = isEnabled(known, schedule) ? 'it was removed' : `this schedule's rule ${known.enabledBy} is off`;
  return new Error(`${name} is not available: ${reason}`);
}

function argumentNames(fn: HostFunction): string[] {
  return fn.params.flatMap(({ name, wasmTypes }) => (wasmTypes.length === 2 ? [`${name}Len`, `${name}Ptr`] : name));
}
