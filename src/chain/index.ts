export type { ChainAction } from './actions.js';
export { deterministicAccountId } from './addresses.js';
export { Chain, NEAR, TGAS, type Snapshot } from './chain.js';
export type { TransactionError } from './errors.js';
export type { ActionInput, KeyInput } from './inputs.js';
export type {
  AccountSettings,
  BlockSettings,
  CallOptions,
  ChainOptions,
  SendOptions,
  TransactionInput,
  ViewOptions,
  WatchOptions,
} from './options.js';
export type { AccessKey, Account } from './records.js';
export type { ReceiptResult, TransactionResult, TransactionStatus } from './results.js';
export type { CallPattern } from './timeline.js';
