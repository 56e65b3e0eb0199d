import type { Command } from 'commander';
import type { Finish } from '../exit-code.js';
import type { FeesCompareOptions } from '../fees-compare.js';
import type { FeesOptions } from '../fees.js';
import { addCalibrate } from './calibrate.js';
import { PLAIN_OPTION } from './shared-options.js';

const SCHEDULE = "a protocol version, or a file with a node's runtime config or with overrides";
const OTHER_SCHEDULE = 'the schedule to set against it';

function baseOption(fallback: string): [flags: string, description: string] {
  return ['--protocol <VERSION>', `the version that supplies what a file leaves out (default: ${fallback})`];
}

export function addFees(program: Command, finish: Finish): void {
  const fees = program.command('fees').description("show, compare and calibrate NEAR's fee schedules");

  fees
    .command('show')
    .description("list a schedule's fees, limits and rules")
    .argument('<SCHEDULE>', SCHEDULE)
    .option(...baseOption('the latest'))
    .option('--json', 'print it as a file that can be loaded as a schedule')
    .action(async (schedule: string, options: FeesOptions) => {
      finish(await (await import('../fees.js')).show(schedule, options));
    });

  fees
    .command('diff')
    .description('list the figures in which two schedules differ')
    .argument('<A>', SCHEDULE)
    .argument('<B>', OTHER_SCHEDULE)
    .option(...baseOption("the other side's, else the latest"))
    .option('--json', 'print the differences as JSON')
    .action(async (a: string, b: string, options: FeesOptions) => {
      finish(await (await import('../fees.js')).diff(a, b, options));
    });

  fees
    .command('compare')
    .summary('run cases under two schedules, and show what changes')
    .description(
      'Run cases under two schedules. Show the calls whose outcome changes, then the gas by call and by cost. ' +
        'The exit status is 1 if an outcome changes.',
    )
    .argument('<A>', SCHEDULE)
    .argument('<B>', OTHER_SCHEDULE)
    .argument('[CASES...]', 'case files; - or none reads standard input')
    .option(...baseOption("the other side's, else each case's"))
    .option('--all', 'list every call and cost, not just the 20 that change most')
    .option('--max-repeat <N>', 'the most runs of a call that has "repeat", or all (default: 100)')
    .option('--setup <FILE>', 'use the host functions and cryptography that a JavaScript module exports')
    .option(...PLAIN_OPTION)
    .option('--json', 'print the whole comparison as JSON')
    .action(async (a: string, b: string, files: string[], options: FeesCompareOptions) => {
      finish(await (await import('../fees-compare.js')).compare(a, b, files, options));
    });

  addCalibrate(fees, finish);
}
