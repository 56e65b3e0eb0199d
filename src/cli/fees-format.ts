// How the reports on schedules and snapshots lay out their figures.
import { withThousands } from '../support/show.js';

/** Past this, a name pushes its own row out of line rather than every other. */
const MAX_NAME_WIDTH = 64;

/** The first column is a name, set to the left. The others are figures, set to the right. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(Math.min(widths[0]!, MAX_NAME_WIDTH)) : cell.padStart(widths[column]!);
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}

/** The cells of a row: before, after, the change, and the change as a percentage. */
export function changeCells(before: bigint, after: bigint): string[] {
  const change = after - before;
  return [
    withThousands(before),
    withThousands(after),
    `${change > 0n ? '+' : ''}${withThousands(change)}`,
    percentChange(before, after),
  ];
}

export function percentChange(before: bigint, after: bigint): string {
  if (before === 0n || before === after) return '';
  const size = Math.abs((100 * Number(after - before)) / Number(before));
  const sign = after > before ? '+' : '-';
  if (size >= 1e6) return `${sign}>999,999%`;
  return `${sign}${size < 0.005 ? '<0.01' : size.toFixed(2)}%`;
}

export function counted(count: number, noun: string): string {
  return `${withThousands(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** Blocks of lines with a blank one between them. Empty blocks leave no trace. */
export function paragraphs(blocks: readonly (readonly string[])[]): string[] {
  return blocks.filter((block) => block.length > 0).flatMap((block, index) => (index > 0 ? ['', ...block] : block));
}

/** Amounts of gas become decimal strings, as in a case. */
export function jsonLine(report: object): string {
  return JSON.stringify(report, (_, value: unknown) => (typeof value === 'bigint' ? String(value) : value));
}
