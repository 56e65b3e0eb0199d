import { compareSetups } from '../fees/compare.js';
import { InputError, quote } from '../support/input-error.js';
import { ExitCode } from './exit-code.js';
import { comparisonReport } from './fees-compare-report.js';
import { jsonLine } from './fees-format.js';
import { describeSchedule, readSchedules } from './fees-schedules.js';
import type { FeesOptions } from './fees.js';
import { nearSetupFor, readCaseFiles, withProgress } from './replay-input.js';
import { print } from './terminal.js';

export interface FeesCompareOptions extends FeesOptions {
  readonly all?: boolean;
  readonly maxRepeat?: string;
  readonly setup?: string;
  readonly plain?: boolean;
}

export async function compare(
  a: string,
  b: string,
  files: readonly string[],
  options: FeesCompareOptions,
): Promise<ExitCode> {
  const maxRepeat = options.maxRepeat === undefined ? undefined : parseMaxRepeat(options.maxRepeat);
  const [first, second] = await readSchedules([a, b], options);
  const { engine } = await nearSetupFor(options);
  const setups = [
    { engine, scheduleAt: first },
    { engine, scheduleAt: second },
  ] as const;

  const comparison = await withProgress((onProgress) =>
    compareSetups(setups, readCaseFiles(files), { maxRepeat, onProgress }),
  );
  await print(
    options.json
      ? [jsonLine({ a, b, ...comparison })]
      : [`A is ${describeSchedule(a)}; B is ${describeSchedule(b)}`, '', ...comparisonReport(comparison, options)],
  );
  return comparison.changed.length > 0 ? ExitCode.failure : ExitCode.success;
}

function parseMaxRepeat(text: string): number {
  if (text === 'all') return Infinity;
  if (/^[1-9]\d{0,14}$/.test(text)) return Number(text);
  throw new InputError(`--max-repeat: ${quote(text)} is neither a whole number from 1 nor "all"`);
}
