// Many cases at once, for the tools that give one report on them all.
import { LimitError } from '../support/engine-error.js';
import { InputError, withPlace } from '../support/input-error.js';
import type { Engine } from '../vm/engine.js';
import type { JsonObject } from './near-reply.js';
import { readCase, type CodeSource } from './replay.js';

/** The text of a case file, or its cases one by one, each as a line or already parsed. */
export type Cases = string | Iterable<string | object> | AsyncIterable<string | object>;

export interface CaseOptions {
  /** Brings your own host functions and cryptography. Default: a new one. */
  readonly engine?: Engine;
  /** Reads the module of a case whose code is `{ file }`. */
  readonly readFile?: (path: string) => Uint8Array | Promise<Uint8Array>;
  /** Assembles the module of a case whose code is `{ wat }`. */
  readonly assembleWat?: (text: string) => Uint8Array | Promise<Uint8Array>;
  /** Called before each case, with the number of those that are done. */
  readonly onProgress?: (progress: { readonly done: number; readonly place: string }) => void;
}

export const CASE_OPTIONS = ['engine', 'readFile', 'assembleWat', 'onProgress'] satisfies (keyof CaseOptions)[];

export interface PlacedCase<Given = unknown> {
  /** Such as "token.jsonl:3". */
  readonly place: string;
  readonly given: Given;
  readonly source: CodeSource;
}

export async function* placeCases(cases: Cases, options: CaseOptions): AsyncGenerator<PlacedCase> {
  const { readFile = needs('readFile'), assembleWat = needs('assembleWat') } = options;
  const isText = typeof cases === 'string';
  let count = 0;
  for await (const item of isText ? cases.split(/\r\n?|\n/) : cases) {
    count++;
    // `trim` takes a byte-order mark too.
    const given = typeof item === 'string' ? item.trim() : item;
    if (given !== '') yield { place: `${isText ? 'line' : 'case'} ${count}`, given, source: { readFile, assembleWat } };
  }
}

/** Stops at the first case that cannot be run, since a report that lacked it would mislead. */
export async function forEachCase(
  cases: AsyncIterable<PlacedCase>,
  onProgress: CaseOptions['onProgress'],
  visit: (json: JsonObject, placed: PlacedCase) => Promise<void>,
): Promise<void> {
  let done = 0;
  for await (const placed of cases) {
    onProgress?.({ done: done++, place: placed.place });
    try {
      await visit(await readCase(placed.given), placed);
    } catch (error) {
      throw withPlace(placed.place, error instanceof LimitError ? new InputError(error.message) : error);
    }
  }
}

function needs(option: keyof CodeSource): () => never {
  return () => {
    throw new InputError(`cannot be loaded without the option ${option}`);
  };
}
