import { existsSync, statSync } from 'node:fs';
import { MIB, fileError, readBytes, readText } from '../node/files.js';
import { checkOutput } from '../node/output-file.js';
import { replaceFile } from '../node/replace-file.js';
import { decodeText } from '../node/text.js';
import { checkEntries, type GasSnapshotCheck, type GasSnapshotMove, type Tolerance } from '../replay/snapshot-check.js';
import { checkHeading, formatSnapshot, parseSnapshot, type GasSnapshotEntry } from '../replay/snapshot-text.js';
import { measureCases } from '../replay/snapshot.js';
import { parseGas } from '../support/amounts.js';
import { InputError, quote, reading } from '../support/input-error.js';
import { withThousands } from '../support/show.js';
import { ExitCode } from './exit-code.js';
import { changeCells, counted, jsonLine, paragraphs, table } from './fees-format.js';
import { nearSetupFor, readCaseFiles, withProgress } from './replay-input.js';
import type { ReplayOptions } from './replay.js';
import { print } from './terminal.js';

const SIZE_LIMIT = 64 * MIB;

type Measure = () => Promise<GasSnapshotEntry[]>;

/** The snapshot's file is looked at first, so that a mistake in it costs no run. */
export async function replaySnapshot(
  path: string,
  files: readonly string[],
  options: ReplayOptions,
): Promise<ExitCode> {
  if (path === '' || path === '-') throw new InputError(`--snapshot takes the name of a file, not ${quote(path)}`);
  if (!options.check) checkOutput('--snapshot', path, [...files, options.schedule, options.setup]);
  const measure: Measure = async () => {
    const setup = await nearSetupFor(options);
    return withProgress((onProgress) => measureCases(readCaseFiles(files), setup, onProgress));
  };
  return (options.check ? check : record)(path, measure, options);
}

async function record(path: string, measure: Measure, { json }: ReplayOptions): Promise<ExitCode> {
  const before = readReplaceable(path);
  const entries = await measure();
  const isWritten = await replaceFile(path, before, Buffer.from(formatSnapshot(entries))).catch((error: unknown) => {
    throw fileError(path, error);
  });
  if (!isWritten) throw new InputError(`${path}: changed while the cases ran, so it was left as it is`);
  await print([
    json ? jsonLine({ snapshot: path, calls: entries }) : `Recorded ${counted(entries.length, 'call')} in ${path}`,
  ]);
  return ExitCode.success;
}

/** `replay --snapshot a.jsonl b.jsonl` is an easy slip, and must not cost the user a.jsonl. */
function readReplaceable(path: string): Uint8Array | undefined {
  try {
    const found = statSync(path, { throwIfNoEntry: false });
    if (found === undefined) return undefined;
    if (!found.isFile()) throw new InputError('is not an ordinary file');
  } catch (error) {
    throw fileError(path, error);
  }
  const bytes = readBytes(path, SIZE_LIMIT);
  reading(`${path} will not be replaced`, () => {
    const text = decodeText(bytes);
    if (text.trim() !== '') checkHeading(text);
  });
  return bytes;
}

async function check(path: string, measure: Measure, options: ReplayOptions): Promise<ExitCode> {
  const tolerance = reading('--tolerance', () => parseTolerance(options.tolerance ?? '0'));
  if (!existsSync(path)) throw new InputError(`${path}: no such snapshot; record it by leaving out --check`);
  const text = readText(path, SIZE_LIMIT);
  const recorded = reading(path, () => parseSnapshot(text));

  const result = checkEntries(recorded, await measure(), tolerance);
  await print(options.json ? [jsonLine(result)] : report(result, tolerance));
  return result.passed ? ExitCode.success : ExitCode.failure;
}

function parseTolerance(text: string): Tolerance {
  const percent = /^\s*(\d{1,9}(?:\.\d+)?|\.\d+)\s*%\s*$/.exec(text)?.[1];
  if (percent !== undefined) return { percent: Number(percent) };
  try {
    return { gas: parseGas(text) };
  } catch {
    throw new InputError(`${quote(text)} is neither a percentage, like 0.5%, nor an amount of gas, like "5 Ggas"`);
  }
}

function report(result: GasSnapshotCheck, tolerance: Tolerance): string[] {
  const { passed, moved, tolerated, appeared, vanished, unchanged } = result;
  const allowed = 'percent' in tolerance ? `${tolerance.percent}%` : `${withThousands(tolerance.gas)} gas`;
  const counts = [
    `${unchanged} unchanged`,
    ...(allowed === '0 gas' ? [] : [`${tolerated.length} within ${allowed}`]),
    `${moved.length} moved, ${appeared.length} appeared, ${vanished.length} vanished`,
  ];
  return paragraphs([
    moveLines(moved),
    entryLines('Appeared', appeared),
    entryLines('Vanished', vanished),
    [counts.join(', '), ...(passed ? [] : ['To accept this, record the snapshot again without --check.'])],
  ]);
}

function moveLines(moves: readonly GasSnapshotMove[]): string[] {
  if (moves.length === 0) return [];
  const rows = moves.map(({ call, before, after }) => [
    `  ${call}`,
    ...changeCells(before.gas, after.gas),
    before.failure === after.failure ? '' : `${before.failure ?? 'success'} -> ${after.failure ?? 'success'}`,
  ]);
  return table([['Moved', 'recorded', 'now', 'change'], ...rows]);
}

function entryLines(heading: string, entries: readonly GasSnapshotEntry[]): string[] {
  if (entries.length === 0) return [];
  const rows = entries.map(({ call, gas, failure = '' }) => [`  ${call}`, withThousands(gas), failure]);
  return table([[heading, 'gas'], ...rows]);
}
