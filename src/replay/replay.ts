import { LimitError } from '../support/engine-error.js';
import { InputError, withPlace } from '../support/input-error.js';
import { isJsonObject, parseJson } from '../support/json.js';
import { parseAnalysisCase, runAnalysisCase, type FunctionJson } from './analysis-case.js';
import { parseNearCase } from './near-case.js';
import type { JsonObject } from './near-reply.js';
import { runNearCase, type NearSetup } from './near-run.js';
import type { Code } from './schema.js';

/** What replaying needs from its platform. Both methods throw an `InputError` for what they cannot read. */
export interface CodeSource {
  readFile(path: string): Uint8Array | Promise<Uint8Array>;
  assembleWat(text: string): Uint8Array | Promise<Uint8Array>;
}

export interface ReplaySetup extends NearSetup {
  readonly source: CodeSource;
}

export type Reply =
  | { readonly name: string; readonly outcomes: JsonObject[] }
  | { readonly name: string; readonly functions: FunctionJson[] }
  | { readonly invalidCase: string };

export interface Replayed {
  readonly reply: Reply;
  /** The case's recorded outcomes, if it has any. */
  readonly expected?: unknown;
}

/** Answers one line of a case file. A bad case is a reply too; only a fault of the engine is thrown. */
export async function replayLine(line: string, setup: ReplaySetup): Promise<Replayed> {
  try {
    const json = await parseJson(line);
    if (!isJsonObject(json)) throw new InputError('a case must be a JSON object, all on one line');
    return { reply: await answer(json, setup), expected: json.expected };
  } catch (error) {
    if (error instanceof InputError || error instanceof LimitError) return { reply: { invalidCase: error.message } };
    throw error;
  }
}

/** A case's fields tell its kind. */
function answer(json: JsonObject, setup: ReplaySetup): Promise<Reply> {
  if ('calls' in json) return answerNear(json, setup);
  if ('steps' in json) return answerGear(json, setup);
  return answerAnalysis(json, setup);
}

async function answerAnalysis(json: JsonObject, setup: ReplaySetup): Promise<Reply> {
  const { name, code } = parseAnalysisCase(json);
  return { name, functions: runAnalysisCase(await loadCode(code, setup.source)) };
}

async function answerNear(json: JsonObject, setup: ReplaySetup): Promise<Reply> {
  const nearCase = parseNearCase(json);
  const wasm = await loadCode(nearCase.code, setup.source);
  return { name: nearCase.name, outcomes: runNearCase(nearCase, wasm, setup) };
}

/** Gear's code is loaded only when a case needs it. */
async function answerGear(json: JsonObject, setup: ReplaySetup): Promise<Reply> {
  const { runGearCase } = await import('./gear-run.js');
  return runGearCase(json, (code) => loadCode(code, setup.source));
}

async function loadCode(code: Code, source: CodeSource): Promise<Uint8Array> {
  try {
    if ('bytes' in code) return code.bytes;
    return await ('file' in code ? source.readFile(code.file) : source.assembleWat(code.wat));
  } catch (error) {
    throw withPlace('code', error);
  }
}
