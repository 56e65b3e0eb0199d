// Accounts, keys and bytes as near-primitives' views.rs writes them. An amount of tokens is a string.
import { base58 } from '@scure/base';
import type { Permission } from '../../chain/actions.js';
import type { AccessKey, Account } from '../../chain/records.js';
import { NO_HASH } from './epochs.js';

export function toBase64(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64');
}

export function accountView({ balance, lockedBalance, storageUsage, contract, bootstrapNonce }: Account): object {
  return {
    amount: String(balance),
    locked: String(lockedBalance),
    code_hash: contract.kind === 'local' ? base58.encode(contract.codeHash) : NO_HASH,
    storage_usage: storageUsage,
    storage_paid_at: 0,
    ...(contract.kind === 'global' && { global_contract_hash: base58.encode(contract.codeHash) }),
    ...(contract.kind === 'globalByAccount' && { global_contract_account_id: contract.account }),
    ...(bootstrapNonce !== undefined && { state: 'uninitialized', bootstrap_nonce: bootstrapNonce }),
  };
}

export function accessKeyView({ nonce, permission, gasKey }: AccessKey): object {
  const gas = gasKey && gasKeyInfo(gasKey.balance, gasKey.nonces.length);
  return { nonce, permission: permissionView(permission, gas) };
}

export function gasKeyInfo(balance: bigint, nonceCount: number): object {
  return { balance: String(balance), num_nonces: nonceCount };
}

export function permissionView(permission: Permission | undefined, gas: object | undefined): object | string {
  if (permission === undefined) return gas === undefined ? 'FullAccess' : { GasKeyFullAccess: gas };
  const calls = allowedCalls(permission);
  return gas === undefined ? { FunctionCall: calls } : { GasKeyFunctionCall: { ...gas, ...calls } };
}

export function allowedCalls({ allowance, receiver, methods }: Permission): object {
  return {
    allowance: allowance === undefined ? null : String(allowance),
    receiver_id: receiver,
    method_names: methods,
  };
}
