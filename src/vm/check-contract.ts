/*
 * Refuses what nearcore refuses, in its order (`prepare_v3.rs`, then `instrument_v3.rs`, then Wasmtime): a contract
 * with two flaws reports the one that nearcore meets first.
 */
import type { Limits, Schedule } from '../costs/schedule.js';
import { costsOnDemand, type CostsOf } from '../metering/function-costs.js';
import { operandSizeBound } from '../metering/stack-analysis.js';
import { chainOfImports } from '../wasm/built-for.js';
import { wasm2Without } from '../wasm/features.js';
import { SectionId, type Body, type Module } from '../wasm/module.js';
import { Op } from '../wasm/opcodes.js';
import { readModule, type ReadObserver } from '../wasm/read-module.js';
import { WasmError } from '../wasm/wasm-error.js';
import { prepareError, Refusal, type PrepareErrorKind } from './call-errors.js';
import { nearCostModel } from './cost-model.js';
import { instrumentedSize, instrumentedSizeBound } from './instrumented-size.js';
import { checkExportNames, checkWasmtimeCompiles } from './wasmtime-limits.js';

const FEATURES = wasm2Without('SIMD', 'multi-value', 'externref');
const OLD_FEATURES = wasm2Without('SIMD', 'multi-value', 'externref', 'bulk memory', 'reference types');

export interface CheckedContract {
  readonly module: Module;
  readonly costsOf: CostsOf;
}

/** Throws a `Refusal` if nearcore cannot compile the contract. */
export function checkContract(bytes: Uint8Array, { limits, rules, wasmCosts }: Schedule): CheckedContract {
  let module: Module;
  try {
    module = readModule(
      bytes,
      rules.reftypes_bulk_memory ? FEATURES : OLD_FEATURES,
      limitObserver(bytes.length, limits),
    );
  } catch (error) {
    throw error instanceof WasmError ? new Refusal(prepareError('Deserialization', error.message)) : error;
  }
  const costsOf = costsOnDemand(module, nearCostModel(wasmCosts));
  checkExportNames(module);
  checkFunctions(module, costsOf, limits);
  if (instrumentedSizeBound(module) > limits.max_instrumented_code_size) {
    const size = instrumentedSize(module, costsOf, limits);
    checkLimit(
      limits,
      'max_instrumented_code_size',
      'InstrumentedCodeTooLarge',
      size,
      'bytes once nearcore has instrumented it',
    );
  }
  checkWasmtimeCompiles(module, limits);
  return { module, costsOf };
}

function checkLimit(
  limits: Limits,
  limit: keyof Limits,
  kind: PrepareErrorKind,
  found: number,
  what: string,
  functionIndex?: number,
): void {
  if (found <= limits[limit]) return;
  const subject = functionIndex === undefined ? 'the contract' : `function ${functionIndex}`;
  throw new Refusal(prepareError(kind, `${subject} has ${found} ${what}; ${limit} is ${limits[limit]}`));
}

function limitObserver(codeLength: number, limits: Limits): ReadObserver {
  let importCount = 0;
  let localCount = 0;
  const checkFunctionCount = (count: number): void =>
    checkLimit(limits, 'max_functions_number_per_contract', 'TooManyFunctions', count, 'functions, imports included');

  return {
    sectionStarts(id, count) {
      if (id === SectionId.Type) checkLimit(limits, 'max_types_per_contract', 'TooManyTypes', count, 'types');
      if (id === SectionId.Code) checkFunctionCount(importCount + count);
    },

    sectionEnds(id, { imports, tables, globals }) {
      if (id === SectionId.Import) {
        for (const { module, name, kind } of imports) {
          if (module !== 'env' || kind !== 'function') {
            const what = `the ${kind} ${JSON.stringify(name)} from ${JSON.stringify(module)}`;
            const hint =
              chainOfImports(imports) === 'gear' ? '; this looks like a Gear program, not a NEAR contract' : '';
            const detail = `the contract imports ${what}, but may import only functions from "env"${hint}`;
            throw new Refusal(prepareError(module === 'env' && kind === 'memory' ? 'Memory' : 'Instantiate', detail));
          }
          checkFunctionCount(++importCount);
        }
      } else if (id === SectionId.Table) {
        checkLimit(limits, 'max_tables_per_contract', 'TooManyTables', tables.length, 'tables');
        for (const { initial } of tables) {
          checkLimit(limits, 'max_elements_per_contract_table', 'TooManyTableElements', initial, 'elements in a table');
        }
      } else if (id === SectionId.Global) {
        checkLimit(limits, 'max_globals_per_contract', 'TooManyGlobals', globals.length, 'globals');
      }
    },

    bodyStarts(functionIndex, size) {
      checkLimit(limits, 'max_function_body_size', 'FunctionBodyTooLarge', size, 'bytes', functionIndex);
    },

    localsDeclared(functionIndex, count) {
      localCount += count;
      checkLimit(limits, 'max_locals_per_contract', 'TooManyLocals', localCount, 'locals or more');
      if (localCount * limits.min_contract_size_per_local <= codeLength) return;
      const found = `the contract has ${localCount} locals by function ${functionIndex}, in ${codeLength} bytes`;
      throw new Refusal(
        prepareError('TooManyLocals', `${found}; min_contract_size_per_local is ${limits.min_contract_size_per_local}`),
      );
    },
  };
}

function checkFunctions(module: Module, costsOf: CostsOf, limits: Limits): void {
  let allParams = 0;
  let allBlocks = 0;
  module.bodies.forEach((body) => {
    const { index } = body;
    const params = body.type.params.length;
    const mayPassLimit = operandSizeBound(module, body) > limits.max_operand_stack_bytes_per_function;
    const operands = mayPassLimit ? costsOf(body).operandStackSize : 0;
    const blocks = countBlocks(module, body);
    checkLimit(limits, 'max_params_per_function', 'TooManyParamsPerFunction', params, 'parameters', index);
    checkLimit(
      limits,
      'max_params_per_contract',
      'TooManyParamsPerContract',
      (allParams += params),
      'parameters or more',
    );
    checkLimit(
      limits,
      'max_operand_stack_bytes_per_function',
      'OperandStackTooLarge',
      operands,
      'bytes of operands',
      index,
    );
    checkLimit(limits, 'max_blocks_per_function', 'TooManyBlocksPerFunction', blocks, 'blocks', index);
    checkLimit(limits, 'max_blocks_per_contract', 'TooManyBlocksPerContract', (allBlocks += blocks), 'blocks or more');
  });
}

function countBlocks({ code: { opcodes } }: Module, body: Body): number {
  let count = 0;
  for (let at = body.first; at < body.last; at++) if (opcodes[at]! >= Op.Block && opcodes[at]! <= Op.If) count++;
  return count;
}
