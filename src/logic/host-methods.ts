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

export function defineHostMethods(prototype: { readonly call: HostCall }): void {
  for (const fn of hostFunctions) {
    Object.defineProperty(prototype, fn.name, { value: methodFor(fn), writable: true, configurable: true });
  }
}

function methodFor(fn: HostFunction): (this: { call: HostCall }, ...args: Integer[]) => Integer | void {
  let labels: string[] | undefined;
  return function (...args) {
    if (!isEnabled(fn, this.call.schedule)) {
      throw new Error(`${fn.name} is not available: this schedule's rule ${fn.enabledBy} is off`);
    }
    if (args.length !== fn.wasmParams.length) {
      throw new TypeError(`${fn.name}(${argumentNames(fn).join(', ')}) was given ${args.length} argument(s)`);
    }
    labels ??= argumentNames(fn).map((name) => `${fn.name}: ${name}`);
    const checked = args.map((arg, i) => (fn.wasmParams[i] === 'i32' ? checkU32 : checkU64)(arg, labels![i]!));
    const result = fn.run(this.call, ...checked);
    return fn.wasmResult === 'i64' ? BigInt(result as U64) : result;
  };
}

function argumentNames(fn: HostFunction): string[] {
  return fn.params.flatMap(({ name, wasmTypes }) => (wasmTypes.length === 2 ? [`${name}Len`, `${name}Ptr`] : name));
}
