import { parse, stringify } from 'lossless-json';
import { InputError, quote } from '../support/input-error.js';
import { parseJsonPlainly } from '../support/json.js';
import { parseHex } from '../support/parse.js';
import { entriesOf, paramOf } from './entries.js';
import { ExecutorParamsError, type ExecutorParams } from './params.js';
import { decodeExecutorParams } from './scale.js';

/**
 * Reads a list, sound or not, from JSON or from SCALE in hex. Integers of any size are read exactly.
 *
 * @throws ExecutorParamsError if the text is not a well-formed list.
 */
export function parseExecutorParams(text: string): ExecutorParams {
  if (typeof text !== 'string') throw new TypeError('parseExecutorParams takes text');
  const trimmed = text.trim();
  try {
    if (trimmed === '') throw new InputError('is empty; a list with no entries is [] or 0x00');
    if (/^[[{]/.test(trimmed)) return entriesOf(parseExactJson(text.replace(/^\uFEFF/, ''))).map(paramOf);
    // A node's reply holds the hex as a JSON string, and it is often copied with its quotes.
    const hex = trimmed.replace(/^"([^"]*)"$/, '$1').replace(/\s/g, '');
    if (!/^[\da-f]{2}|^0x/i.test(hex)) throw new InputError(`${quote(trimmed)} is neither a JSON list nor SCALE hex`);
    return decodeExecutorParams(parseHex(hex));
  } catch (error) {
    throw error instanceof InputError ? new ExecutorParamsError([error.message]) : error;
  }
}

/**
 * The JSON that polkadot-primitives writes and reads. Unlike `JSON.stringify`, it takes bigints.
 *
 * @throws ExecutorParamsError if the list is malformed.
 */
export function stringifyExecutorParams(params: ExecutorParams): string {
  return stringify(entriesOf(params).map(paramOf))!;
}

function parseExactJson(text: string): unknown {
  // The platform's parser goes first because its errors give a line and a column.
  parseJsonPlainly(text);
  try {
    return parse(text, null, {
      parseNumber: (literal) => (/^\d{1,40}$/.test(literal) ? BigInt(literal) : Number(literal)),
      onDuplicateKey({ key }) {
        throw new InputError(`the key ${quote(key)} appears twice in one object`);
      },
    });
  } catch (error) {
    // The syntax is good, so the parser's own errors can only come from running out of stack.
    throw error instanceof InputError ? error : new InputError('the JSON is nested too deep');
  }
}
