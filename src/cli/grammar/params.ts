import type { Command } from 'commander';
import type { ParamsOptions } from '../params.js';
import type { Finish } from '../exit-code.js';

export function addParams(program: Command, finish: Finish): void {
  program
    .command('params')
    .description("check Polkadot's executor parameters")
    .command('check')
    .summary('say whether a list of parameters is sound')
    .description("Report every problem of a list of Polkadot's executor parameters, and show its encodings and hashes.")
    .argument('<FILE>', 'the list, as JSON or as SCALE in hex')
    .option('--json', 'print the report as JSON')
    .action(async (file: string, options: ParamsOptions) => {
      finish(await (await import('../params.js')).checkParams(file, options));
    });
}
