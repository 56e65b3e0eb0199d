// The one place that reads a user's files, so that all of them take the same encodings and fail in the same words.
import { closeSync, createReadStream, fstatSync, openSync, readSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { InputError, reading, withPlace } from '../support/input-error.js';
import { parseJson } from '../support/json.js';
import { LineDecoder, decodeText, type Line } from './text.js';

export const MIB = 1024 * 1024;

/** The most that we read of each kind of file, in bytes. docs/limits.md lists them. */
export const SIZE_LIMITS = {
  contract: 64 * MIB,
  arguments: 16 * MIB,
  schedule: 1 * MIB,
  state: 256 * MIB,
  caseLine: 64 * MIB,
} as const;

/** Reads a file of any kind, a pipe too, and stops as soon as it is past `limit`. */
export function readBytes(path: string, limit: number): Uint8Array {
  try {
    const descriptor = openSync(path, 'r');
    try {
      return readToEnd(descriptor, limit);
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw fileError(path, error);
  }
}

export function readText(path: string, limit: number): string {
  const bytes = readBytes(path, limit);
  return reading(path, () => decodeText(bytes));
}

export async function readJson(path: string, limit: number): Promise<unknown> {
  return parseJson(readText(path, limit)).catch((error) => Promise.reject(withPlace(path, error)));
}

/** Yields each line that is not blank as soon as it has arrived, so a program can converse with us through a pipe. */
export async function* readLines(path: string, lineLimit: number): AsyncGenerator<Line> {
  const decoder = new LineDecoder(lineLimit);
  try {
    for await (const chunk of path === '-' ? process.stdin : createReadStream(path)) {
      yield* withoutBlanks(decoder.write(chunk));
    }
    yield* withoutBlanks(decoder.end());
  } catch (error) {
    throw fileError(path === '-' ? 'standard input' : path, error);
  }
}

/** Turns the operating system's refusal into an `InputError`, such as "a.wasm: no such file or directory". */
export function fileError(place: string, error: unknown): unknown {
  const { code, errno } = error as NodeJS.ErrnoException;
  if (code === 'EISDIR') return new InputError(`${place}: is a directory, not a file`);
  if (code === 'ERR_INVALID_ARG_VALUE') return new InputError(`${place}: is not a valid path`);
  const reason = errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
  return withPlace(place, reason === undefined ? error : new InputError(reason));
}

function readToEnd(descriptor: number, limit: number): Uint8Array {
  const tooLarge = (): InputError => new InputError(`is larger than the limit of ${limit / MIB} MiB`);
  const { size } = fstatSync(descriptor);
  if (size > limit) throw tooLarge();

  // A pipe or a device reports no size, so read until the end, with one byte to spare in which to see it.
  let buffer = Buffer.allocUnsafe(Math.max(size + 1, 64 * 1024));
  for (let length = 0; ;) {
    const count = readSync(descriptor, buffer, length, buffer.length - length, null);
    if (count === 0) return buffer.subarray(0, length);
    length += count;
    if (length > limit) throw tooLarge();
    if (length === buffer.length) buffer = Buffer.concat([buffer], 2 * length);
  }
}

function* withoutBlanks(lines: Iterable<Line>): Generator<Line> {
  for (const line of lines) if (line.text.trim() !== '') yield line;
}
