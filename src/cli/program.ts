// The command line's grammar. A command's code is imported only when it runs, to keep every start quick.
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { InputError } from '../support/input-error.js';
import type { CallOptions } from './call.js';
import { ExitCode } from './exit-code.js';
import type { AnalyzeOptions, InstrumentOptions } from './metering.js';
import type { ParamsOptions } from './params.js';
import type { ReplayOptions } from './replay.js';

const EXIT_CODES = `
Exit status:
  0  success
  1  the contract or a check failed
  2  bad usage, or a file that cannot be read or written
  3  a fault of gasworks itself`;

const CALL_EXAMPLES = `
Examples:
  gasworks call token.wasm new @init.json --state token.json
  gasworks call token.wasm ft_total_supply --state token.json --view
  gasworks call token.wasm storage_deposit {} --state token.json --signer bob.near --deposit "0.1 NEAR"`;

const COSTS_OPTION = ['--costs <FILE>', 'fees by instruction, as JSON (default: every instruction costs 1)'] as const;

export async function runProgram(argv: readonly string[]): Promise<ExitCode> {
  let exitCode: ExitCode = ExitCode.success;

  const program = new Command('gasworks')
    .description("Run unmodified NEAR contracts with nearcore's exact gas.")
    .version(packageVersion())
    .addHelpText('afterAll', EXIT_CODES)
    .configureOutput({ outputError: () => {} })
    .exitOverride();

  const call = program
    .command('call')
    .summary('call one method of a contract')
    .description('Call one method of a contract, and show its result, logs, state changes, receipts and gas.')
    .argument('<CONTRACT>', 'a .wasm or .wat file')
    .argument('<METHOD>', 'the method to call')
    .argument('[ARGS]', "the method's input, usually JSON; @FILE reads it from a file")
    .option('--state <FILE>', "keep the account's storage and balance in FILE between calls")
    .option('--view', 'call as a view, which may change nothing')
    .option('--account <ID>', "the contract's account (default: contract.near)")
    .option('--signer <ID>', 'who signed the transaction (default: alice.near)')
    .option('--predecessor <ID>', 'who made the call (default: the signer)')
    .option('--deposit <AMOUNT>', 'attach yoctoNEAR, or an amount such as "1.5 NEAR" (default: 0)')
    .option('--gas <AMOUNT>', 'prepay gas, or an amount such as "30 Tgas" (default: 300 Tgas)')
    .option('--hex', 'read ARGS as hex')
    .option('--json', 'print the outcome in the case format')
    .option('--trace', 'list each host call with its gas; on standard error with --json')
    .option('--protocol <VERSION>', 'the protocol version (default: the latest)')
    .addHelpText('after', CALL_EXAMPLES)
    .action(async (contract: string, method: string, args: string | undefined, options: CallOptions) => {
      exitCode = await (await import('./call.js')).call(contract, method, args, options);
    });

  const replay = program
    .command('replay')
    .summary('run files of cases, or check them against their recorded outcomes')
    .description('Run cases, one JSON object on each line, and print a reply for each.')
    .argument('[FILE...]', 'case files; - or none reads standard input')
    .option('--check', 'compare each reply with the case\'s "expected" and show the first difference')
    .action(async (files: string[], options: ReplayOptions) => {
      exitCode = await (await import('./replay.js')).replay(files, options);
    });

  for (const command of [call, replay]) {
    command
      .option('--schedule <FILE>', "use the fees and limits in FILE: a node's runtime config, or overrides")
      .option('--plain', 'run on the plain path, which is slower and gives the same outcome');
  }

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
      exitCode = await (await import('./metering.js')).analyze(file, options);
    });

  program
    .command('instrument')
    .summary('add gas and stack metering to a module')
    .description(
      "Write a copy of any WebAssembly 2.0 module that reports its gas and stack through finite-wasm's imports.",
    )
    .argument('<FILE>', 'a .wasm or .wat file')
    .requiredOption('-o, --output <OUT>', 'the .wasm file to write')
    .option('--import-env <NAME>', 'the module that the metering functions are imported from', 'env')
    .option(...COSTS_OPTION)
    .action(async (file: string, options: InstrumentOptions) => {
      exitCode = await (await import('./metering.js')).instrument(file, options);
    });

  program
    .command('params')
    .description("check Polkadot's executor parameters")
    .command('check')
    .summary('say whether a list of parameters is sound')
    .description("Report every problem of a list of Polkadot's executor parameters, and show its encodings and hashes.")
    .argument('<FILE>', 'the list, as JSON or as SCALE in hex')
    .option('--json', 'print the report as JSON')
    .action(async (file: string, options: ParamsOptions) => {
      exitCode = await (await import('./params.js')).checkParams(file, options);
    });

  try {
    await program.parseAsync(argv, { from: 'user' });
    return exitCode;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return ExitCode.success;
    // With no command, or help on an unknown one, commander has already shown the usage.
    if (error.code === 'commander.help') return ExitCode.badInput;
    throw new InputError(error.message.replace(/^error: /, '').replace('\n(Did you', ' (did you'));
  }
}

function packageVersion(): string {
  return JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')).version;
}
