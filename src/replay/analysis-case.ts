// An analysis case, as tools/reference/near/src/analysis.rs answers it.
import { AnalysisOutcome, type GasKind } from '../metering/analysis.js';
import { bulkGasModel, byteStackModel } from '../metering/models.js';
import { InputError } from '../support/input-error.js';
import { WASM_2, type Features } from '../wasm/features.js';
import { readModule } from '../wasm/read-module.js';
import { WasmError } from '../wasm/wasm-error.js';
import * as is from './schema.js';

export interface FunctionJson {
  readonly frameSize: number;
  readonly operandStackSize: number;
  readonly charges: [offset: number, constant: number, linear: number, kind: GasKind][];
}

/** The driver's model, which docs/cases.md describes. */
const models = { stack: byteStackModel, gas: bulkGasModel(1, { constant: 32, linear: 1 }) };

const features: Features = new Set([...WASM_2, 'tail calls']);

const analysisCase = is.fields({ name: is.text, code: is.code });

export function parseAnalysisCase(json: unknown): { name: string; code: is.Code } {
  return is.validate(analysisCase, json);
}

export function runAnalysisCase(wasm: Uint8Array): FunctionJson[] {
  return functionsJson(
    new AnalysisOutcome(
      asUserModule(() => readModule(wasm, features)),
      models,
    ),
  );
}

/** Where a module is a user's input rather than a contract, its flaws are bad input. */
export function asUserModule<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof WasmError ? new InputError(error.message) : error;
  }
}

/** For an analysis with both models. */
export function functionsJson(outcome: AnalysisOutcome): FunctionJson[] {
  return outcome.gasCosts.map((fees, position) => ({
    frameSize: outcome.functionFrameSizes[position]!,
    operandStackSize: outcome.functionOperandStackSizes[position]!,
    charges: fees.map(({ constant, linear }, index) => [
      outcome.gasOffsets[position]![index]!,
      constant,
      linear,
      outcome.gasKinds[position]![index]!,
    ]),
  }));
}
