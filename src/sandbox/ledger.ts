// All that the RPC needs of a node. The records are plain data, since the node stores them.
import type { TransactionError } from '../chain/errors.js';
import type { Id } from '../chain/ids.js';
import type { KeyText } from '../chain/keys.js';
import type { Network } from '../chain/network.js';
import type { ActionReceipt, ChainReceipt } from '../chain/receipts.js';
import type { State } from '../chain/state.js';
import type { SignedTransaction } from '../chain/wire/transactions.js';
import type { Profile } from '../costs/profile.js';
import type { AccountContract } from '../logic/context.js';

export interface BlockRecord {
  readonly height: number;
  readonly hash: Id;
  /** Undefined for genesis. */
  readonly previous: { readonly height: number; readonly hash: Id } | undefined;
  /** In nanoseconds since 1970. */
  readonly timestamp: bigint;
  readonly epochHeight: number;
  readonly totalSupply: bigint;
  readonly transactions: readonly TransactionRecord[];
  /** The receipts that ran in it, in order. */
  readonly outcomes: readonly OutcomeRecord[];
}

/** One that was accepted. */
export interface TransactionRecord {
  readonly transaction: SignedTransaction;
  readonly receipt: ActionReceipt;
  readonly burntGas: bigint;
  readonly burntTokens: bigint;
}

export interface OutcomeRecord {
  readonly receiptId: Id;
  readonly executor: string;
  readonly result: { readonly value: Uint8Array } | { readonly receiptId: Id } | { readonly error: TransactionError };
  readonly logs: readonly string[];
  readonly burntGas: bigint;
  readonly burntTokens: bigint;
  /** Of all its function calls together. */
  readonly profile: Profile;
  /** The account's contract as each action that ran found it. */
  readonly contracts: readonly AccountContract[];
  readonly sent: readonly ChainReceipt[];
}

export interface InBlock<Found> {
  readonly found: Found;
  readonly block: BlockRecord;
}

export interface Ledger {
  readonly network: Network;
  /** genesis.json, without its records. */
  readonly genesisConfig: Readonly<Record<string, unknown>>;
  readonly validator: { readonly account: string; readonly publicKey: KeyText };
  readonly genesis: BlockRecord;
  readonly latest: BlockRecord;

  blockAt(height: number): BlockRecord | undefined;
  blockWith(hash: Id): BlockRecord | undefined;
  /** The state after a block, which must not be changed. Undefined if it is no longer kept. */
  stateAfter(block: BlockRecord): State | undefined;
  transaction(hash: Id): InBlock<TransactionRecord> | undefined;
  /** With the block in which it was sent. */
  receipt(id: Id): InBlock<ChainReceipt> | undefined;
  /** Undefined until the receipt has run. */
  outcome(receiptId: Id): InBlock<OutcomeRecord> | undefined;

  /**
   * Runs a transaction and all its receipts but yields, and returns once that is stored. Returns why, if it is refused,
   * which covers its signature and its block hash too. One that has been accepted before is not run again.
   */
  submit(transaction: SignedTransaction): TransactionError | undefined;
  /** Applies state records, in nearcore's JSON, in a new block. Throws an `InputError` for a bad one, and applies none. */
  patch(records: unknown): void;
  fastForward(blocks: number): void;
  /** Resolves after the next block, which comes even if nothing is sent. */
  nextBlock(): Promise<void>;
}
