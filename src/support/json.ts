import { InputError, quote } from './input-error.js';

/** Far past anything that we read, and well within the stack of whatever walks the result. */
const MAX_DEPTH = 200;

/**
 * Parses JSON and loses nothing: an integer past 2^53 becomes a bigint, and a key with two values is refused.
 * The platform's parser is many times faster, so the exact one is loaded and run only for text that needs it.
 */
export async function parseJson(text: string): Promise<unknown> {
  const value = parseJsonPlainly(text);
  const { keys, rounded } = survey(value);
  return rounded || keys !== countKeys(text) ? parseExactly(text) : value;
}

/** The platform's parser, which rounds large integers, with an error that a person can use. */
export function parseJsonPlainly(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`not valid JSON: ${describeSyntaxError(error as SyntaxError, text)}`);
  }
}

export function isJsonObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function survey(root: unknown): { keys: number; rounded: boolean } {
  const found = { keys: 0, rounded: false };
  const visit = (value: unknown, depth: number): void => {
    if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER) found.rounded = true;
    if (typeof value !== 'object' || value === null) return;
    if (depth === MAX_DEPTH) throw new InputError(`the JSON is nested more than ${MAX_DEPTH} deep`);
    const children = Object.values(value);
    if (!Array.isArray(value)) found.keys += children.length;
    for (const child of children) visit(child, depth + 1);
  };
  visit(root, 0);
  return found;
}

/** An odd string can spoil the count, which only costs the slower parse. */
function countKeys(text: string): number {
  return text.match(/(?<!\\)"\s*:/g)?.length ?? 0;
}

async function parseExactly(text: string): Promise<unknown> {
  const { parse, splitNumber } = await import('lossless-json');
  return parse(text, null, {
    parseNumber(literal) {
      const nearest = Number(literal);
      if (Math.abs(nearest) <= Number.MAX_SAFE_INTEGER) return nearest;
      if (!Number.isFinite(nearest)) throw new InputError(`the number ${quote(literal)} is too large`);
      const { sign, digits, exponent } = splitNumber(literal);
      const isWhole = digits.length <= exponent + 1;
      return isWhole ? BigInt(sign + digits.padEnd(exponent + 1, '0')) : nearest;
    },
    onDuplicateKey({ key }) {
      throw new InputError(`the key ${quote(key)} appears twice, with different values`);
    },
  });
}

/** V8 gives an offset or an excerpt, which may span lines; a person wants a line and a column. */
function describeSyntaxError({ message }: SyntaxError, text: string): string {
  const match = /^(.*?)(?: in JSON)? at position (\d+)/.exec(message);
  if (!match) return message.replace(/ is not valid JSON$/, '').replace(/\s+/g, ' ');
  const lines = text.slice(0, Number(match[2])).split('\n');
  const column = `column ${lines.at(-1)!.length + 1}`;
  return `${match[1]} at ${text.includes('\n') ? `line ${lines.length}, ${column}` : column}`;
}
