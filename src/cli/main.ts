#!/usr/bin/env node
import '../node/crypto/install.js';
import { execute } from './executable.js';
import { runProgram } from './program.js';
import { refuseSplitAmounts } from './split-amounts.js';

await execute(async () => {
  const argv = process.argv.slice(2);
  refuseSplitAmounts(argv);
  process.exitCode = await runProgram(argv);
});
