import type { Command } from 'commander';
import type { AnalyzeOptions, InstrumentOptions } from '../metering.js';
import type { Finish } from '../exit-code.js';

const COSTS_OPTION = ['--costs <FILE>', 'fees by instruction, as JSON (default: every instruction costs 1)'] as const;

export function addMetering(program: Command, finish: Finish): void {
  program
    .command('analyze')
    .summary("show each function's stack size and gas charges")
    .description(
      'Show the frame size, operand stack size and gas charges of each function of any WebAssembly 2.0 module.',
    )
    .argument('<FILE>', 'a .wasm or .wat file')
    .option(...COSTS_OPTION)
    .option('--json', 'print every charge, as JSON')
    .action(async (file: string, options: AnalyzeOptions) => {
      finish(await (await import('../metering.js')).analyze(file, options));
    });

  program
    .command('instrument')
    .summary('add gas and stack metering to a module')
    .description(
      "Write a copy of any WebAssembly 2.0 module that reports its gas and stack through finite-wasm's imports.",
    )
    .argument('<FILE>', 'a .wasm or .wat file')
    .requiredOption('-o, --out <FILE>', 'the .wasm file to write')
    .option('--import-env <NAME>', 'the module that the metering functions are imported from', 'env')
    .option(...COSTS_OPTION)
    .action(async (file: string, options: InstrumentOptions) => {
      finish(await (await import('../metering.js')).instrument(file, options));
    });
}
