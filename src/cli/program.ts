// Joins the commands in grammar/. A command's code is imported only when it runs, to keep every start quick.
import { newProgram, packageVersion } from './executable.js';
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

  const program = newProgram('gasworks')
    .description("Run unmodified NEAR contracts and Gear programs with the chain's exact gas.")
    .version(packageVersion())
    .addHelpText('afterAll', EXIT_CODES);

  for (const add of [addCall, addNode, addReplay, addFees, addFuzz, addMetering, addParams, addGear, addPlayground])
    add(program, (code) => (exitCode = code));

  await program.parseAsync(argv, { from: 'user' });
  return exitCode;
}
