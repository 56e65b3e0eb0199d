import type { Command } from 'commander';
import type { GearCheckOptions } from '../gear-check.js';
import type { GearRunOptions } from '../gear-run.js';
import type { Finish } from '../exit-code.js';

const GEAR_RUN_EXAMPLES = `
Examples:
  gasworks gear run ping.wasm PING
  gasworks gear run hello.wasm --hex --init 084869 00
  gasworks gear run hello.wasm --meta hello.meta.txt --init '"Hi"' GreetMe '{"Change":"Ho"}' --read-state`;

export function addGear(program: Command, finish: Finish): void {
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
    .option('--value <AMOUNT>', 'the value of each MESSAGE, in the smallest unit or as "1.5 VARA" (default: 0)')
    .option('--blocks <N>', 'run so many more blocks after the last message (default: 0)')
    .option('--read-state', "show the program's state at the end")
    .option('--query <PAYLOAD>', 'the same, with a payload for the state export')
    .option('--profile <FILE>', 'write gas by call stack: a flame graph to FILE.html, or speedscope to FILE.json')
    .option('--no-stack', "do not run again after a failure to show the program's stack")
    .option('--json', 'print everything as one line of JSON')
    .addHelpText('after', GEAR_RUN_EXAMPLES)
    .action(async (file: string, messages: string[], options: GearRunOptions) => {
      finish(await (await import('../gear-run.js')).gearRun(file, messages, options));
    });

  gear
    .command('check')
    .summary('say why the chain would refuse a program, or what it exports')
    .description("Put a program through the chain's checks, and say why it is refused or what it exports.")
    .argument('<PROGRAM>', 'a .wasm or .wat file')
    .option('--json', 'print the report as JSON')
    .action(async (file: string, options: GearCheckOptions) => {
      finish(await (await import('../gear-check.js')).gearCheck(file, options));
    });
}
