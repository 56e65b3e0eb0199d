#!/usr/bin/env node
import '../node/crypto/install.js';
import { LimitError } from '../support/engine-error.js';
import { InputError } from '../support/input-error.js';
import { ExitCode } from './exit-code.js';
import { runProgram } from './program.js';
import { complain, describeFault } from './terminal.js';

// A failed write is reported to its own callback. With no listener, Node would also crash on it.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

// Setting the code, where `process.exit` would drop them, lets pending writes finish.
process.exitCode = await runProgram(process.argv.slice(2)).catch(async (error: unknown) => {
  const isBadInput = error instanceof InputError || error instanceof LimitError;
  await complain(isBadInput ? error.message : describeFault(error));
  return isBadInput ? ExitCode.badInput : ExitCode.engineFault;
});
