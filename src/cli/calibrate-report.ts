import type { Calibration, RankedFit } from '../fees/calibration/index.js';
import * as say from '../fees/calibration/wording.js';
import { paragraphs, table } from './fees-format.js';

const ROWS_SHOWN = 12;

export function calibrationReport(calibration: Calibration, { all = false }): string[] {
  const { notice, fits, safety, proposedFees, timings, unobservedCosts } = calibration;
  const { under, over, noisy } = say.sides(fits);

  function section<Item>(heading: string[], items: readonly Item[], cellsOf: (item: Item) => string[]): string[] {
    if (items.length === 0) return [];
    const shown = all ? items : items.slice(0, ROWS_SHOWN);
    const rows = [heading, ...shown.map(cellsOf)];
    // The last column is text, which reads better from the left.
    const lines = table(rows.map((row) => row.slice(0, -1))).map((line, at) => `${line}  ${rows[at]!.at(-1)}`);
    return shown.length < items.length ? [...lines, `and ${items.length - shown.length} more, with --all`] : lines;
  }
  const ranking = (title: string, some: readonly RankedFit[]): string[] =>
    section([title, 'measured', 'paid for', 'verdict', 'cost'], some, (fit) => [
      `${fit.subject}: ${say.termOf(fit)}`,
      say.measured(fit),
      say.paidFor(fit),
      say.verdict(fit),
      say.attribution(fit),
    ]);

  return paragraphs([
    [notice, `1 Tgas buys 1 ms. ${say.summary(calibration)}`],
    ranking('Undercharged', under),
    ranking('Overcharged', over),
    ranking('Noisy, and not ranked', noisy),
    section(
      [`Proposed, at ${safety} times the time`, 'gas now', 'proposed', 'factor', 'decided by'],
      proposedFees,
      (fee) => [fee.cost, ...say.change(fee), say.rounded(fee.factor), fee.subject],
    ),
    timings.notTimed.map(({ name, reason }) => `Not timed: ${name} ${reason}`),
    all ? [`Costs that no timed call burnt: ${unobservedCosts.join(', ') || 'none'}`] : [],
    say.SUMS_NOTE.split(/(?<=\.) /),
  ]);
}
