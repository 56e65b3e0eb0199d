import type { Chain } from '../chain/index.js';
import { Bridge } from './fork/bridge.js';
import { fork } from './fork/fork.js';
import type { ForkOptions } from './fork/options.js';

let bridge: Bridge | undefined;

/**
 * A chain that starts as another network was at one block, and reads from it whatever a call turns out to need.
 * Nothing is ever sent to that network but reads, and each blocks this thread until its answer comes.
 *
 * @throws ForkError if the network cannot be read, as may any method of the chain.
 */
export function forkChain(options: ForkOptions): Chain {
  // This code may be built into a neighbouring folder.
  bridge ??= new Bridge(new URL('../node/fork/worker.js', import.meta.url));
  return fork(options, bridge);
}
