/** Prints a Markdown table, ready for the docs. The first column is text and the others are figures. */
export function printTable(title, header, rows) {
  const widths = header.map((_, column) => Math.max(...[header, ...rows].map((row) => String(row[column]).length)));
  const pad = (cell, column) => (column === 0 ? String(cell).padEnd(widths[0]) : String(cell).padStart(widths[column]));
  const rule = widths.map((width, column) => '-'.repeat(width - 1) + (column === 0 ? '-' : ':'));
  const lines = [header, rule, ...rows].map((row) => `| ${row.map(pad).join(' | ')} |`);
  console.log(['', title, '', ...lines].join('\n'));
}

export function showTime(nanoseconds) {
  const [unit, size] = nanoseconds < 1e3 ? ['ns', 1] : nanoseconds < 1e6 ? ['µs', 1e3] : ['ms', 1e6];
  return `${Number((nanoseconds / size).toPrecision(3))} ${unit}`;
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** The medians of two measurements that take turns, as a row. */
export function compare(name, ours, theirs, rounds = 7) {
  const pairs = Array.from({ length: rounds }, () => [ours(), theirs()]);
  const [time, yardstick] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
  return [name, showTime(time), showTime(yardstick), (time / yardstick).toFixed(2)];
}

export function timed(run) {
  const started = performance.now();
  run();
  return (performance.now() - started) * 1e6;
}
