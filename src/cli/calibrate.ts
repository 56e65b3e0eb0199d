import { writeFileSync } from 'node:fs';
import { LATEST_PROTOCOL_VERSION } from '../costs/versions.js';
import { calibrate, calibrationPage, type CalibrationProgress } from '../fees/calibration/index.js';
import { checkNames, roundsOf, safetyOf } from '../fees/calibration/options.js';
import { timeableNames } from '../fees/calibration/subjects.js';
import { fileError } from '../node/files.js';
import { checkOutput } from '../node/output-file.js';
import { blameSetup, readCalibrationSetup } from '../node/setup-file.js';
import { InputError, quote } from '../support/input-error.js';
import { calibrationReport } from './calibrate-report.js';
import { ExitCode } from './exit-code.js';
import { readSchedules } from './fees-schedules.js';
import { print } from './terminal.js';

export interface CalibrateCommandOptions {
  readonly setup?: string;
  readonly only?: string;
  readonly rounds?: string;
  readonly safety?: string;
  readonly out?: string;
  readonly html?: string;
  readonly all?: boolean;
  readonly json?: boolean;
}

export async function calibrateFees(name: string | undefined, given: CalibrateCommandOptions): Promise<ExitCode> {
  const { out, html } = given;
  const rounds = parseNumber('--rounds', given.rounds);
  asOption(() => roundsOf({ rounds }));
  const safety = asOption(() => safetyOf({ safety: parseNumber('--safety', given.safety) }));
  const only = given.only?.split(',').map((item) => item.trim());
  if (out !== undefined) checkOutput('--out', out, [name, given.setup]);
  if (html !== undefined) checkOutput('--html', html, [name, given.setup, out]);

  const own = given.setup === undefined ? {} : await readCalibrationSetup(given.setup);
  const [scheduleAt] = await readSchedules(name === undefined ? [] : [name], {});
  const options = { ...own, schedule: scheduleAt?.(LATEST_PROTOCOL_VERSION) ?? own.schedule, only, rounds, safety };
  const blame = (error: unknown): never => {
    throw blameSetup(given.setup, error);
  };
  const known = await Promise.resolve(options).then(timeableNames).catch(blame);
  asOption(() => checkNames('only', only ?? [], known));

  const onProgress = process.stderr.isTTY ? showProgress : undefined;
  const calibration = await calibrate({ ...options, onProgress })
    .finally(() => onProgress && process.stderr.write('\r\x1b[K'))
    .catch(blame);

  // Shown first, so that a file that cannot be written does not lose the measurements.
  await print(given.json ? [JSON.stringify(calibration)] : calibrationReport(calibration, given));
  if (out !== undefined) save(out, `${JSON.stringify(calibration.proposedSchedule, null, 2)}\n`);
  if (html !== undefined) save(html, calibrationPage(calibration));
  return ExitCode.success;
}

function parseNumber(option: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
  throw new InputError(`${option}: ${quote(text)} is not a number`);
}

/** The library's message starts with the option's name. */
function asOption<Value>(check: () => Value): Value {
  try {
    return check();
  } catch (error) {
    throw error instanceof RangeError ? new InputError(`--${error.message}`) : error;
  }
}

function save(path: string, text: string): void {
  try {
    writeFileSync(path, text);
  } catch (error) {
    throw fileError(path, error);
  }
}

function showProgress({ stage, done, total }: CalibrationProgress): void {
  process.stderr.write(`\r\x1b[K${stage}: ${done} of ${total} ${stage === 'timing' ? 'rounds' : 'functions'}`);
}
