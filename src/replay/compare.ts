import { isJsonObject } from '../support/json.js';

/** Where a reply first departs from the recorded one. A side that lacks the field is undefined. */
export interface Difference {
  /** Such as `outcomes[1].profile.base`. */
  readonly path: string;
  readonly expected: unknown;
  readonly actual: unknown;
}

/** In these groups the message is the words of the reference's compiler, which are no part of the protocol. */
const GROUPS_WITH_FREE_MESSAGE: readonly unknown[] = ['LinkError', 'LoadingError', 'CompilationError'];

const OUTCOME = /^outcomes\[\d+\]$/;
const HEX_KEYS = /\.(stateChanges|gasBurned)$/;
const NEAR_HEX =
  /\.(result\.value|stateChanges\..*|resumes\[\d+\]\.data|code|args|methodName|methodNames\[\d+\]|stateInit)$/;
const GEAR_HEX =
  /\.(payload|state|messageId|codeId|replyCode|inheritor|toUsers\[\d+\]\.\w+|(succeeded|failed|notExecuted)\[\d+\])$/;

/** Compares a reply's outcomes or functions with a case's `expected` by the rule in docs/cases.md. */
export function firstDifference(
  expected: unknown,
  found: readonly unknown[],
  name = 'outcomes',
): Difference | undefined {
  return compare(name, expected, found);
}

function compare(path: string, expected: unknown, actual: unknown): Difference | undefined {
  if (Array.isArray(expected) && Array.isArray(actual)) {
    for (let index = 0; index < Math.max(expected.length, actual.length); index++) {
      const difference = compare(`${path}[${index}]`, expected[index], actual[index]);
      if (difference) return difference;
    }
    return undefined;
  }
  if (isJsonObject(expected) && isJsonObject(actual)) return compareFields(path, expected, actual);
  if (expected === actual) return undefined;
  const isHex = NEAR_HEX.test(path) || GEAR_HEX.test(path);
  if (typeof expected === 'string' && isHex && plainHex(expected) === actual) return undefined;
  return { path, expected, actual };
}

function compareFields(path: string, expected: object, actual: object): Difference | undefined {
  const spell = HEX_KEYS.test(path) ? plainHex : String;
  const wanted = new Map(Object.entries(expected).map(([key, value]) => [spell(key), value]));
  const found = new Map(Object.entries(actual));

  const keys = new Set([...wanted.keys(), ...found.keys()]);
  if (OUTCOME.test(path)) for (const ignored of ['medianNs', 'note']) keys.delete(ignored);
  if (path.endsWith('.error') && GROUPS_WITH_FREE_MESSAGE.includes(wanted.get('group'))) keys.delete('message');

  // A call that fails in another way differs in its gas too, but the error is the cause.
  for (const key of keys.has('error') ? new Set(['error', ...keys]) : keys) {
    const difference = compare(`${path}.${key}`, wanted.get(key), found.get(key));
    if (difference) return difference;
  }
  return undefined;
}

function plainHex(text: string): string {
  return text.toLowerCase().replace(/^0x/, '');
}
