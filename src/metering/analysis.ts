import { emptyList } from '../support/empty-list.js';
import { checkModuleSize } from '../support/engine-error.js';
import { sameBytes } from '../support/same-bytes.js';
import { refuseOthers } from '../support/options.js';
import { WASM_2, type Features } from '../wasm/features.js';
import type { Module } from '../wasm/module.js';
import { Op } from '../wasm/opcodes.js';
import { readModule } from '../wasm/read-module.js';
import { findCosts, type FunctionCosts } from './function-costs.js';
import { ChargeKind } from './gas-analysis.js';
import { meterThroughImports } from './imported-metering.js';
import { pricesOf, type Fee, type GasModel, type StackModel } from './models.js';

export interface Models {
  readonly gas?: GasModel;
  readonly stack?: StackModel;
}

const MAX_MODULE_MIB = 64;

const flowKinds = ['Pure', 'PreControlFlow', 'PostControlFlow', 'BetweenControlFlow', 'Unreachable'] as const;

const bulkKinds = {
  [Op.MemoryCopy]: 'MemoryCopy',
  [Op.MemoryFill]: 'MemoryFill',
  [Op.MemoryGrow]: 'MemoryGrow',
  [Op.MemoryInit]: 'MemoryInit',
  [Op.TableCopy]: 'TableCopy',
  [Op.TableFill]: 'TableFill',
  [Op.TableGrow]: 'TableGrow',
  [Op.TableInit]: 'TableInit',
} as const;

/** Where a charge stands in the flow of control, by finite-wasm's names. An "Unreachable" one is never made. */
export type GasKind = (typeof flowKinds)[number] | (typeof bulkKinds)[keyof typeof bulkKinds];

/** A large module has hundreds of thousands of charges and few distinct fees, so they share these. */
const smallFees = Array.from({ length: 256 }, (_, constant): Fee => Object.freeze({ constant, linear: 0 }));

type ByCharge<T> = readonly (readonly T[])[];

/** Each list has an entry for each function that the module defines. The lists of a model that was left out are empty. */
export class AnalysisOutcome {
  readonly functionFrameSizes: readonly number[];
  readonly functionOperandStackSizes: readonly number[];
  /** Where each charge goes: the offset in the module of the instruction that it precedes. */
  readonly gasOffsets: ByCharge<number>;
  readonly gasCosts: ByCharge<Fee>;
  readonly gasKinds: ByCharge<GasKind>;
  // Kept so that instrumenting need not decode the module again.
  readonly #module: Module;
  readonly #costs: readonly FunctionCosts[];

  /** @internal */
  constructor(module: Module, { gas, stack }: Models) {
    const costs = findCosts(module, { prices: gas === undefined ? undefined : pricesOf(gas), stack });
    const sized = stack === undefined ? [] : costs;
    const listed = gas === undefined ? [] : costs.map((each) => listCharges(module, each));
    this.functionFrameSizes = sized.map(({ frameSize }) => frameSize);
    this.functionOperandStackSizes = sized.map(({ operandStackSize }) => operandStackSize);
    this.gasOffsets = listed.map(([offsets]) => offsets);
    this.gasCosts = listed.map(([, each]) => each);
    this.gasKinds = listed.map(([, , kinds]) => kinds);
    this.#module = module;
    this.#costs = costs;
  }

  /**
   * Returns `wasm`, which must be the module that was analysed, with calls to `finite_wasm_gas`, `finite_wasm_stack` and
   * `finite_wasm_unstack`, imported from `importEnv`.
   */
  instrument(importEnv: string, wasm: Uint8Array): Uint8Array<ArrayBuffer> {
    if (typeof importEnv !== 'string')
      throw new TypeError('instrument takes the name of the import module, and then the bytes');
    if (!sameBytes(checkWasm(wasm), this.#module.bytes))
      throw new RangeError('This is not the module that was analysed');
    return meterThroughImports(this.#module, this.#costs, importEnv);
  }
}

/** Finds each function's gas charges and stack size. Throws a `WasmError` if the module is not valid WebAssembly 2.0. */
export function analyze(wasm: Uint8Array, models: Models = {}): AnalysisOutcome {
  refuseOthers(models, ['gas', 'stack'], 'analyze');
  return new AnalysisOutcome(readWasm(new Uint8Array(checkWasm(wasm))), models);
}

export function readWasm(wasm: Uint8Array, features: Features = WASM_2): Module {
  return readModule(checkWasm(wasm), features);
}

function checkWasm(wasm: Uint8Array): Uint8Array {
  if (!(wasm instanceof Uint8Array)) throw new TypeError("A module must be a Uint8Array, such as a .wasm file's bytes");
  checkModuleSize(wasm, MAX_MODULE_MIB);
  return wasm;
}

function listCharges(
  { code }: Module,
  { charges, firstCharge, endCharge }: FunctionCosts,
): [number[], Fee[], GasKind[]] {
  const offsets = emptyList<number>(endCharge - firstCharge);
  const fees = emptyList<Fee>(offsets.length);
  const kinds = emptyList<GasKind>(offsets.length);
  for (let listed = 0, index = firstCharge; index < endCharge; listed++, index++) {
    const at = charges.at[index]!;
    const kind = charges.kinds[index]!;
    const constant = charges.constant[index]!;
    const linear = charges.linear[index]!;
    if (constant > Number.MAX_SAFE_INTEGER) throw new RangeError('the fees of one run of instructions pass 2^53');
    offsets[listed] = code.offsets[at]!;
    fees[listed] = linear === 0 && constant < smallFees.length ? smallFees[constant | 0]! : { constant, linear };
    kinds[listed] = kind === ChargeKind.Bulk ? bulkKinds[code.opcodes[at] as Op.MemoryCopy] : flowKinds[kind]!;
  }
  return [offsets, fees, kinds];
}
