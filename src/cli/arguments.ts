import { SIZE_LIMITS, readText } from '../node/files.js';
import { InputError, reading } from '../support/input-error.js';
import { parseJsonPlainly } from '../support/json.js';
import { parseHex } from '../support/parse.js';

/** The bytes that ARGS stands for. Text on the command line goes to the contract exactly as it is. */
export function readArguments(args = '', isHex = false): Uint8Array {
  const path = args.length > 1 && args.startsWith('@') ? args.slice(1) : undefined;
  const text = path === undefined ? args : readText(path, SIZE_LIMITS.arguments);
  return reading(path ?? 'ARGS', () => {
    if (isHex) return parseHex(text.replace(/\s+/g, ''));
    return new TextEncoder().encode(path === undefined ? text : fileInput(path, text));
  });
}

function fileInput(path: string, text: string): string {
  try {
    parseJsonPlainly(text);
  } catch (error) {
    // A method may take any text, but a file that is named as JSON is meant to be JSON.
    if (/\.json$/i.test(path) || !(error instanceof InputError)) throw error;
    return text.replace(/\n$/, '');
  }
  return compact(text);
}

/**
 * Input costs gas by the byte, and how a file is indented must not change that: JSON goes compact, as wallets send it.
 * Only the spaces between tokens are taken out, so numbers and strings stay as they were written.
 */
function compact(json: string): string {
  let inString = false;
  return json.replace(/\\.|"|\s+/g, (token) => {
    if (token === '"') inString = !inString;
    return inString || token === '"' ? token : '';
  });
}
