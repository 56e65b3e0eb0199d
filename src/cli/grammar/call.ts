import type { Command } from 'commander';
import type { CallOptions } from '../call.js';
import type { Finish } from '../exit-code.js';
import { PLAIN_OPTION, SCHEDULE_OPTION } from './shared-options.js';

const CALL_EXAMPLES = `
Examples:
  gasworks call token.wasm new @init.json --state token.json
  gasworks call token.wasm ft_total_supply --state token.json --view
  gasworks call token.wasm storage_deposit {} --state token.json --signer bob.near --deposit "0.1 NEAR"`;

export function addCall(program: Command, finish: Finish): void {
  program
    .command('call')
    .summary('call one method of a contract')
    .description('Call one method of a contract, and show its result, logs, state changes, receipts and gas.')
    .argument('<CONTRACT>', 'a .wasm or .wat file')
    .argument('<METHOD>', 'the method to call')
    .argument('[ARGS]', "the method's input, usually JSON; @FILE reads it from a file")
    .option('--state <FILE>', "keep the account's storage and balance in FILE between calls")
    .option('--view', 'call as a view, which may change nothing')
    .option('--account <ID>', "the contract's account (default: contract.near)")
    .option('--signer <ID>', 'who signed the transaction (default: alice.near)')
    .option('--predecessor <ID>', 'who made the call (default: the signer)')
    .option('--deposit <AMOUNT>', 'attach yoctoNEAR, or an amount such as "1.5 NEAR" (default: 0)')
    .option('--gas <AMOUNT>', 'prepay gas, or an amount such as "30 Tgas" (default: 300 Tgas)')
    .option('--hex', 'read ARGS as hex')
    .option('--json', 'print the outcome in the case format')
    .option('--trace', 'list each host call with its gas; on standard error with --json')
    .option('--profile <FILE>', 'write gas by call stack: a flame graph to FILE.html, or speedscope to FILE.json')
    .option('--no-stack', "do not run a failed call again to show the contract's stack")
    .option('--protocol <VERSION>', 'the protocol version (default: the latest)')
    .option(...SCHEDULE_OPTION)
    .option(...PLAIN_OPTION)
    .addHelpText('after', CALL_EXAMPLES)
    .action(async (contract: string, method: string, args: string | undefined, options: CallOptions) => {
      finish(await (await import('../call.js')).call(contract, method, args, options));
    });
}
