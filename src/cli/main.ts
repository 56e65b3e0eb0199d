#!/usr/bin/env node
import '../node/crypto/install.js';
import { execute } from './executable.js';
import { runProgram } from './program.js';

await execute(async () => (process.exitCode = await runProgram(process.argv.slice(2))));
