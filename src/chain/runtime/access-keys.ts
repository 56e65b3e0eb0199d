import { U128_MAX } from '../../logic/checks.js';
import type { ActionOf, AddKey, ChainAction, Permission } from '../actions.js';
import { reject } from '../errors.js';
import type { KeyText } from '../keys.js';
import type { AccessKey } from '../records.js';
import { checkBalance, type Execution } from './context.js';
import { keyUsage, resized } from './storage-stake.js';

const NONCES_PER_BLOCK = 1_000_000n;

/** Deleting a gas key burns its balance, so one that holds more than this must be emptied first. */
export const MAX_BURNT_KEY_BALANCE = 10n ** 24n;

/** Above every nonce that an earlier key of the same name could have used. */
export function firstNonce(height: number): bigint {
  return nonceBound(Math.max(0, height - 1));
}

export function nonceBound(height: number): bigint {
  return BigInt(height) * NONCES_PER_BLOCK;
}

export function newKey(
  height: number,
  { permission, gasKey }: Partial<Pick<AddKey, 'permission' | 'gasKey'>> = {},
): AccessKey {
  const nonce = firstNonce(height);
  if (gasKey === undefined) return { nonce, permission, gasKey };
  const nonces = Array.from({ length: gasKey.nonceCount }, () => nonce);
  return { nonce: 0n, permission, gasKey: { balance: gasKey.balance, nonces } };
}

/** An index must be one of a gas key's. */
export function nonceOf({ nonce, gasKey }: AccessKey, index: number | undefined): bigint {
  return index === undefined ? nonce : gasKey!.nonces[index]!;
}

export function withNonce(key: AccessKey, index: number | undefined, nonce: bigint): AccessKey {
  if (index === undefined) return { ...key, nonce };
  return { ...key, gasKey: { ...key.gasKey!, nonces: key.gasKey!.nonces.with(index, nonce) } };
}

/** Changes a gas key's balance, or else any allowance. */
export function withFunds(key: AccessKey, change: bigint): AccessKey {
  const { gasKey, permission } = key;
  if (gasKey !== undefined)
    return { ...key, gasKey: { ...gasKey, balance: checkBalance(gasKey.balance + change, 'a gas key') } };
  if (permission?.allowance === undefined) return key;
  const allowance = permission.allowance + change;
  return { ...key, permission: { ...permission, allowance: allowance > U128_MAX ? U128_MAX : allowance } };
}

/** Rejects with an `InvalidAccessKeyError`. */
export function checkPermission(
  { receiver: allowed, methods }: Permission,
  receiver: string,
  actions: readonly ChainAction[],
  checksDepositFirst = true,
): void {
  const [call] = actions;
  if (actions.length !== 1 || call?.kind !== 'FunctionCall') return reject('RequiresFullAccess');
  if (call.deposit > 0n && checksDepositFirst) reject('DepositWithFunctionCall');
  if (receiver !== allowed) reject('ReceiverMismatch', { tx_receiver: receiver, ak_receiver: allowed });
  if (methods.length > 0 && !methods.includes(call.method)) reject('MethodNameMismatch', { method_name: call.method });
  if (call.deposit > 0n) reject('DepositWithFunctionCall');
}

export function addKey(run: Execution, publicKey: KeyText, key = newKey(run.block.header.height)): void {
  const { state, id } = run;
  if (state.accessKey(id, publicKey)) reject('AddKeyAlreadyExists', { account_id: id, public_key: publicKey });
  state.setAccessKey(id, publicKey, key);
  run.account = resized(run.existing, keyUsage(publicKey, key, run.network.schedule));
}

export function deleteKey(run: Execution, { publicKey }: ActionOf<'DeleteKey'>): void {
  const { state, id } = run;
  const named = { account_id: id, public_key: publicKey };
  const key = state.accessKey(id, publicKey) ?? reject('DeleteKeyDoesNotExist', named);
  const balance = key.gasKey?.balance ?? 0n;
  if (balance > MAX_BURNT_KEY_BALANCE) reject('GasKeyBalanceTooHigh', { ...named, balance: String(balance) });
  run.burntTokens += balance;
  state.setAccessKey(id, publicKey, undefined);
  run.account = resized(run.existing, -keyUsage(publicKey, key, run.network.schedule));
}

/** A negative amount is taken from the key. */
export function fundGasKey({ state, id }: Execution, publicKey: KeyText, amount: bigint): void {
  const named = { account_id: id, public_key: publicKey };
  const key = state.accessKey(id, publicKey);
  if (key?.gasKey === undefined) return reject('GasKeyDoesNotExist', named);
  const { balance } = key.gasKey;
  if (balance + amount < 0n)
    reject('InsufficientGasKeyBalance', { ...named, balance: String(balance), required: String(-amount) });
  state.setAccessKey(id, publicKey, withFunds(key, amount));
}
