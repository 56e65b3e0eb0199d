import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { optionNames, type ChainOptions } from '../../chain/options.js';
import { describe } from '../../logic/checks.js';
import { refuseOthers } from '../../support/options.js';

/** A chain's own options take the place of what the network says. */
export interface ForkOptions extends ChainOptions {
  /** Of a NEAR JSON-RPC server. */
  readonly url: string | URL;
  /** A height, or a hash in base58. Default: "final", the latest final block. */
  readonly block?: number | bigint | string;
  /** A folder in which answers are kept for later runs. Default: none, and they are kept in memory alone. */
  readonly cacheDir?: string | URL;
  /** Sent with each request, such as a provider's API key. */
  readonly headers?: Readonly<Record<string, string>>;
  /** How many more times to try a request whose failure may pass. Default: 4. */
  readonly retries?: number;
  /** For each try, in milliseconds. Default: 30,000. */
  readonly timeout?: number;
}

/** Where answers come from. The URL and the headers may hold secrets, so no message quotes them. */
export interface Source {
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly retries: number;
  readonly timeout: number;
  readonly cacheDir: string | undefined;
}

/** A height, a hash, or undefined for the final block. */
export type BlockId = number | string | undefined;

const names = ['url', 'block', 'cacheDir', 'headers', 'retries', 'timeout', ...optionNames.chain];

const LONGEST_TIMER = 2 ** 31 - 1;

export function readOptions(options: ForkOptions): { source: Source; block: BlockId; overrides: ChainOptions } {
  refuseOthers(options, names, 'a fork');
  const { url, block, cacheDir, headers = {}, retries = 4, timeout = 30_000, ...rest } = options;
  return {
    source: {
      url: readUrl(url),
      headers: readHeaders(headers),
      retries: readWhole(retries, 'retries', 0, 100),
      timeout: readWhole(timeout, 'timeout', 1, LONGEST_TIMER),
      cacheDir: cacheDir === undefined ? undefined : readFolder(cacheDir),
    },
    block: readBlock(block),
    overrides: Object.fromEntries(Object.entries(rest).filter(([, value]) => value !== undefined)),
  };
}

function readUrl(url: string | URL | undefined): string {
  const text = String(url ?? '').trim();
  if (text === '') throw new TypeError('A fork needs the url of an RPC server: there is no default');
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return new URL(text).href;
  throw new TypeError('url must be a whole URL that starts with http:// or https://');
}

function readHeaders(headers: Readonly<Record<string, string>>): Record<string, string> {
  if (typeof headers !== 'object' || headers === null || Symbol.iterator in headers)
    throw new TypeError('headers must be a plain object of names and values');
  return Object.fromEntries(
    Object.entries(headers).map(([name, value]) => {
      if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name))
        throw new TypeError('The name of a header must be one word, such as "x-api-key", with no colon');
      if (typeof value !== 'string' || /[^\t -~]/.test(value.trim()))
        throw new TypeError(`The header ${name} must be a string of one line, in ASCII`);
      return [name.toLowerCase(), value.trim()];
    }),
  );
}

function readWhole(value: number, name: string, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new RangeError(`${name} must be a whole number from ${least} to ${most}, not ${describe(value)}`);
}

function readFolder(folder: string | URL): string {
  if (folder instanceof URL) return fileURLToPath(folder);
  if (typeof folder === 'string' && folder !== '') return resolve(folder);
  throw new TypeError(`cacheDir must be the path of a folder, not ${describe(folder)}`);
}

/** Digits in a string are a height too, as they come from an environment variable. A hash has at least 32. */
function readBlock(block: ForkOptions['block']): BlockId {
  if (block === undefined) return undefined;
  const text = typeof block === 'object' ? '' : String(block).trim();
  if (text === 'final') return undefined;
  if (/^\d{1,16}$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  if (typeof block === 'string' && /^[1-9A-HJ-NP-Za-km-z]{32,44}$/.test(text)) return text;
  throw new TypeError(`block must be a height, a hash in base58 or "final", not ${describe(block)}`);
}
