// What a chain's state is made of. Every record is plain data and never changes: a new one takes its place.
import type { AccountContract } from '../logic/context.js';
import type { GlobalContractId } from '../logic/receipts.js';
import type { Permission, StorageEntry } from './actions.js';
import type { Id } from './ids.js';
import type { KeyText } from './keys.js';
import type { ActionReceipt, ChainReceipt } from './receipts.js';

export interface Account {
  /** In yoctoNEAR, without what is staked. */
  readonly balance: bigint;
  readonly lockedBalance: bigint;
  /** In bytes. */
  readonly storageUsage: number;
  readonly contract: AccountContract;
  /** Set on a universal account that has tokens but not yet its first state: the nonce of its own transactions. */
  readonly bootstrapNonce: bigint | undefined;
}

export interface AccessKey {
  readonly nonce: bigint;
  /** Undefined for full access. */
  readonly permission: Permission | undefined;
  /** Set on a key that pays for gas itself. It uses these nonces, and not `nonce`. */
  readonly gasKey: { readonly balance: bigint; readonly nonces: readonly bigint[] } | undefined;
}

export interface Yield {
  /** Undefined until the receipt that made it has succeeded. */
  readonly receipt: ActionReceipt | undefined;
  readonly yieldId: Id | undefined;
  /** A resume is on its way, and a timeout must not overtake it. */
  readonly isResumed: boolean;
}

/** Something that the chain does by itself at a later height. */
export type Task =
  | { readonly kind: 'timeout'; readonly account: string; readonly dataId: Id }
  | { readonly kind: 'unstake'; readonly account: string };

/** An account's latest stakes, each with the height from which it no longer counts. The last counts for ever. */
export type Stakes = readonly { readonly stake: bigint; readonly until: number | undefined }[];

export interface Head {
  readonly height: number;
  /** In nanoseconds since 1970. */
  readonly timestamp: bigint;
  readonly epochHeight: number;
  readonly hash: Id;
  readonly totalSupply: bigint;
  /** The receipts for the next block. */
  readonly inbox: readonly ChainReceipt[];
}

/** The network that a chain was forked from, at a fixed block. It is asked only about what the chain has not written. */
export interface Origin {
  account(account: string): Account | undefined;
  /** The code of an account whose contract is local. */
  code(account: string): Uint8Array | undefined;
  globalCode(contract: GlobalContractId): Uint8Array | undefined;
  accessKey(account: string, publicKey: KeyText): AccessKey | undefined;
  /** Each under its `storedKey`. */
  accessKeys(account: string): readonly (readonly [KeyText, AccessKey])[];
  storageGet(account: string, key: Uint8Array): Uint8Array | undefined;
  storage(account: string, prefix: Uint8Array): readonly StorageEntry[];
}
