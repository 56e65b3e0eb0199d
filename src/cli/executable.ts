// What both executables do around their commands.
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { LimitError } from '../support/engine-error.js';
import { InputError } from '../support/input-error.js';
import { ExitCode } from './exit-code.js';
import { complain, describeFault } from './terminal.js';

/** A program that throws at bad usage, for `execute` to report. */
export function newProgram(name: string): Command {
  return new Command(name).configureOutput({ outputError: () => {} }).exitOverride();
}

export function packageVersion(): string {
  return JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')).version;
}

/** Turns whatever `run` throws into one line and an exit status. */
export async function execute(run: () => Promise<unknown>): Promise<void> {
  // A failed write is reported to its own callback. With no listener, Node would also crash on it.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  try {
    await run();
  } catch (error) {
    // Setting the code, where `process.exit` would drop them, lets pending writes finish.
    process.exitCode = await report(error);
  }
}

async function report(error: unknown): Promise<ExitCode> {
  if (error instanceof CommanderError) {
    if (error.exitCode === 0) return ExitCode.success;
    // With no command, or help on an unknown one, commander has already shown the usage.
    if (error.code !== 'commander.help')
      await complain(error.message.replace(/^error: /, '').replace('\n(Did you', ' (did you'));
    return ExitCode.badInput;
  }
  const isBadInput = error instanceof InputError || error instanceof LimitError;
  await complain(isBadInput ? error.message : describeFault(error));
  return isBadInput ? ExitCode.badInput : ExitCode.engineFault;
}
