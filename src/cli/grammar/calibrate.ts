import type { Command } from 'commander';
import type { CalibrateCommandOptions } from '../calibrate.js';
import type { Finish } from '../exit-code.js';

export function addCalibrate(fees: Command, finish: Finish): void {
  fees
    .command('calibrate')
    .summary('time every host function, and set the times against the fees')
    .description(
      'Time every host function and some Wasm instructions, and rank the fees by the rule that 1 Tgas buys 1 ms. ' +
        'This measures this engine on this machine, not a validator.',
    )
    .argument('[SCHEDULE]', 'a protocol version or a schedule file (default: the latest version)')
    .option('--setup <FILE>', 'a JavaScript module that exports your own hostFunctions, external or cryptography')
    .option('--only <NAMES>', 'time only these host functions, or wasm, with commas between')
    .option('--rounds <N>', 'how many times to measure each point, from 5 to 1000 (default: 45)')
    .option('--safety <N>', 'propose fees of N times the measured time (default: 3)')
    .option('-o, --out <FILE>', 'write the proposed schedule, which --schedule loads')
    .option('--html <FILE>', 'write a page with the ranking and a plot of each fit')
    .option('--all', 'list every fit and fee, not just the first 12 of each table')
    .option('--json', 'print the report as JSON')
    .action(async (schedule: string | undefined, options: CalibrateCommandOptions) => {
      finish(await (await import('../calibrate.js')).calibrateFees(schedule, options));
    });
}
