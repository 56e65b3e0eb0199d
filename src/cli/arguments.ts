import { SIZE_LIMITS, readText } from '../node/files.js';
import { reading } from '../support/input-error.js';
import { parseHex } from '../support/parse.js';

/** The bytes that ARGS stands for. Text on the command line goes to the contract exactly as it is. */
export function readArguments(args = '', isHex = false): Uint8Array {
  const path = args.length > 1 && args.startsWith('@') ? args.slice(1) : undefined;
  const text = path === undefined ? args : tidied(readText(path, SIZE_LIMITS.arguments));
  return isHex ? reading(path ?? 'ARGS', () => parseHex(text.replace(/\s+/g, ''))) : new TextEncoder().encode(text);
}

/**
 * Input costs gas by the byte, and how a file is indented must not change that: JSON goes compact, as wallets send it.
 * Only the spaces between tokens are taken out, so numbers and strings stay as they were written.
 */
function tidied(text: string): string {
  try {
    JSON.parse(text);
  } catch {
    return text.replace(/\n$/, '');
  }
  let inString = false;
  return text.replace(/\\.|"|\s+/g, (token) => {
    if (token === '"') inString = !inString;
    return inString || token === '"' ? token : '';
  });
}
