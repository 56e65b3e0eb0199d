import type { Command } from 'commander';
import type { FuzzCommandOptions } from '../fuzz.js';
import type { Finish } from '../exit-code.js';

export function addFuzz(program: Command, finish: Finish): void {
  program
    .command('fuzz')
    .summary('look for inputs that break host functions')
    .description('Run generated cases, check invariants, and save each fault as a small case.')
    .argument('[CONTRACT...]', '.wasm or .wat files to mutate')
    .option('--chain <NAME>', 'near or gear', 'near')
    .option('--runs <N>', 'how many cases to run, in all shards together (default: 1000, or no limit with --time)')
    .option('--time <TIME>', 'stop after a time such as 30s, 10m or 2h')
    .option('--seed <S>', 'from 0 to 4294967295 (default: a random one)')
    .option('--only <NAMES>', 'aim at these host functions or syscalls, with commas between')
    .option('--generators <NAMES>', 'use only these kinds of input, with commas between')
    .option('--setup <FILE>', 'a JavaScript module that exports your own hostFunctions, invariants or schedule')
    .option('--reference', 'compare with the stock NEAR engine, in this process')
    .option('--against <COMMAND>', 'compare with a program that speaks the case format')
    .option('--jobs <N>', 'how many threads to run on', '1')
    .option('--shard <I/N>', 'make only share I of N of the runs')
    .option('--max-findings <N>', 'stop after this many findings', '1')
    .option('-o, --out <DIR>', 'where to save findings', 'findings')
    .option('--json', 'print the report as JSON')
    .action(async (contracts: string[], options: FuzzCommandOptions) => {
      finish(await (await import('../fuzz.js')).fuzz(contracts, options));
    });
}
