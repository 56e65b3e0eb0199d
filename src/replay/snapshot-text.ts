// A gas snapshot as a file. After the heading, each line is a case, a call, its gas, and how it failed if it did:
//   "token/transfer" ft_transfer#2 1210000000000 GuestPanic
import { InputError, quote } from '../support/input-error.js';

export interface GasSnapshotEntry {
  /** The case and the call, as the file spells them. No two entries share it. */
  readonly call: string;
  readonly gas: bigint;
  /** For NEAR, the kind of error. For Gear, `failed` or `refused`. */
  readonly failure?: string;
}

const FORMAT = 1;
const OPENING = `# gasworks gas snapshot, format ${FORMAT}`;
const HEADING = /^\s*# gasworks gas snapshot, format (\d+)[^\S\r\n]*(?:[\r\n]|$)/;
const ENTRY = /^("[^"]*")(?:#([1-9]\d*))?\s+("[^"]*"|[\w.-]+)(?:#([1-9]\d*))?\s+(\d{1,40})(?:\s+([A-Za-z]\w*))?$/;

/** What an editor may drop, or a terminal obey. The ranges are fixed, as Unicode's classes grow between platforms. */
const INVISIBLE = /[\u007f-\u00a0\u00ad\u061c\u200b-\u200f\u2028-\u202f\u2060-\u206f\ufeff]/g;

/** A name, and its number from 1 among those that share it. */
type Numbered = readonly [name: string, occurrence: number];

export function callLabel([caseName, caseNumber]: Numbered, [method, callNumber]: Numbered): string {
  const call = /^[\w.-]+$/.test(method) ? method : quoted(method);
  return `${quoted(caseName)}${suffix(caseNumber)} ${call}${suffix(callNumber)}`;
}

export function formatSnapshot(entries: readonly GasSnapshotEntry[]): string {
  const lines = entries.map(({ call, gas, failure }) => `${call} ${gas}${failure ? ` ${failure}` : ''}\n`);
  return `${OPENING}\n${lines.join('')}`;
}

/** Throws an `InputError` unless the text opens as a snapshot in the format that we write. */
export function checkHeading(text: string): void {
  const format = HEADING.exec(text)?.[1];
  if (format === undefined) throw new InputError(`is not a gas snapshot, which opens with "${OPENING}"`);
  if (Number(format) !== FORMAT) {
    throw new InputError(`is a snapshot in format ${format}, and this version of gasworks reads format ${FORMAT}`);
  }
}

export function parseSnapshot(text: string): Map<string, GasSnapshotEntry> {
  checkHeading(text);
  const entries = new Map<string, GasSnapshotEntry>();
  for (const [index, untrimmed] of text.split(/\r\n?|\n/).entries()) {
    const line = untrimmed.trim();
    if (line === '' || line.startsWith('#')) continue;
    const entry = parseEntry(line);
    if (entry === undefined) {
      const cause = /^[<=>|]{7}/.test(line) ? 'marks a merge conflict' : 'is not of the form "CASE" CALL GAS';
      throw new InputError(`line ${index + 1}: ${quote(line)} ${cause}`);
    }
    if (entries.has(entry.call)) throw new InputError(`line ${index + 1}: ${entry.call} appears twice`);
    entries.set(entry.call, entry);
  }
  return entries;
}

function parseEntry(line: string): GasSnapshotEntry | undefined {
  const match = ENTRY.exec(line);
  if (!match) return undefined;
  const [, caseName = '', caseNumber = '1', method = '', callNumber = '1', gas = '', failure] = match;
  try {
    const call = callLabel([unquoted(caseName), Number(caseNumber)], [unquoted(method), Number(callNumber)]);
    return { call, gas: BigInt(gas), ...(failure && { failure }) };
  } catch {
    return undefined; // A name with a bad escape.
  }
}

/** A quote inside a name is spelt by its code, so that the first one always ends the name. */
function quoted(name: string): string {
  return JSON.stringify(name)
    .replace(/\\./g, (escape) => (escape === '\\"' ? '\\u0022' : escape))
    .replace(INVISIBLE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function unquoted(name: string): string {
  return name.startsWith('"') ? JSON.parse(name) : name;
}

function suffix(occurrence: number): string {
  return occurrence > 1 ? `#${occurrence}` : '';
}
