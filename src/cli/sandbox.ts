#!/usr/bin/env node
// gasworks-sandbox: near-sandbox's command line, for the test libraries that start that binary.
import { homedir } from 'node:os';
import { join } from 'node:path';
import '../node/crypto/install.js';
import { parseAccountId, parseProtocolVersion } from '../replay/near-values.js';
import type { DumpOptions } from '../sandbox/home/dump.js';
import type { InitOptions } from '../sandbox/home/init.js';
import { reading } from '../support/input-error.js';
import { execute, newProgram, packageVersion } from './executable.js';
import { addServerOptions, protocolOption } from './grammar/node.js';
import type { ServeOptions } from './sandbox-serve.js';
import { printAside } from './terminal.js';

const program = newProgram('gasworks-sandbox')
  .description('Stands in for near-sandbox. Point NEAR_SANDBOX_BIN_PATH at it, or see `gasworks node`.')
  .version(`gasworks-sandbox ${packageVersion()}`)
  .option('--home <DIR>', "the chain's folder (default: NEAR_HOME, or else .near in your home folder)")
  .option('--unsafe-fast-startup', 'has no effect');

const folder = (): string => program.opts().home ?? (process.env.NEAR_HOME || join(homedir(), '.near'));

program
  .command('init')
  .description('write a genesis, a config and keys')
  .option('--chain-id <ID>', "the chain's name (default: a random one)")
  .option('--account-id <ID>', 'the root account (default: test.near)')
  .option('--test-seed <TEXT>', "derive the root account's key from TEXT")
  .option('--fast', 'use epochs of 60 blocks, not 500, and a shorter block in fast-forwards')
  .addOption(protocolOption())
  .action(async ({ protocol, ...options }: InitOptions & { readonly protocol?: string }) => {
    const { accountId } = options;
    const protocolVersion = protocol ? reading('--protocol', () => parseProtocolVersion(protocol)) : undefined;
    if (accountId) reading('--account-id', () => parseAccountId(accountId));
    (await import('../sandbox/home/init.js')).initHome(folder(), { ...options, protocolVersion });
  });

const run = program
  .command('run')
  .description("serve NEAR's JSON-RPC until stopped")
  .option('--rpc-addr <ADDRESS>', 'an IP address and a port; 0.0.0.0 means loopback (default: from config.json)')
  .option('--network-addr <ADDRESS>', 'has no effect, as there are no peers')
  .option('--boot-nodes <NODES>', 'has no effect');
addServerOptions(run).action(async (options: ServeOptions & { readonly rpcAddr?: string }) => {
  // This is how near-workspaces asks a node to keep out of the tests' output.
  const isQuiet = /\bnear=error\b/.test(process.env.RUST_LOG ?? '');
  const { serve } = await import('./sandbox-serve.js');
  await serve(options, {
    folder,
    address: options.rpcAddr,
    announce: (url) => printAside(isQuiet ? [] : [`gasworks-sandbox: listening on ${url}`]),
  });
});

program
  .command('view-state')
  .alias('view_state')
  .description("read a chain's state, even while it runs")
  .command('dump-state')
  .alias('dump_state')
  .description('write the state as a genesis, to output.json in the home folder')
  .option('--stream', 'write a whole home folder, named output, with the records in records.json')
  .option('--file <PATH>', 'write there instead')
  .action(async (options: DumpOptions) => {
    const [{ readHome }, { dumpState }] = await Promise.all([
      import('../sandbox/home/home.js'),
      import('../sandbox/home/dump.js'),
    ]);
    dumpState(await readHome(folder()), options);
  });

await execute(() => program.parseAsync());
