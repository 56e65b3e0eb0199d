// Limits that belong to no schedule: nearcore's own tools stop at them, after the contract has passed validation.
import type { Limits, Schedule } from '../costs/schedule.js';
import type { Module } from '../wasm/module.js';
import { interfaceSize, MAX_INTERFACE_SIZE, MAX_LOCALS } from '../wasm/read-module.js';
import { compileError, loadingError, prepareError, Refusal } from './call-errors.js';
import { EngineError } from '../support/engine-error.js';
import { ADDED_LOCALS, rewrittenDeclarations } from './instrumented-size.js';

const MAX_NAME_LENGTH = 100_000;
const DEFAULT_TABLE_CAPACITY = 10_000;

/** What is left of the 1 MiB that Wasmtime's pool gives an instance, in the 16-byte units that a global takes. */
const INSTANCE_UNITS = 65_521;

export function tableCapacity({ max_elements_per_contract_table: limit }: Limits): number {
  return limit === Infinity ? DEFAULT_TABLE_CAPACITY : limit;
}

/** nearcore puts a byte before each name, and then reads it again. */
export function checkExportNames({ exports }: Module): void {
  const fits = (name: string): boolean =>
    3 * name.length < MAX_NAME_LENGTH || new TextEncoder().encode(name).length < MAX_NAME_LENGTH;
  if (exports.every(({ name, kind }) => kind === 'memory' || fits(name))) return;
  throw new Refusal(prepareError('Serialization', `an export's name has ${MAX_NAME_LENGTH} bytes, one too many`));
}

export function checkWasmtimeCompiles(module: Module, limits: Limits): void {
  const crowded = module.bodies.find(({ localCount }) => localCount + ADDED_LOCALS > MAX_LOCALS);
  if (crowded !== undefined) {
    const { index, localCount } = crowded;
    throw new Refusal(
      compileError(`function ${index} has ${localCount} locals; the most is ${MAX_LOCALS - ADDED_LOCALS}`),
    );
  }
  const { imports, exports, types } = rewrittenDeclarations(module, limits);
  const added = imports.slice(0, imports.length - module.imports.length);
  const functions = [...added.map(() => types[0]!), ...module.spaces.functions];
  if (interfaceSize({ imports, exports, types }, functions) > MAX_INTERFACE_SIZE) {
    throw new Refusal(compileError('the types of the imports and exports are too large in total'));
  }
}

export function checkWasmtimeLoads(module: Module, { limits, rules }: Schedule): void {
  const problem = whyTooLargeToLoad(module, limits);
  if (problem === undefined) return;
  if (rules.fix_contract_loading_error) throw new Refusal(loadingError(problem));
  throw new EngineError(`near-vm-runner fails on this contract under this schedule, and gives no outcome: ${problem}`);
}

function whyTooLargeToLoad(module: Module, limits: Limits): string | undefined {
  const { tables, spaces, start } = module;
  if (limits.max_tables_per_contract === Infinity && tables.length > 1) return 'it has more than one table';
  if (tables.some(({ initial }) => initial > tableCapacity(limits))) return 'its table is too large';

  const { imports, globals } = rewrittenDeclarations(module, limits);
  const escaping = [...new Set(spaces.referenced).add(start ?? -1)].filter((index) => index >= module.imports.length);
  const units = globals.length + tables.length + 4 * imports.length + 2 * escaping.length;
  return units > INSTANCE_UNITS ? `its ${module.globals.length} globals make an instance larger than 1 MiB` : undefined;
}
