import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const command = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));

function ask(program, args, cases, cwd) {
  const input = cases.map((item) => JSON.stringify(item)).join('\n');
  const output = execFileSync(program, args, { input, cwd, encoding: 'utf8', maxBuffer: 1 << 30 });
  return output
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

/** The reference driver's replies. A case's `code.file` is found from `cwd`. */
export const askDriver = (driverPath, cases, cwd, subcommand = 'replay') => ask(driverPath, [subcommand], cases, cwd);

/** The replies of `gasworks replay`, which like the driver gets a new process. */
export const askGasworks = (cases, cwd) => ask(process.execPath, [command, 'replay'], cases, cwd);
