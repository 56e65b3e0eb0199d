import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { firstDifference } from '../dist/replay/compare.js';
import { askDriver, askGasworks } from './reference.js';
import { geometricMean, median, printTable, showTime } from './table.js';

const ROUNDS = 3;

/** Times the last call of each case in a file, on gasworks and, if there is one, on the driver. */
export function benchWorkloads(title, file, driverPath) {
  const lines = readFileSync(file, 'utf8').trim().split('\n');
  const results = lines.map((line) => measure(JSON.parse(line), dirname(file), driverPath));
  if (driverPath === undefined) {
    printTable(
      title,
      ['Workload', 'gasworks'],
      results.map(({ name, ours }) => [name, showTime(ours)]),
    );
    return;
  }
  const rows = results.map(({ name, ours, theirs }) => [
    name,
    showTime(ours),
    showTime(theirs),
    (ours / theirs).toFixed(2),
  ]);
  const mean = geometricMean(results.map(({ ours, theirs }) => ours / theirs));
  printTable(
    title,
    ['Workload', 'gasworks', 'Reference', 'Ratio'],
    [...rows, ['Geometric mean', '', '', mean.toFixed(2)]],
  );
}

/** The two sides take turns, so that a busy spell of the machine falls on both. */
function measure(workload, folder, driverPath) {
  const [ours, theirs] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    const [{ outcomes }] = askGasworks([workload], folder);
    const expected = driverPath ? askDriver(driverPath, [workload], folder)[0].outcomes : workload.expected;
    assert.equal(
      firstDifference(expected, outcomes),
      undefined,
      `${workload.name} has another outcome than the reference's`,
    );
    ours.push(outcomes.at(-1).medianNs);
    theirs.push(expected.at(-1).medianNs);
  }
  return { name: workload.name, ours: median(ours), theirs: median(theirs) };
}
