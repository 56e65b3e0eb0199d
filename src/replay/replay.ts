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
    const json = await readCase(line);
    return { reply: await answer(json, setup), expected: json.expected };
  } catch (error) {
    if (error instanceof InputError || error instanceof LimitError) return { reply: { invalidCase: error.message } };
    throw error;
  }
}

/** Takes a case as a line of text, or already parsed. */
export async function readCase(given: unknown): Promise<JsonObject> {
  const json = typeof given === 'string' ? await parseJson(given) : given;
  if (!isJsonObject(json)) throw new InputError('a case must be a JSON object, all on one line');
  return json;
}

/** A case's fields tell its kind. */
export function kindOf(json: JsonObject): 'near' | 'gear' | 'analysis' {
  if ('calls' in json) return 'near';
  return 'steps' in json ? 'gear' : 'analysis';
}

/** Throws an `InputError` for a bad case. */
export function answer(json: JsonObject, setup: ReplaySetup): Promise<Reply> {
  return { near: answerNear, gear: answerGear, analysis: answerAnalysis }[kindOf(json)](json, setup);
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

export async function loadCode(code: Code, source: CodeSource): Promise<Uint8Array> {
  try {
    if ('bytes' in code) return code.bytes;
    return await ('file' in code ? source.readFile(code.file) : source.assembleWat(code.wat));
  } catch (error) {
    throw withPlace('code', error);
  }
}
