// Answers on disk, one to a file: v1/<block hash>/<digest of the request>. A file is a line with its format and a
// checksum, and a line of JSON. What a block held never changes, so writers can only agree, and need no lock.
import { createHash, randomUUID } from 'node:crypto';
import * as fs from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { stringify } from 'lossless-json';
import { parseJson } from '../../support/json.js';
import { ForkError } from './error.js';
import type { Call } from './rpc.js';

/** It also names the folder, so that releases with different formats can share a cache. */
const FORMAT = 1;

const digest = (text: string): string => createHash('sha256').update(text).digest('hex');

/** Short enough for Windows' paths. */
const fileName = (key: unknown): string => digest(JSON.stringify(key)).slice(0, 32);

const answerName = (block: string, { method, params }: Call): string => `${block}/${fileName([method, params])}`;

/** Two networks have the same heights. Only the URL's digest is kept, as it may hold a key. */
const heightName = (url: string, height: number): string => `heights/${height}-${fileName(url)}`;

/** The checksum covers the name too, so a file in the wrong place counts as damaged. */
const headerOf = (name: string, body: string): string =>
  JSON.stringify({ format: FORMAT, sha256: digest(name + body) });

export class Cache {
  constructor(private readonly folder: string) {}

  get(block: string, call: Call): Promise<unknown> {
    return this.load(answerName(block, call));
  }

  put(block: string, call: Call, answer: unknown): Promise<void> {
    return this.save(answerName(block, call), answer);
  }

  hashAt(url: string, height: number): Promise<unknown> {
    return this.load(heightName(url, height));
  }

  setHashAt(url: string, height: number, hash: string): Promise<void> {
    return this.save(heightName(url, height), hash);
  }

  private pathOf(name: string): string {
    return join(this.folder, `v${FORMAT}`, name);
  }

  /** Undefined if it is missing, unreadable or damaged. Git may have changed its line ends. */
  private async load(name: string): Promise<unknown> {
    const contents = await fs.readFile(this.pathOf(name), 'utf8').catch(() => '');
    const [header, body = ''] = contents.trim().split(/\r?\n/);
    return header === headerOf(name, body) ? parseJson(body) : undefined;
  }

  /** There is no fsync: a file that a loss of power cuts short fails its checksum, and is fetched again. */
  private async save(name: string, value: unknown): Promise<void> {
    const path = this.pathOf(name);
    const draft = `${path}.${randomUUID()}.tmp`;
    const body = stringify(value)!;
    try {
      await fs.mkdir(dirname(path), { recursive: true });
      await fs.writeFile(draft, `${headerOf(name, body)}\n${body}\n`);
      await fs.rename(draft, path);
    } catch (error) {
      await fs.rm(draft, { force: true }).catch(() => {});
      // Windows will not replace a file that another process has just written and is reading.
      if ((await this.load(name)) !== undefined) return;
      const { code } = error as NodeJS.ErrnoException;
      throw new ForkError(`Cannot write to the cache in ${this.folder} (${code}). Pass a cacheDir that can be written`);
    }
  }
}
