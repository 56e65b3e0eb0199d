import { decodeUtf8 } from '../logic/text.js';
import { withThousands } from './amounts.js';

const MAX_TEXT_BYTES = 200;
const MAX_BINARY_BYTES = 48;

/** A key, a value or an argument in the form that reads best, cut short if it is long. */
export function showBytes(bytes: Uint8Array): string {
  const text = decodeUtf8(bytes);
  const isText = text !== undefined && !/\p{Cc}/u.test(text);
  const shown = bytes.subarray(0, isText ? MAX_TEXT_BYTES : MAX_BINARY_BYTES);
  const rest = shown.length < bytes.length ? `... (${withThousands(bytes.length)} bytes)` : '';
  // A streaming decoder holds back a character that the cut has split.
  return (isText ? `'${new TextDecoder().decode(shown, { stream: true })}'` : showBinary(shown)) + rest;
}

/** Borsh keys are mostly names, with a length or a prefix between them. Those are clearer as escaped text. */
function showBinary(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes);
  const latin1 = buffer.toString('latin1');
  const letters = latin1.match(/[\w.-]{3,}/g)?.join('').length ?? 0;
  if (2 * letters < bytes.length) return `0x${buffer.toString('hex')}`;
  const escape = (char: string): string => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return `'${latin1.replace(/[^ -~]|['\\]/g, escape)}'`;
}
