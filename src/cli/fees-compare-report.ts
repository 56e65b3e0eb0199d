// A comparison of two schedules, for a person to read.
import type { CallComparison, CallSummary } from '../fees/compare-case.js';
import { byLargestChange, type Comparison } from '../fees/compare.js';
import type { OutcomeChange } from '../fees/outcome-change.js';
import { decodeUtf8 } from '../logic/text.js';
import { withThousands } from '../support/show.js';
import { changeCells, counted, paragraphs, table } from './fees-format.js';
import { excerpts, showValue } from './replay-values.js';

const MAX_ROWS = 20;

const VERDICTS: Readonly<Record<OutcomeChange['kind'], string>> = {
  stopsSucceeding: 'stops succeeding',
  startsSucceeding: 'starts succeeding',
  failsDifferently: 'fails differently',
  behavesDifferently: 'behaves differently',
};

/** Outcomes come first, and none is ever left out. */
export function comparisonReport(comparison: Comparison, { all = false }): string[] {
  const { changed, calls, costs, total, totalOfSuccesses } = comparison;
  const byCall = calls
    .filter(({ change }) => all || change !== 0n)
    .sort(byLargestChange)
    .map((call) => [`  ${nameOf(call)}`, ...changeCells(call.a.burntGas, call.b.burntGas), markOf(call)]);
  const byCost = costs
    .filter(({ change }) => all || change !== 0n)
    .map(({ cost, a, b }) => [`  ${cost}`, ...changeCells(a, b)]);

  return paragraphs([
    [
      `The outcome changes in ${changed.length === 0 ? 'none' : changed.length} of ${counted(calls.length, 'call')}`,
      ...changed.flatMap(changeLines),
    ],
    gasTable('Gas by call', byCall, all),
    gasTable('Gas by cost', byCost, all),
    table([
      ['Total', 'A', 'B', 'change'],
      ['  all calls', ...changeCells(total.a, total.b)],
      ['  calls that succeed under both', ...changeCells(totalOfSuccesses.a, totalOfSuccesses.b)],
    ]),
    notes(comparison),
  ]);
}

function nameOf(call: CallComparison): string {
  return `${call.case} calls[${call.index}] ${call.method}`;
}

function markOf({ outcomeChange, a }: CallComparison): string {
  if (outcomeChange) return VERDICTS[outcomeChange.kind];
  return a.error ? 'fails under both' : '';
}

function changeLines(call: CallComparison): string[] {
  const { outcomeChange, repeat, statesDifferSince } = call;
  const run = repeat ? ` in run ${withThousands(repeat.shown)} of ${withThousands(repeat.of)}` : '';
  const details = outcomeChange!.differences.flatMap(({ path, a, b }) => {
    if (path === 'error') return [`A  ${endOf(call.a)}`, `B  ${endOf(call.b)}`];
    const [first, second] = excerpts(showField(path, a), showField(path, b));
    return [`A  ${path}: ${first}`, `B  ${path}: ${second}`];
  });
  if (statesDifferSince !== undefined) {
    details.push(`The two states have differed since calls[${statesDifferSince}], which may be the cause.`);
  }
  return [
    `  ${nameOf(call)} ${VERDICTS[outcomeChange!.kind]}${run} (${call.place})`,
    ...details.map((line) => `    ${line}`),
  ];
}

/** The case format has bytes in hex, though most are text. */
function showField(path: string, value: unknown): string {
  const isBytes = typeof value === 'string' && /^result\.value$|^stateChanges\.|\.(args|methodName|data)$/.test(path);
  if (!isBytes) return showValue(value);
  const text = decodeUtf8(Buffer.from(value, 'hex'));
  return text && !/\p{Cc}/u.test(text) ? text : `0x${value}`;
}

function endOf({ error, burntGas }: CallSummary): string {
  const after = `after ${withThousands(burntGas)} gas`;
  if (error === undefined) return `succeeds ${after}`;
  return `${error.kind} ${after}: ${error.message}${error.detail ? ` (${error.detail})` : ''}`;
}

function gasTable(title: string, rows: readonly string[][], all: boolean): string[] {
  if (rows.length === 0) return [`${title}: no change`];
  const shown = all ? rows : rows.slice(0, MAX_ROWS);
  const more = rows.length - shown.length;
  return [
    ...table([[title, 'A', 'B', 'change'], ...shown]),
    ...(more > 0 ? [`  and ${withThousands(more)} more; --all lists them`] : []),
  ];
}

function notes({ calls, costs, skipped }: Comparison): string[] {
  const lines: string[] = [];
  const note = (count: number, noun: string, sentence: (what: string) => string): void => {
    if (count > 0) lines.push(sentence(counted(count, noun)));
  };
  const callsWhere = (test: (call: CallComparison) => unknown): number => calls.filter(test).length;

  note(
    callsWhere(({ a, b, outcomeChange }) => !outcomeChange && b.attachedGas < a.attachedGas),
    'call',
    (what) => `Under B, less gas is attached to the receipts of ${what}. Receipts are not run.`,
  );
  note(
    callsWhere(({ a, b, change }) => change === 0n && !a.error && a.computeUsage !== b.computeUsage),
    'call',
    (what) => `Compute usage changes in ${what} whose gas does not; --json has the figures.`,
  );
  note(
    callsWhere(({ repeat }) => repeat?.cut),
    'repeated call',
    (what) => `Cut ${what} short; --max-repeat all makes every run.`,
  );
  for (const [kind, noun] of [
    ['gear', 'Gear case'],
    ['analysis', 'analysis case'],
  ] as const) {
    const count = skipped.filter((one) => one.kind === kind).length;
    note(count, noun, (what) => `Skipped ${what}, which a NEAR fee schedule does not price.`);
  }
  if (costs.some(({ cost }) => cost.startsWith('storage_'))) {
    lines.push('Storage gas leaves out the trie nodes that a node also charges for.');
  }
  return lines;
}
