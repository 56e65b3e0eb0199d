import type { Command } from 'commander';
import type { Finish } from '../exit-code.js';
import type { PlaygroundOptions } from '../playground.js';

export function addPlayground(program: Command, finish: Finish): void {
  program
    .command('playground')
    .summary('serve a page that runs contracts in your browser')
    .description('Serve the playground on loopback: a page that runs NEAR contracts and Gear programs in your browser.')
    .option('--port <PORT>', 'the port, or 0 for any free one', '3040')
    .action(async (options: PlaygroundOptions) => {
      finish(await (await import('../playground.js')).playground(options));
    });
}
