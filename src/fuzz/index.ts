export { fuzz, type FuzzReport } from './campaign.js';
export type { FunctionCoverage } from './coverage.js';
export type { Case, Invariant, Trial } from './generator.js';
export type { EngineUnderTest, FuzzOptions, Peer } from './options.js';
export type { Finding } from './runner.js';
