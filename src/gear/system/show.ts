// Payloads and messages on one line each. Nothing that a program wrote can steer a terminal.
import { bytesToHex } from '@noble/hashes/utils.js';
import { printable, withThousands } from '../../support/show.js';
import { ReplyCode, replyCodeToHex } from '../messages.js';
import { MetadataError, type PayloadCodec } from '../meta/metadata.js';
import { showActor } from './actors.js';
import { textOf } from './payloads.js';

const MAX_LENGTH = 200;

export function replyCodeName(code: ReplyCode): string {
  return Object.entries(ReplyCode).find(([, known]) => known === code)?.[0] ?? replyCodeToHex(code);
}

/** As a typed value if it is one, else as quoted text, else as hex. */
export function showPayload(bytes: Uint8Array, codec?: PayloadCodec): string {
  let shown: string;
  try {
    shown = codec ? showValue(codec.decode(bytes)) : showBytes(bytes);
  } catch (error) {
    if (!(error instanceof MetadataError)) throw error;
    shown = showBytes(bytes);
  }
  return shown.length > MAX_LENGTH ? `${shown.slice(0, MAX_LENGTH)}... (${withThousands(bytes.length)} bytes)` : shown;
}

function showBytes(bytes: Uint8Array): string {
  if (bytes.length === 0) return '(empty)';
  const text = textOf(bytes);
  const isText = text !== undefined && !/[^\P{Cc}\t\n\r]/u.test(text);
  return isText ? printable(JSON.stringify(text)) : `0x${bytesToHex(bytes.subarray(0, MAX_LENGTH))}`;
}

export function showValue(value: unknown): string {
  if (typeof value === 'string') {
    const name = /^0x[\da-f]{62}00$/.test(value) ? showActor(value as `0x${string}`) : undefined;
    return name === undefined || name.startsWith('0x') ? printable(JSON.stringify(value)) : `<${name}>`;
  }
  if (value instanceof Uint8Array) return showBytes(value);
  if (Array.isArray(value)) return `[${value.map(showValue).join(', ')}]`;
  if (typeof value !== 'object' || value === null || value instanceof RegExp) return printable(String(value));
  const showKey = (key: string): string => (/^[a-z_]\w*$/i.test(key) ? key : showValue(key));
  const fields = Object.entries(value).map(([key, field]) => `${showKey(key)}: ${showValue(field)}`);
  return fields.length === 0 ? '{}' : `{ ${fields.join(', ')} }`;
}
