export type { ChainAction } from './actions.js';
export { deterministicAccountId } from './addresses.js';
export { Chain, NEAR, TGAS, type Snapshot } from './chain.js';
export type { TransactionError } from './errors.js';
export type { ActionInput } from './inputs.js';
export type { CallOptions, ChainOptions, SendOptions, TransactionInput, ViewOptions } from './options.js';
export type { AccessKey, Account } from './records.js';
export type { ReceiptResult, TransactionResult } from './results.js';
