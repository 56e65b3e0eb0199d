import { lstatSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileError } from '../../node/files.js';

/** The names in a home folder, which are nearcore's. */
export const FILES = {
  config: 'config.json',
  genesis: 'genesis.json',
  records: 'records.json',
  validatorKey: 'validator_key.json',
  nodeKey: 'node_key.json',
  data: 'data',
} as const;

export const OWNER_ONLY = 0o600;

/** Makes the folder too. A reader finds the whole file or none of it. */
export function writeWhole(path: string, contents: string | Uint8Array, mode?: number): void {
  const draft = `${path}.${process.pid}.tmp`;
  try {
    // A rename would replace a link or a device, rather than write to it.
    if (lstatSync(path, { throwIfNoEntry: false })?.isFile() === false) return writeFileSync(path, contents, { mode });
    mkdirSync(dirname(path), { recursive: true });
    try {
      writeFileSync(draft, contents, { mode });
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    throw fileError(path, error);
  }
}
