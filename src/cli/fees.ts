// `fees show` and `fees diff`.
import type { Price, Schedule } from '../costs/schedule.js';
import { LATEST_PROTOCOL_VERSION } from '../costs/versions.js';
import { diffSchedules, figuresOf, type Figure, type ScheduleDifference } from '../fees/diff.js';
import { limitJson, scheduleToJson } from '../fees/schedule-json.js';
import { withThousands } from '../support/show.js';
import { ExitCode } from './exit-code.js';
import { counted, jsonLine, paragraphs, percentChange, table } from './fees-format.js';
import { describeSchedule, readSchedules, type BaseOptions } from './fees-schedules.js';
import { print } from './terminal.js';

export interface FeesOptions extends BaseOptions {
  readonly json?: boolean;
}

const TITLES: Readonly<Record<keyof Schedule, string>> = {
  hostCosts: 'Host costs',
  actionFees: 'Action fees',
  wasmCosts: 'Wasm costs',
  limits: 'Limits',
  rules: 'Rules',
  storageUsage: 'Storage usage',
  economics: 'Economics',
  accountCreation: 'Account creation',
};

const SECTIONS = Object.keys(TITLES) as (keyof Schedule)[];

export async function show(name: string, options: FeesOptions): Promise<ExitCode> {
  const [schedule] = await schedulesNamed([name], options);
  await print(
    options.json
      ? JSON.stringify(scheduleToJson(schedule!), null, 2).split('\n')
      : paragraphs(SECTIONS.map((section) => table(sectionRows(schedule!, section)))),
  );
  return ExitCode.success;
}

export async function diff(a: string, b: string, options: FeesOptions): Promise<ExitCode> {
  const [first, second] = await schedulesNamed([a, b], options);
  const differences = diffSchedules(first!, second!);
  const summary = `from A (${describeSchedule(a)}) to B (${describeSchedule(b)})`;
  await print(
    options.json
      ? [jsonLine({ a, b, differences: differences.map(differenceJson) })]
      : paragraphs([
          ...SECTIONS.map((section) => differenceLines(section, differences)),
          [`${differences.length === 0 ? 'No differences' : counted(differences.length, 'difference')} ${summary}`],
        ]),
  );
  return ExitCode.success;
}

async function schedulesNamed(names: readonly string[], options: FeesOptions): Promise<Schedule[]> {
  return (await readSchedules(names, options)).map((at) => at(LATEST_PROTOCOL_VERSION));
}

function sectionRows(schedule: Schedule, section: keyof Schedule): string[][] {
  if (section === 'hostCosts') return priceRows(TITLES[section], Object.entries(schedule.hostCosts));
  if (section === 'actionFees') {
    const prices = Object.entries(schedule.actionFees).flatMap(([name, fee]) =>
      Object.entries(fee).map(([part, price]) => [`${name}.${part}`, price as Price] as const),
    );
    return priceRows(TITLES[section], prices);
  }
  return [[TITLES[section]], ...figuresOf(schedule[section]).map(([name, value]) => [`  ${name}`, showFigure(value)])];
}

function priceRows(title: string, prices: readonly (readonly [string, Price])[]): string[][] {
  const rows = prices.map(([name, { gas, compute }]) => [`  ${name}`, withThousands(gas), withThousands(compute)]);
  return [[title, 'gas', 'compute'], ...rows];
}

function differenceLines(section: keyof Schedule, differences: readonly ScheduleDifference[]): string[] {
  const rows = differences
    .filter((difference) => difference.section === section)
    .map(({ name, a, b }) => [
      `  ${name}`,
      showFigure(a),
      showFigure(b),
      isInteger(a) && isInteger(b) ? percentChange(BigInt(a), BigInt(b)) : '',
    ]);
  return rows.length === 0 ? [] : table([[TITLES[section], 'A', 'B'], ...rows]);
}

function differenceJson({ a, b, ...place }: ScheduleDifference): object {
  return { ...place, a: figureJson(a), b: figureJson(b) };
}

function figureJson(figure: Figure): Figure | null {
  return typeof figure === 'number' ? limitJson(figure) : figure;
}

function showFigure(figure: Figure): string {
  if (figure === Infinity) return 'no limit';
  if (isInteger(figure)) return withThousands(BigInt(figureJson(figure) as number | bigint | string));
  return Array.isArray(figure) ? figure.join('/') : String(figure);
}

function isInteger(figure: Figure): figure is number | bigint {
  return typeof figure === 'bigint' || Number.isInteger(figure);
}
