// Joins the commands in grammar/. A command's code is imported only when it runs, to keep every start quick.
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { InputError } from '../support/input-error.js';
import { ExitCode } from './exit-code.js';
import { addCall } from './grammar/call.js';
import { addFees } from './grammar/fees.js';
import { addFuzz } from './grammar/fuzz.js';
import { addGear } from './grammar/gear.js';
import { addMetering } from './grammar/metering.js';
import { addNode } from './grammar/node.js';
import { addParams } from './grammar/params.js';
import { addPlayground } from './grammar/playground.js';
import { addReplay } from './grammar/replay.js';

const EXIT_CODES = `
Exit status:
  0  success
  1  the contract or a check failed
  2  bad usage, or a file that cannot be read or written
  3  a fault of gasworks itself`;

export async function runProgram(argv: readonly string[]): Promise<ExitCode> {
  let exitCode: ExitCode = ExitCode.success;

  const program = new Command('gasworks')
    .description("Run unmodified NEAR contracts and Gear programs with the chain's exact gas.")
    .version(packageVersion())
    .addHelpText('afterAll', EXIT_CODES)
    .configureOutput({ outputError: () => {} })
    .exitOverride();

  for (const add of [addCall, addNode, addReplay, addFees, addFuzz, addMetering, addParams, addGear, addPlayground])
    add(program, (code) => (exitCode = code));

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
