import type { Schedule } from '../costs/schedule.js';
import { andThen } from '../support/awaitable.js';
import { checkList, checkU32, checkU64, describe } from './checks.js';
import type { HostFunction } from './host-function.js';
import { hostFunctions as builtIn, hostFunctionsFor, isEnabled } from './host-functions.js';

export interface HostTableOptions {
  /** More host functions. One with the name of NEAR's own replaces it. */
  readonly hostFunctions?: readonly HostFunction[];
  /** Names of NEAR's host functions that contracts may not import. */
  readonly removeHostFunctions?: readonly string[];
}

/** The host functions that an embedder offers, by name, under each schedule. */
export type HostTable = (schedule: Schedule) => ReadonlyMap<string, HostFunction>;

export function hostTable({ hostFunctions, removeHostFunctions }: HostTableOptions): HostTable {
  if (hostFunctions === undefined && removeHostFunctions === undefined) return hostFunctionsFor;
  const added = checkList(hostFunctions ?? [], 'hostFunctions', withCheckedResult);
  const removed = new Set(checkList(removeHostFunctions ?? [], 'removeHostFunctions', (name) => name));
  for (const name of removed) {
    if (!builtIn.some((row) => row.name === name))
      throw new RangeError(`Cannot remove ${describe(name)}: NEAR has no such host function`);
  }
  const repeated = added.find(({ name }, position) => added.findIndex((row) => row.name === name) < position);
  if (repeated !== undefined) throw new RangeError(`hostFunctions holds ${repeated.name} twice`);

  return (schedule) => {
    const table = new Map(hostFunctionsFor(schedule));
    for (const name of removed) table.delete(name);
    for (const row of added) if (isEnabled(row, schedule)) table.set(row.name, row);
    return table;
  };
}

/** A wrong result would otherwise reach the contract as some number, and a different one on each path. */
function withCheckedResult(row: HostFunction): HostFunction {
  if (!Array.isArray(row?.wasmParams))
    throw new TypeError(`hostFunctions must hold what hostFunction() returns, not ${describe(row)}`);
  const { name, wasmResult, run } = row;
  const label = `The result of ${name}`;
  const check = wasmResult === 'i32' ? checkU32 : checkU64;
  return {
    ...row,
    run: (call, ...args) => andThen(run(call, ...args), (result) => wasmResult && check(result as number, label)),
  };
}
