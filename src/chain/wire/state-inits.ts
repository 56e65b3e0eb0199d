// The first state of an account whose id is the hash of that state.
import { bytesToHex } from '@noble/hashes/utils.js';
import { defaultCryptography } from '../../crypto/backend.js';
import { compareBytes } from '../../logic/byte-map.js';
import type { GlobalContractId } from '../../logic/receipts.js';
import { sameBytes } from '../../support/same-bytes.js';
import type { DeterministicStateInit, StorageEntry } from '../actions.js';
import { keyBytes, type KeyText } from '../keys.js';
import { BorshError, decode, list, optional, struct, union } from './borsh.js';
import { globalContractId, storageEntries, storedPublicKey } from './values.js';

type DeterministicState = Pick<DeterministicStateInit, 'contract' | 'data'>;

export const deterministicState = union<DeterministicState>('a state init', () => 0, [
  struct({ contract: globalContractId, data: storageEntries }),
]);

export function deterministicAccountId(state: DeterministicState): string {
  return `0s${bytesToHex(defaultCryptography.keccak256(deterministicState.enc(state)).subarray(12))}`;
}

export interface UniversalState {
  readonly contract: GlobalContractId | undefined;
  readonly data: readonly StorageEntry[];
  /** Each has full access. */
  readonly keys: readonly KeyText[];
}

export const universalState = union<UniversalState>('a state init', () => 0, [
  struct({ contract: optional(globalContractId), data: storageEntries, keys: list(storedPublicKey) }),
]);

/** Undefined if the bytes are malformed. Canonical ones list keys and entries once each, in order. */
export function readUniversalState(bytes: Uint8Array): (UniversalState & { isCanonical: boolean }) | undefined {
  try {
    const given = decode(universalState, bytes);
    const keys = [...new Set(given.keys)].sort((a, b) => compareBytes(keyBytes(a), keyBytes(b)));
    return { ...given, keys, isCanonical: sameBytes(universalState.enc({ ...given, keys }), bytes) };
  } catch (error) {
    if (error instanceof BorshError) return undefined;
    throw error;
  }
}

/** What fees count. With `strict`, bytes that will be refused are charged for as much as they could hold. */
export function countUniversalState(bytes: Uint8Array, strict: boolean): { entries: number; keys: number } {
  const state = readUniversalState(bytes);
  if (strict && !state?.isCanonical) {
    const most = (before: number, each: number): number => Math.ceil(Math.max(0, bytes.length - before) / each);
    return { entries: most(6, 8), keys: most(10, 33) };
  }
  return { entries: state?.data.length ?? 0, keys: state?.keys.length ?? 0 };
}
