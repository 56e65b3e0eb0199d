// NEAR's amounts and bytes, for people to read.
import { bytesToHex } from '@noble/hashes/utils.js';
import { withThousands } from '../support/show.js';
import { decodeUtf8 } from './text.js';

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
  const latin1 = String.fromCharCode(...bytes);
  const letters = latin1.match(/[\w.-]{3,}/g)?.join('').length ?? 0;
  if (2 * letters < bytes.length) return `0x${bytesToHex(bytes)}`;
  const escape = (char: string): string => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return `'${latin1.replace(/[^ -~]|['\\]/g, escape)}'`;
}

/** Exact, in the unit that reads best. */
export function formatTokens(yocto: bigint): string {
  if (yocto > 0n && yocto < 10n ** 15n) return `${yocto} yoctoNEAR`;
  return `${withPoint(yocto, 24).replace(/\.?0+$/, '')} NEAR`;
}

/** Rounded to the nearest Mgas, with a fixed number of places so that a column lines up. */
export function formatGas(gas: bigint): string {
  return `${withPoint((gas + 500_000n) / 1_000_000n, 6)} Tgas`;
}

function withPoint(amount: bigint, places: number): string {
  const digits = String(amount).padStart(places + 1, '0');
  return `${digits.slice(0, -places)}.${digits.slice(-places)}`;
}
