// The commands `analyze` and `instrument`.
import { writeFile } from 'node:fs/promises';
import { AnalysisOutcome, readWasm } from '../metering/analysis.js';
import { byteStackModel, pricesOf, unitGasModel, type GasModel } from '../metering/models.js';
import { readContract } from '../node/contract-file.js';
import { fileError, readJson, SIZE_LIMITS } from '../node/files.js';
import { checkOutput } from '../node/output-file.js';
import { demangle } from '../profile/demangle.js';
import { asUserModule, functionsJson } from '../replay/analysis-case.js';
import { InputError, reading } from '../support/input-error.js';
import { isJsonObject } from '../support/json.js';
import type { Module } from '../wasm/module.js';
import { functionNames } from '../wasm/names.js';
import { ExitCode } from './exit-code.js';
import { print } from './terminal.js';

export interface AnalyzeOptions {
  readonly costs?: string;
  readonly json?: boolean;
}

export interface InstrumentOptions {
  readonly costs?: string;
  readonly out: string;
  readonly importEnv: string;
}

export async function analyze(file: string, { costs, json }: AnalyzeOptions): Promise<ExitCode> {
  const { module, outcome } = await analyzeFile(file, costs);
  const names = functionNames(module);
  const functions = functionsJson(outcome).map((found, position) => {
    const { index } = module.bodies[position]!;
    return { index, name: names.get(index) ?? null, ...found };
  });
  if (json) {
    await print([JSON.stringify({ functions })]);
    return ExitCode.success;
  }

  const rows = functions.map(({ index, name, frameSize, operandStackSize, charges }) => {
    const made = charges.filter(([, constant, linear, kind]) => kind !== 'Unreachable' && constant + linear > 0);
    const gas = made.reduce((sum, [, constant]) => sum + constant, 0);
    return [index, frameSize, operandStackSize, made.length, gas, demangle(name ?? '')].map(String);
  });
  await print(table([['Function', 'Frame', 'Operands', 'Charges', 'Gas', 'Name'], ...rows]));
  return ExitCode.success;
}

export async function instrument(file: string, { costs, out, importEnv }: InstrumentOptions): Promise<ExitCode> {
  if (/\.wat$/i.test(out)) throw new InputError(`--out: ${out} is named as text, but the output is binary; use .wasm`);
  checkOutput('--out', out, [file, costs]);
  const { module, outcome } = await analyzeFile(file, costs);
  const instrumented = outcome.instrument(importEnv, module.bytes);
  await writeFile(out, instrumented).catch((error) => Promise.reject(fileError(out, error)));
  await print([`${out}: ${instrumented.length} bytes, from ${module.bytes.length}`]);
  return ExitCode.success;
}

async function analyzeFile(
  file: string,
  costs: string | undefined,
): Promise<{ module: Module; outcome: AnalysisOutcome }> {
  const gas = costs === undefined ? unitGasModel : await readCosts(costs);
  const wasm = await readContract(file);
  const module = reading(file, () => asUserModule(() => readWasm(wasm)));
  return { module, outcome: new AnalysisOutcome(module, { gas, stack: byteStackModel }) };
}

async function readCosts(path: string): Promise<GasModel> {
  const json = await readJson(path, SIZE_LIMITS.schedule);
  if (!isJsonObject(json))
    throw new InputError(`${path}: costs must be a JSON object, such as {"default": 1, "i32.div_s": 10}`);
  const model = { default: 1, ...json } as GasModel;
  try {
    pricesOf(model);
  } catch (error) {
    throw error instanceof RangeError ? new InputError(`${path}: ${error.message}`) : error;
  }
  return model;
}

/** Figures are aligned right. The last column is text of any length. */
function table(rows: string[][]): string[] {
  const widths = rows[0]!.map((_, column) => rows.reduce((widest, row) => Math.max(widest, row[column]!.length), 0));
  return rows.map((row) =>
    row
      .map((cell, column) => (column < row.length - 1 ? cell.padStart(widths[column]!) : cell))
      .join('  ')
      .trimEnd(),
  );
}
