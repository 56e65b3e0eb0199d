import type { Command } from 'commander';
import type { ReplayOptions } from '../replay.js';
import type { Finish } from '../exit-code.js';
import { PLAIN_OPTION, SCHEDULE_OPTION } from './shared-options.js';

export function addReplay(program: Command, finish: Finish): void {
  program
    .command('replay')
    .summary('run files of cases, or check them against their recorded outcomes')
    .description('Run cases, one JSON object on each line, and print a reply for each.')
    .argument('[FILE...]', 'case files; - or none reads standard input')
    .option('--check', 'compare each reply with the case\'s "expected" and show the first difference')
    .option('--snapshot <FILE>', "record each call's gas in FILE; with --check, compare with FILE instead")
    .option('--tolerance <AMOUNT>', 'how far a call may move from the snapshot, such as 2% or "5 Ggas" (default: 0)')
    .option('--json', "print the snapshot's report as JSON")
    .option('--setup <FILE>', 'use the host functions, cryptography and schedule that a JavaScript module exports')
    .option(...SCHEDULE_OPTION)
    .option(...PLAIN_OPTION)
    .action(async (files: string[], options: ReplayOptions) => {
      finish(await (await import('../replay.js')).replay(files, options));
    });
}
