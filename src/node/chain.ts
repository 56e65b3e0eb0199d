import './crypto/install.js';

export * from '../chain/index.js';
export { forkChain } from './fork-chain.js';
export { ForkError } from './fork/error.js';
export type { ForkOptions } from './fork/options.js';
