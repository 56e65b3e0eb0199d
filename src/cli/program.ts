// The command line's grammar. A command's code is imported only when it runs, to keep every start quick.
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { InputError } from '../support/input-error.js';
import type { CallOptions } from './call.js';
import { ExitCode } from './exit-code.js';
import type { GearCheckOptions } from './gear-check.js';
import type { GearRunOptions } from './gear-run.js';
import type { FuzzCommandOptions } from './fuzz.js';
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

const GEAR_RUN_EXAMPLES = `
Examples:
  gasworks gear run ping.wasm PING
  gasworks gear run hello.wasm --hex --init 084869 00
  gasworks gear run hello.wasm --meta hello.meta.txt --init '"Hi"' GreetMe '{"Change":"Ho"}' --read-state`;

const COSTS_OPTION = ['--costs <FILE>', 'fees by instruction, as JSON (default: every instruction costs 1)'] as const;

export async function runProgram(argv: readonly string[]): Promise<ExitCode> {
  let exitCode: ExitCode = ExitCode.success;

  const program = new Command('gasworks')
    .description("Run unmodified NEAR contracts and Gear programs with the chain's exact gas.")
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
    .option('--setup <FILE>', 'use the host functions, cryptography and schedule that a JavaScript module exports')
    .action(async (files: string[], options: ReplayOptions) => {
      exitCode = await (await import('./replay.js')).replay(files, options);
    });

  for (const command of [call, replay]) {
    command
      .option('--schedule <FILE>', "use the fees and limits in FILE: a node's runtime config, or overrides")
      .option('--plain', 'run on the plain path, which is slower and gives the same outcome');
  }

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
    .option('--out <FOLDER>', 'where to save findings', 'findings')
    .option('--json', 'print the report as JSON')
    .action(async (contracts: string[], options: FuzzCommandOptions) => {
      exitCode = await (await import('./fuzz.js')).fuzz(contracts, options);
    });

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

  const gear = program.command('gear').description('run or check a Gear program');

  gear
    .command('run')
    .summary('send a program its init and some messages')
    .description('Send a program its init and then each message, a block apart, and show replies, debug lines and gas.')
    .argument('<PROGRAM>', 'a .wasm or .wat file')
    .argument('[MESSAGE...]', 'payloads, as text unless --hex or --meta is given; @FILE reads one from a file')
    .option('--init <PAYLOAD>', 'the payload of the init message (default: empty)')
    .option('--hex', 'read payloads as hex')
    .option('--meta <FILE>', "the program's .meta.txt: read payloads as JSON, and decode what comes back")
    .option('--from <USER>', 'the sender, as a name or an id (default: alice)')
    .option('--gas <AMOUNT>', 'the gas limit of each message, such as "20 Ggas" (default: 750 Ggas)')
    .option('--value <AMOUNT>', 'the value of each MESSAGE, in the smallest unit (default: 0)')
    .option('--blocks <COUNT>', 'run so many more blocks after the last message (default: 0)')
    .option('--read-state', "show the program's state at the end")
    .option('--query <PAYLOAD>', 'the same, with a payload for the state export')
    .option('--json', 'print everything as one line of JSON')
    .addHelpText('after', GEAR_RUN_EXAMPLES)
    .action(async (file: string, messages: string[], options: GearRunOptions) => {
      exitCode = await (await import('./gear-run.js')).gearRun(file, messages, options);
    });

  gear
    .command('check')
    .summary('say why the chain would refuse a program, or what it exports')
    .description("Put a program through the chain's checks, and say why it is refused or what it exports.")
    .argument('<PROGRAM>', 'a .wasm or .wat file')
    .option('--json', 'print the report as JSON')
    .action(async (file: string, options: GearCheckOptions) => {
      exitCode = await (await import('./gear-check.js')).gearCheck(file, options);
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
