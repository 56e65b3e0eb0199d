// Changes to the state that no transaction makes. They cost nothing, and keep storage usage and total supply true.
import type { ContractCode } from '../vm/contract-code.js';
import type { KeyText } from './keys.js';
import type { Network } from './network.js';
import type { AccessKey, Account } from './records.js';
import { withCode } from './runtime/contracts.js';
import { entryUsage, keyUsage, resized } from './runtime/storage-stake.js';
import { Table, type State } from './state.js';

export function existingAccount(state: State, id: string): Account {
  const account = state.account(id);
  if (account === undefined) throw new RangeError(`The account ${id} does not exist`);
  return account;
}

/** Takes the account's storage usage as given. */
export function putAccount(state: State, id: string, account: Account): void {
  const tokens = (held: Account | undefined): bigint => (held ? held.balance + held.lockedBalance : 0n);
  mint(state, tokens(account) - tokens(state.account(id)));
  state.set(Table.Accounts, id, account);
}

export function putCode(state: State, id: string, code: ContractCode): void {
  state.set(Table.Accounts, id, withCode(state, id, existingAccount(state, id), code));
}

export function putStorage(
  { schedule }: Network,
  state: State,
  id: string,
  key: Uint8Array,
  value: Uint8Array | undefined,
): void {
  const change = entryUsage(key, value, schedule) - entryUsage(key, state.storageGet(id, key), schedule);
  state.set(Table.Accounts, id, resized(existingAccount(state, id), change));
  state.storageSet(id, key, value);
}

export function putAccessKey(
  { schedule }: Network,
  state: State,
  id: string,
  publicKey: KeyText,
  key: AccessKey | undefined,
): void {
  const previous = state.accessKey(id, publicKey);
  const change = keyUsage(publicKey, key, schedule) - keyUsage(publicKey, previous, schedule);
  state.set(Table.Accounts, id, resized(existingAccount(state, id), change));
  mint(state, (key?.gasKey?.balance ?? 0n) - (previous?.gasKey?.balance ?? 0n));
  state.setAccessKey(id, publicKey, key);
}

export function mint(state: State, amount: bigint): void {
  state.head = { ...state.head, totalSupply: state.head.totalSupply + amount };
}
