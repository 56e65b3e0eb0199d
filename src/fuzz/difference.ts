import { firstDifference } from '../replay/compare.js';
import { sameBytes } from '../support/same-bytes.js';

const EXCERPT_LENGTH = 120;

/** Says where two lists of outcomes first differ by the case format's rule, naming each side. */
export function describeDifference(
  [expectedSide, expected]: readonly [string, unknown],
  [actualSide, actual]: readonly [string, readonly unknown[]],
): string | undefined {
  if (isIdentical(expected, actual)) return undefined;
  const difference = firstDifference(expected, actual);
  if (difference === undefined) return undefined;
  return `${difference.path} is ${show(difference.actual)} ${actualSide}, but ${show(difference.expected)} ${expectedSide}`;
}

/** Nearly always true, and much quicker than the rule, which keeps track of its path. */
export function isIdentical(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (a instanceof Uint8Array) return b instanceof Uint8Array && sameBytes(a, b);
  if (Array.isArray(a))
    return Array.isArray(b) && a.length === b.length && a.every((item, at) => isIdentical(item, b[at]));
  const keys = Object.keys(a) as (keyof typeof a)[];
  return !Array.isArray(b) && keys.length === Object.keys(b).length && keys.every((key) => isIdentical(a[key], b[key]));
}

function show(value: unknown): string {
  const text = JSON.stringify(value) ?? 'missing';
  return text.length > EXCERPT_LENGTH ? `${text.slice(0, EXCERPT_LENGTH)}...` : text;
}
