// What the commands that run case files share: the files, the setup and a line of progress.
import { dirname, resolve } from 'node:path';
import { SIZE_LIMITS, readBytes, readLines } from '../node/files.js';
import { blameSetup, readSetup } from '../node/setup-file.js';
import { assembleWat } from '../node/wat.js';
import type { CaseOptions, PlacedCase } from '../replay/cases.js';
import type { NearSetup } from '../replay/near-run.js';
import { InputError } from '../support/input-error.js';
import { printable } from '../support/show.js';
import { engineFor, schedulesFor, type EngineOptions } from './engine-options.js';

export interface SetupOptions extends EngineOptions {
  readonly setup?: string;
}

/** Milliseconds between reports. A terminal redraws one line, while a log keeps them all. */
const PROGRESS_INTERVAL = { terminal: 250, log: 10_000 };

export async function nearSetupFor(options: SetupOptions): Promise<NearSetup> {
  const own = options.setup === undefined ? {} : await readSetup(options.setup);
  const { hostFunctions, removeHostFunctions, cryptography, schedule } = own;
  const scheduleAt = (await schedulesFor(options, 'each case')) ?? (schedule && (() => schedule));
  try {
    return { engine: engineFor(options, { hostFunctions, removeHostFunctions, cryptography, schedule }), scheduleAt };
  } catch (error) {
    throw blameSetup(options.setup, error);
  }
}

/** With no files, reads standard input. */
export async function* readCaseFiles(
  files: readonly string[],
  { mayBeEmpty = false } = {},
): AsyncGenerator<PlacedCase<string>> {
  if (files.length === 0 && process.stdin.isTTY) throw new InputError('name a case file, or pipe cases in');
  for (const file of files.length > 0 ? files : ['-']) {
    const name = file === '-' ? 'standard input' : file;
    const readFile = (path: string): Uint8Array => readBytes(resolve(dirname(file), path), SIZE_LIMITS.contract);

    let isEmpty = true;
    for await (const { number, text } of readLines(file, SIZE_LIMITS.caseLine)) {
      isEmpty = false;
      yield { place: `${name}:${number}`, given: text, source: { readFile, assembleWat } };
    }
    if (isEmpty && !mayBeEmpty) throw new InputError(`${name}: holds no cases to check`);
  }
}

/** Says on standard error how far the work is, once it has taken a while. */
export async function withProgress<T>(work: (onProgress: CaseOptions['onProgress']) => Promise<T>): Promise<T> {
  const { stderr } = process;
  const interval = stderr.isTTY ? PROGRESS_INTERVAL.terminal : PROGRESS_INTERVAL.log;
  let shownAt = performance.now();
  try {
    return await work(({ done, place }) => {
      if (performance.now() - shownAt < interval) return;
      shownAt = performance.now();
      const line = printable(`Running case ${done + 1}, at ${place}`);
      stderr.write(stderr.isTTY ? `\r${line.slice(0, (stderr.columns || 80) - 1)}\x1b[K` : `${line}\n`);
    });
  } finally {
    if (stderr.isTTY) stderr.write('\r\x1b[K');
  }
}
