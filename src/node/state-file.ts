import { statSync } from 'node:fs';
import { NEW_ACCOUNT, type AccountState } from '../replay/account.js';
import { InputError, quote, reading, withPlace } from '../support/input-error.js';
import { isJsonObject, parseJson } from '../support/json.js';
import { parseHex, parseUnsigned } from '../support/parse.js';
import { MIB, SIZE_LIMITS, fileError, readBytes } from './files.js';
import { toHex } from './hex.js';
import { replaceFile } from './replace-file.js';
import { decodeText } from './text.js';

const FORMAT = 'gasworks-state';
const VERSION = 1;

/** An account's state, kept between runs. docs/cli.md shows the format. */
export interface StateFile {
  readonly state: AccountState;
  /** Returns false, and writes nothing, if another process has changed the file since it was opened. */
  save(state: AccountState): Promise<boolean>;
}

/** A file that is missing or empty holds a new account. Opening never writes. */
export async function openStateFile(path: string): Promise<StateFile> {
  const before = exists(path) ? readBytes(path, SIZE_LIMITS.state) : undefined;
  const state = await parseState(before).catch((error) => Promise.reject(withPlace(path, error)));
  const save = async (next: AccountState): Promise<boolean> => {
    try {
      return await replaceFile(path, before, formatState(next));
    } catch (error) {
      throw fileError(`${path}: the call's changes were not saved`, error);
    }
  };
  return { state, save };
}

function exists(path: string): boolean {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    // Saving renames a new file into place, which must not happen to a device or a pipe.
    if (stats && !stats.isFile()) throw new InputError('is not a regular file');
    return stats !== undefined;
  } catch (error) {
    throw fileError(path, error);
  }
}

// Checked by hand: loading the schema library would cost every `gasworks call` more than these lines save.
async function parseState(bytes: Uint8Array | undefined): Promise<AccountState> {
  const text = bytes === undefined ? '' : decodeText(bytes);
  if (text.trim() === '') return NEW_ACCOUNT;

  const json = await parseJson(text);
  if (!isJsonObject(json) || json.format !== FORMAT) throw new InputError('is not a gasworks state file');
  const { format: _, version, balance, storageUsage, storage, ...others } = json;
  if (typeof version === 'number' && version > VERSION) {
    throw new InputError(`has format version ${version}, and this gasworks reads version ${VERSION}; upgrade gasworks`);
  }
  if (version !== VERSION) throw new InputError(`version: must be the number ${VERSION}`);
  const [unknownField] = Object.keys(others);
  if (unknownField !== undefined) throw new InputError(`${quote(unknownField)} is not a field of a state file`);

  return {
    balance: reading('balance', () => parseAmount(balance, 128)),
    storageUsage: reading('storageUsage', () => Number(parseAmount(storageUsage, 53))),
    storage: reading('storage', () => parseStorage(storage)),
  };
}

function parseAmount(value: unknown, bits: number): bigint {
  if (!['string', 'number', 'bigint'].includes(typeof value)) throw new InputError('must be a decimal string');
  return parseUnsigned(String(value), bits);
}

function parseStorage(storage: unknown): [Uint8Array, Uint8Array][] {
  if (!isJsonObject(storage)) throw new InputError('must be an object of hex keys and values');
  const keys = new Set<string>();
  return Object.entries(storage).map(([keyText, value]) => {
    if (typeof value !== 'string') throw new InputError(`the value of ${quote(keyText)} must be a string of hex`);
    const key = parseHex(keyText);
    if (keys.size === keys.add(toHex(key)).size) throw new InputError(`the key ${quote(keyText)} appears twice`);
    return [key, parseHex(value)];
  });
}

/** One sorted line for each key, so that a diff of the file shows what a call changed. */
function formatState({ balance, storageUsage, storage }: AccountState): Uint8Array {
  const entries = Array.from(storage, ([key, value]) => `\n    "${toHex(key)}": "${toHex(value)}"`).sort();
  const head = `{
  "format": "${FORMAT}",
  "version": ${VERSION},
  "balance": "${balance}",
  "storageUsage": "${storageUsage}",
  "storage": {`;
  const tail = '\n  }\n}\n';
  if (entries.reduce((size, entry) => size + entry.length + 1, head.length + tail.length) > SIZE_LIMITS.state) {
    throw new InputError(`the file would be larger than the limit of ${SIZE_LIMITS.state / MIB} MiB`);
  }
  return Buffer.from(head + entries.join(',') + tail);
}
