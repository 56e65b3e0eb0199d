import './crypto/install.js';

export * from '../fuzz/index.js';
export { ReplayProgram, type ReplayProgramOptions } from './replay-program.js';
