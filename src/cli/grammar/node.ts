import { Option, type Command } from 'commander';
import type { Finish } from '../exit-code.js';
import type { NodeOptions } from '../node.js';
import { SCHEDULE_OPTION } from './shared-options.js';

const NODE_EXAMPLES = `
Examples:
  gasworks node
  gasworks node --home .chain --port 4000 --allow-origin http://localhost:5173`;

export function addNode(program: Command, finish: Finish): void {
  const command = program
    .command('node')
    .summary("serve a local chain over NEAR's JSON-RPC")
    .description("Serve a local chain over NEAR's JSON-RPC, and show its URL, its root account and that account's key.")
    .option('--home <DIR>', 'keep the chain in DIR between runs (default: a temporary folder)')
    .option('--port <PORT>', 'the port, or 0 for any free one', '3030')
    .addOption(protocolOption());
  addServerOptions(command)
    .addHelpText('after', NODE_EXAMPLES)
    .action(async (options: NodeOptions) => {
      finish(await (await import('../node.js')).node(options));
    });
}

export function protocolOption(): Option {
  return new Option('--protocol <VERSION>', "a new chain's protocol version (default: the latest)").env(
    'GASWORKS_PROTOCOL',
  );
}

/** Test libraries start the server with flags of their own, so each of these can come from the environment too. */
export function addServerOptions(command: Command): Command {
  const option = (variable: string, flags: string, help: string): Option => new Option(flags, help).env(variable);
  const list = (items: string, earlier: string[] = []): string[] => [...earlier, ...items.split(',')];
  // Commander would take any value of a switch's variable for yes, even 0.
  const expose = 'listen beyond loopback, where anyone can rewrite the state (env: GASWORKS_EXPOSE=1)';
  return command
    .addOption(option('GASWORKS_SCHEDULE', ...SCHEDULE_OPTION))
    .addOption(option('GASWORKS_BLOCK_TIME', '--block-time <MS>', 'the time between idle blocks').default('100'))
    .addOption(option('GASWORKS_ALLOW_ORIGIN', '--allow-origin <URL>', 'let web pages from URL call').argParser(list))
    .addOption(option('GASWORKS_ALLOW_HOST', '--allow-host <NAME>', 'answer to this name too').argParser(list))
    .option('--expose', expose);
}
