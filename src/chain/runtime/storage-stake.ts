// What an account's records count for, and the tokens that must stand behind them.
import type { Schedule } from '../../costs/schedule.js';
import { GAS_KEY_INFO_SIZE, NONCE_INDEX_SIZE, NONCE_SIZE } from '../../logic/action-fees.js';
import { utf8Length } from '../../logic/text.js';
import { contractIdLength, type Permission } from '../actions.js';
import { storedKeyLength, type KeyText } from '../keys.js';
import type { AccessKey, Account } from '../records.js';
import type { State } from '../state.js';

/** NEP-448: an account this small needs no tokens. */
const FREE_BYTES = 770;

/** The yoctoNEAR that the account lacks for its storage, or 0. */
export function storageShortfall({ balance, lockedBalance, storageUsage }: Account, { economics }: Schedule): bigint {
  if (storageUsage <= FREE_BYTES) return 0n;
  const lacking = BigInt(storageUsage) * economics.storage_amount_per_byte - balance - lockedBalance;
  return lacking > 0n ? lacking : 0n;
}

export function entryUsage(key: Uint8Array, value: Uint8Array | undefined, { storageUsage }: Schedule): number {
  return value === undefined ? 0 : key.length + value.length + storageUsage.num_extra_bytes_record;
}

export function keyUsage(publicKey: KeyText, key: AccessKey | undefined, { storageUsage }: Schedule): number {
  if (key === undefined) return 0;
  const { permission, gasKey } = key;
  const record = storedKeyLength(publicKey) + storageUsage.num_extra_bytes_record + NONCE_SIZE;
  const nonces = gasKey ? GAS_KEY_INFO_SIZE + gasKey.nonces.length * (record + NONCE_INDEX_SIZE) : 0;
  return record + 1 + (permission ? permissionSize(permission) : 0) + nonces;
}

/** In Borsh. */
function permissionSize({ allowance, receiver, methods }: Permission): number {
  const strings = [receiver, ...methods].reduce((sum, text) => sum + 4 + utf8Length(text), 0);
  return (allowance === undefined ? 1 : 17) + 4 + strings;
}

export function contractUsage(state: State, id: string, account: Account): number {
  const { contract } = account;
  if (contract.kind === 'none') return 0;
  return contract.kind === 'local' ? (state.code(id, account)?.length ?? 0) : contractIdLength(contract);
}

/** Patched state can hold more than its account's usage says, so this stops at 0. */
export function resized(account: Account, change: number): Account {
  return { ...account, storageUsage: Math.max(0, account.storageUsage + change) };
}
