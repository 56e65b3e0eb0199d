import type { Schedule } from '../costs/schedule.js';
import type { HostFunction } from './host-function.js';
import { actionFunctions } from './host/actions.js';
import { altBn128Functions } from './host/alt-bn128.js';
import { bls12381Functions } from './host/bls12381.js';
import { contextFunctions } from './host/context.js';
import { deployFunctions } from './host/deploy.js';
import { economicsFunctions } from './host/economics.js';
import { functionCallFunctions } from './host/function-calls.js';
import { hashFunctions } from './host/hashes.js';
import { keyFunctions } from './host/keys.js';
import { logFunctions } from './host/logs.js';
import { promiseFunctions } from './host/promises.js';
import { registerFunctions } from './host/registers.js';
import { resultFunctions } from './host/results.js';
import { signatureFunctions } from './host/signatures.js';
import { stateInitFunctions } from './host/state-inits.js';
import { storageFunctions } from './host/storage.js';
import { yieldFunctions } from './host/yields.js';

/** Every host function, whichever schedule enables it. */
export const hostFunctions = [
  ...registerFunctions,
  ...contextFunctions,
  ...economicsFunctions,
  ...storageFunctions,
  ...logFunctions,
  ...resultFunctions,
  ...hashFunctions,
  ...signatureFunctions,
  ...altBn128Functions,
  ...bls12381Functions,
  ...promiseFunctions,
  ...functionCallFunctions,
  ...actionFunctions,
  ...keyFunctions,
  ...deployFunctions,
  ...stateInitFunctions,
  ...yieldFunctions,
] as const;

export function isEnabled({ enabledBy }: HostFunction, schedule: Schedule): boolean {
  return enabledBy === undefined || schedule.rules[enabledBy];
}

const tables = new WeakMap<Schedule, ReadonlyMap<string, HostFunction>>();

/** What a contract may import from "env" under a schedule, by name. */
export function hostFunctionsFor(schedule: Schedule): ReadonlyMap<string, HostFunction> {
  let table = tables.get(schedule);
  if (table === undefined) {
    table = new Map(hostFunctions.filter((fn) => isEnabled(fn, schedule)).map((fn) => [fn.name, fn]));
    tables.set(schedule, table);
  }
  return table;
}
