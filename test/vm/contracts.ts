import { hostFunctions } from '../../src/logic/host-functions.js';
import { assembleWat } from '../../src/node/wat.js';

const signatures = {
  gas: '(param i32)',
  input: '(param i64)',
  log_utf8: '(param i64 i64)',
  panic: '',
  read_register: '(param i64 i64)',
  storage_has_key: '(param i64 i64) (result i64)',
  storage_read: '(param i64 i64 i64) (result i64)',
  storage_remove: '(param i64 i64 i64) (result i64)',
  storage_write: '(param i64 i64 i64 i64 i64) (result i64)',
  validator_total_stake: '(param i64)',
  value_return: '(param i64 i64)',
};

/** Assembles a module's fields, importing the host functions that they call by name. */
export function contract(fields, moreSignatures = {}) {
  const imports = Object.entries({ ...signatures, ...moreSignatures })
    .filter(([name]) => new RegExp(`\\$${name}\\b`).test(fields))
    .map(([name, signature]) => `(import "env" "${name}" (func $${name} ${signature}))`);
  return assembleWat(`(module ${imports.join(' ')} (memory 1) ${fields})`);
}

export const bytes = (text) => new TextEncoder().encode(text);

/** Everything that an outcome holds, as plain data. */
export const whole = (outcome) => ({
  ...outcome,
  profile: outcome.profile,
  stateChanges: outcome.stateChanges,
  computeUsage: outcome.computeUsage,
});

/** NEAR's host functions, each of which makes the contract wait. */
export const waitingEverywhere = hostFunctions.map((row) => ({ ...row, run: async (...args) => row.run(...args) }));
