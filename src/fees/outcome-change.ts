import { firstDifference } from '../replay/compare.js';
import type { JsonObject } from '../replay/near-reply.js';

export interface OutcomeChange {
  /** What the call does under B. The last is a call that succeeds under both, with other effects. */
  readonly kind: 'stopsSucceeding' | 'startsSucceeding' | 'failsDifferently' | 'behavesDifferently';
  /** The first difference in each field that has one, in the case format. A side that lacks it is undefined. */
  readonly differences: { readonly path: string; readonly a: unknown; readonly b: unknown }[];
}

/** All of an outcome but its gas. */
const FIELDS = [
  'error',
  'result',
  'logs',
  'stateChanges',
  'receipts',
  'resumes',
  'balanceChange',
  'storageUsageChange',
];

/** Compares two outcomes in the case format, with the two changes added. Undefined if they differ in gas alone. */
export function outcomeChange(a: JsonObject, b: JsonObject): OutcomeChange | undefined {
  if ('error' in a !== 'error' in b) {
    const kind = 'error' in b ? 'stopsSucceeding' : 'startsSucceeding';
    return { kind, differences: [{ path: 'error', a: a.error, b: b.error }] };
  }
  const differences = FIELDS.flatMap((field) => {
    const [first, second] = [withoutAttachedGas(a[field]), withoutAttachedGas(b[field])];
    const found = firstDifference([first], [second], '');
    if (found === undefined) return [];
    // The parts of an error mean little alone.
    if (field === 'error') return { path: field, a: first, b: second };
    return { path: found.path.replace('[0]', field), a: found.expected, b: found.actual };
  });
  if (differences.length === 0) return undefined;
  return { kind: 'error' in a ? 'failsDifferently' : 'behavesDifferently', differences };
}

/** Many contracts attach whatever gas they have left, which moves with every price. */
function withoutAttachedGas(value: unknown): unknown {
  if (!Array.isArray(value)) return value;
  return JSON.parse(JSON.stringify(value, (key, inner: unknown) => (key === 'prepaidGas' ? undefined : inner)));
}
