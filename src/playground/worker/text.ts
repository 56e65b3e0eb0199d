// From what people type to bytes, and back.
import { bytesToHex } from '@noble/hashes/utils.js';
import { decodeText } from '../../node/text.js';
import { InputError, quote, reading } from '../../support/input-error.js';
import { parseHex } from '../../support/parse.js';
import { withThousands } from '../../support/show.js';
import type { NamedFile } from '../protocol.js';

const MAX_SHOWN = 4096;

export function textOfFile({ name, bytes }: NamedFile): string {
  return reading(name, () => decodeText(bytes));
}

export function readBytes(text: string, format: string): Uint8Array {
  return format === 'hex' ? parseHex(text.replace(/\s+/g, '')) : new TextEncoder().encode(text);
}

export function readBlockCount(text: string): number {
  if (/^\s*0*[1-9]\d{0,8}\s*$/.test(text)) return Number(text);
  throw new InputError(`Blocks: ${quote(text)} is not a whole number from 1 to 999999999`);
}

export function blocksTitle(count: number): string {
  return count === 1 ? 'Run 1 block' : `Run ${withThousands(count)} blocks`;
}

/** A key is often a name behind a prefix and a length, so one that holds a name is text with escapes. */
export function showKey(bytes: Uint8Array): string {
  const latin1 = bytes.length > MAX_SHOWN ? '' : String.fromCharCode(...bytes);
  if (!/[a-z]{4}/i.test(latin1)) return showBytes(bytes);
  return latin1.replace(/[^ -~]|\\/g, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** As text if it is text, and otherwise as hex. */
export function showBytes(bytes: Uint8Array): string {
  const start = bytes.subarray(0, MAX_SHOWN);
  const isCut = start.length < bytes.length;
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(start, { stream: isCut });
  const shown = /[^\P{Cc}\t\n\r]|\uFFFD/u.test(text) ? `0x${bytesToHex(start)}` : text;
  return isCut ? `${shown}… (${withThousands(bytes.length)} bytes)` : shown;
}
