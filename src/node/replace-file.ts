import * as fs from 'node:fs';
import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** The lock is held only to compare and rename, so one this old was left by a process that died. */
const STALE_LOCK_MS = 5000;

/**
 * Replaces a file's contents at one stroke, provided that they are still `before` (undefined: there was no file).
 * A crash at any moment leaves the old contents or the new. Returns false if another process wrote first.
 */
export async function replaceFile(path: string, before: Uint8Array | undefined, after: Uint8Array): Promise<boolean> {
  const target = followLinks(path);
  const draft = `${target}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  try {
    writeDurably(draft, after, permissionsToKeep(target));
    return await whileLocked(`${target}.lock`, () => {
      if (!holds(target, before)) return false;
      fs.renameSync(draft, target);
      syncDirectory(dirname(target));
      return true;
    });
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** Renaming over a symbolic link would replace the link and leave its file behind. */
function followLinks(path: string): string {
  if (fs.existsSync(path)) return fs.realpathSync(path);
  const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? followLinks(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path))) : path;
}

function permissionsToKeep(path: string): number | undefined {
  if (!fs.existsSync(path)) return undefined;
  // A rename asks only the folder's permission, and would replace a file that its owner made read-only.
  fs.accessSync(path, fs.constants.W_OK);
  return fs.statSync(path).mode & 0o777;
}

function writeDurably(path: string, contents: Uint8Array, mode: number | undefined): void {
  const descriptor = fs.openSync(path, 'wx', mode);
  try {
    if (mode !== undefined) fs.fchmodSync(descriptor, mode);
    fs.writeFileSync(descriptor, contents);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function holds(path: string, contents: Uint8Array | undefined): boolean {
  if (!fs.existsSync(path)) return contents === undefined;
  return contents !== undefined && fs.readFileSync(path).equals(contents);
}

/** A directory is the lock: making one is atomic everywhere, and `rmdir` can never take a user's data with it. */
async function whileLocked<T>(lock: string, work: () => T): Promise<T> {
  while (!succeeds(() => fs.mkdirSync(lock), 'EEXIST')) {
    const lockedAt = fs.lstatSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Math.abs(Date.now() - lockedAt) > STALE_LOCK_MS) succeeds(() => fs.rmdirSync(lock), 'ENOENT');
    else await sleep(5);
  }
  try {
    return work();
  } finally {
    succeeds(() => fs.rmdirSync(lock), 'ENOENT');
  }
}

function succeeds(attempt: () => void, expectedFailure: string): boolean {
  try {
    attempt();
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === expectedFailure) return false;
    throw error;
  }
}

/** Makes the rename itself survive a loss of power. */
function syncDirectory(path: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(path, 'r');
    fs.fsyncSync(descriptor);
  } catch {
    // Windows and some network file systems cannot sync a directory. The file has been replaced all the same.
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}
