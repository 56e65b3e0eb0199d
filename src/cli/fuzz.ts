import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { FuzzReport } from '../fuzz/campaign.js';
import type { FunctionCoverage } from '../fuzz/coverage.js';
import type { ChainName } from '../fuzz/generator.js';
import type { FuzzOptions } from '../fuzz/options.js';
import type { Finding } from '../fuzz/runner.js';
import { fileError } from '../node/files.js';
import { runPlan } from '../node/fuzz-pool.js';
import { InputError, quote } from '../support/input-error.js';
import { withThousands } from '../support/show.js';
import { ExitCode } from './exit-code.js';
import { print } from './terminal.js';

export interface FuzzCommandOptions {
  readonly chain: string;
  readonly runs?: string;
  readonly time?: string;
  readonly seed?: string;
  readonly only?: string;
  readonly generators?: string;
  readonly setup?: string;
  readonly reference?: boolean;
  readonly against?: string;
  readonly jobs: string;
  readonly shard?: string;
  readonly maxFindings: string;
  readonly out: string;
  readonly json?: boolean;
}

const MOST_JOBS = 256;
const MOST_STEPS_SHOWN = 12;
const LINE_WIDTH = 110;
const SECONDS = { '': 1, s: 1, m: 60, h: 3600 };

export async function fuzz(corpusFiles: readonly string[], given: FuzzCommandOptions): Promise<ExitCode> {
  const jobs = parseCount('--jobs', given.jobs);
  if (jobs < 1 || jobs > MOST_JOBS) throw new InputError(`--jobs must be from 1 to ${MOST_JOBS}, not ${jobs}`);
  const plan = { options: parseOptions(given), setupFile: given.setup, corpusFiles, command: given.against };

  const progress = process.stderr.isTTY ? progressLine() : undefined;
  const report = await runPlan(plan, jobs, progress).finally(() => progress && process.stderr.write('\r\x1b[K'));

  const files = report.findings.map(({ case: { name } }) => join(given.out, `${given.chain}-${name}.jsonl`));
  // Shown first, so that a folder that cannot be written loses nothing: the seed makes the findings again.
  const findings = report.findings.map((finding, index) => ({ ...finding, file: files[index]! }));
  await print(given.json ? [JSON.stringify({ ...report, findings })] : reportLines(report, files));
  for (const finding of findings) save(given.out, finding.file, finding);
  return findings.length > 0 ? ExitCode.failure : ExitCode.success;
}

function parseOptions(given: FuzzCommandOptions): FuzzOptions {
  const { runs, time, seed, shard } = given;
  if (shard !== undefined && seed === undefined)
    throw new InputError('--shard needs a --seed, the same for every shard');
  const names = (list: string | undefined): string[] | undefined => list?.split(',').map((name) => name.trim());
  return {
    chain: given.chain as ChainName,
    runs: runs === undefined ? undefined : parseCount('--runs', runs),
    seconds: time === undefined ? undefined : parseTime(time),
    seed: seed === undefined ? undefined : parseCount('--seed', seed),
    shard: shard === undefined ? undefined : parseShard(shard),
    maxFindings: parseCount('--max-findings', given.maxFindings),
    only: names(given.only),
    generators: names(given.generators),
    reference: given.reference ? {} : undefined,
  };
}

function parseCount(option: string, text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InputError(`${option}: ${quote(text)} is not a whole number of up to 15 digits`);
}

function parseTime(text: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?) ?([smh]?)$/.exec(text) ?? [];
  if (amount === undefined) throw new InputError(`--time: ${quote(text)} is not a time such as 30s, 10m or 2h`);
  return Number(amount) * SECONDS[unit as keyof typeof SECONDS];
}

function parseShard(text: string): FuzzOptions['shard'] {
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(text) ?? [];
  if (count === undefined) throw new InputError(`--shard: ${quote(text)} is not a shard such as 1/4`);
  return { index: Number(index), count: Number(count) };
}

function progressLine(): FuzzOptions['onProgress'] {
  const started = performance.now();
  let shown = 0;
  return ({ runs, findings }) => {
    const elapsed = performance.now() - started;
    if (elapsed - shown < 100) return;
    shown = elapsed;
    const rate = withThousands(Math.round((runs / elapsed) * 1000));
    process.stderr.write(`\r\x1b[K${counted(runs, 'run')}, ${rate} a second, ${counted(findings, 'finding')}`);
  };
}

function save(folder: string, file: string, finding: Finding): void {
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(file, `${JSON.stringify(finding.case)}\n`);
  } catch (error) {
    throw fileError(file, error);
  }
}

function reportLines(report: FuzzReport, files: readonly string[]): string[] {
  const { seed, runs, runsByGenerator, seconds, findings, coverage } = report;
  const shares = Object.entries(runsByGenerator)
    .sort()
    .map(([name, count]) => `${name} ${withThousands(count)}`);
  return [
    ...coverageLines(coverage),
    ...findings.flatMap((finding, index) => findingLines(finding, files[index]!)),
    '',
    `${counted(runs, 'run')} (${shares.join(', ') || 'none'}) with seed ${seed} in ${seconds.toFixed(1)} s: ${counted(findings.length, 'finding')}`,
  ];
}

function findingLines({ run, generator, invariant, message, steps }: Finding, file: string): string[] {
  const hidden = steps.length - MOST_STEPS_SHOWN;
  return [
    '',
    `FINDING in run ${run} (${generator}): "${invariant}" does not hold`,
    `  ${message}`,
    ...(hidden > 0 ? [`    ${counted(hidden, 'earlier step')}, then:`] : []),
    ...steps.slice(-MOST_STEPS_SHOWN).map((step) => `    ${step}`),
    `  case: ${file}`,
  ];
}

/** By error and not by function, which would take a hundred lines. */
function coverageLines(coverage: readonly FunctionCoverage[]): string[] {
  const namesOf = (test: (entry: FunctionCoverage) => boolean): string[] =>
    coverage.filter(test).map(({ name }) => name);
  const succeeded = namesOf(({ successes }) => successes > 0);
  const unmet = namesOf(({ successes, canSucceed }) => canSucceed && successes === 0);
  const reached = [...new Set(coverage.flatMap(({ errors }) => Object.keys(errors)))].sort();
  const missed = [...new Set(coverage.flatMap(({ missedErrors }) => missedErrors))].sort();
  return [
    ...wrapped(`Success reached in ${succeeded.length} of ${succeeded.length + unmet.length} functions`, succeeded),
    ...wrapped('Success not reached', unmet),
    ...wrapped(
      'Errors reached',
      reached.map((error) => `${error} in ${namesOf(({ errors }) => error in errors).length}`),
    ),
    ...missed.flatMap((error) =>
      wrapped(
        `${error} not reached`,
        namesOf(({ missedErrors }) => missedErrors.includes(error)),
      ),
    ),
  ];
}

function wrapped(heading: string, items: readonly string[]): string[] {
  if (items.length === 0) return [];
  const lines = [`${heading}:`];
  items.forEach((item, index) => {
    const text = index + 1 < items.length ? `${item},` : item;
    lines.push(lines.at(-1)!.length + text.length < LINE_WIDTH ? `${lines.pop()} ${text}` : `  ${text}`);
  });
  return lines;
}

function counted(count: number, noun: string): string {
  return `${withThousands(count)} ${noun}${count === 1 ? '' : 's'}`;
}
