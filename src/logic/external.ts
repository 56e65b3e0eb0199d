import type { Awaitable } from '../support/awaitable.js';
import type { Action, Receipt } from './receipts.js';

export interface TrieNodeCounts {
  /** Charged as `touching_trie_node`. */
  readonly touched: number;
  /** Charged as `read_cached_trie_node`. */
  readonly cached: number;
}

/**
 * The world outside one contract call. Only the three storage methods are required.
 *
 * Every method answers at once; `AsyncExternal` may wait. Bytes are shared, not copied: an External may keep those that
 * it is handed, and neither side changes them afterwards. A thrown `HostError` fails the contract; any other exception
 * reaches the caller.
 */
export interface External {
  storageGet(key: Uint8Array): Uint8Array | undefined;
  /** Returns the value that was replaced. */
  storageSet(key: Uint8Array, value: Uint8Array): Uint8Array | undefined;
  /** Returns the value that was removed. */
  storageRemove(key: Uint8Array): Uint8Array | undefined;
  /** Default: asks `storageGet`. */
  storageHas?(key: Uint8Array): boolean;

  /** The trie nodes that the latest storage operation visited, asked after each one. Default: none. */
  trieNodesVisited?(): TrieNodeCounts;
  /** The bytes of storage proof recorded for the current receipt, asked after each storage operation. Default: 0. */
  recordedStorageSize?(): number;

  /** Default: 0, as for an account that is not a validator. */
  validatorStake?(account: string): bigint | undefined;
  /** Default: 0. */
  validatorTotalStake?(): bigint;
  /** Default: "test". */
  chainId?(): string;

  /**
   * Opens a yield and returns its 32-byte data id, or undefined if `yieldId` names one that is still pending.
   * Give all three yield methods or none. Default: ids count up from each call's start, and last until its end.
   */
  createYield?(account: string, yieldId: Uint8Array | undefined): Uint8Array | undefined;
  /** The data id of the pending yield that the contract named `yieldId`. */
  findYield?(account: string, yieldId: Uint8Array): Uint8Array | undefined;
  /** Returns whether `dataId` belongs to a pending yield of this account. */
  resumeYield?(account: string, dataId: Uint8Array, data: Uint8Array): boolean;

  /** Judges the Borsh bytes of a universal state init. Default: "valid". */
  checkStateInit?(stateInit: Uint8Array): 'valid' | 'malformed' | 'nonCanonical';
  /** What a universal state init holds, for its fees. `strict` asks for canonical Borsh only. Default: nothing. */
  countStateInit?(stateInit: Uint8Array, strict: boolean): { readonly entries: number; readonly keys: number };

  /** Called by the engine before a contract runs. Calls may nest. */
  beginCall?(): void;
  /**
   * Ends the innermost call. After a failure, a view or an exception, `succeeded` is false: undo the call's writes.
   * Default: the engine undoes them itself, through `storageSet` and `storageRemove`.
   */
  endCall?(succeeded: boolean): void;

  /** Told of each new receipt. May return the number by which errors name it. Default: its position. */
  onReceipt?(receipt: Receipt, position: number): number | void;
  /** Told of each new action. May return the number by which the contract knows it. Default: its place in the receipt. */
  onAction?(action: Action, receiptPosition: number): number | void;
  onRefundTo?(account: string, receiptPosition: number): void;
}

type MayWait = `storage${string}` | `validator${string}` | `${string}Yield` | `${string}Call`;

type Waiting<Method> = Method extends (...args: infer Args) => infer Result
  ? (...args: Args) => Awaitable<Result>
  : Method;

/** For `Engine.runAsync`: storage, validators, yields, `beginCall` and `endCall` may answer with a promise. */
export type AsyncExternal = {
  [Name in keyof External]: Name extends MayWait ? Waiting<External[Name]> : External[Name];
};
