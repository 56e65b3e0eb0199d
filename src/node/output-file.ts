// The checks on a file that a command will write. They come before the work, so that a slip costs no time and no file.
import { accessSync, constants, existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { InputError } from '../support/input-error.js';
import { fileError } from './files.js';

/** The command's other files and folders. */
type Others = readonly (string | undefined)[];

export function checkOutput(option: string, path: string, others: Others): void {
  refuseReplacing(option, path, others);
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new InputError('is a directory, not a file');
    accessSync(existing ? path : dirname(path), constants.W_OK);
  } catch (error) {
    throw fileError(path, error);
  }
}

export function refuseReplacing(option: string, path: string, others: Others): void {
  if (path === '') throw new InputError(`${option}: needs the name of a file`);
  if (others.some((other) => other && isAtOrIn(path, other)))
    throw new InputError(`${option}: ${path} is one of the command's other files, and would be replaced`);
}

function isAtOrIn(path: string, other: string): boolean {
  if ((realPath(path) + sep).startsWith(realPath(other) + sep)) return true;
  if (!existsSync(path) || !existsSync(other)) return false;
  // Hard links, and names that differ in case alone.
  const [a, b] = [statSync(path, { bigint: true }), statSync(other, { bigint: true })];
  return a.dev === b.dev && a.ino === b.ino;
}

/** Follows links as far as the path exists. */
function realPath(given: string): string {
  const path = resolve(given);
  try {
    return realpathSync(path);
  } catch {
    return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
  }
}
