// A state as nearcore's `StateRecord`s, which apply-records.ts reads back. A bigint stands for a JSON integer.
import { base58 } from '@scure/base';
import type { AccessKey, Account } from '../chain/records.js';
import { Table, type State } from '../chain/state.js';

const NO_CODE = new Uint8Array(32);

const base64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');

export function* dumpRecords(state: State): Generator<object> {
  for (const [account_id, account] of state.list(Table.Accounts)) {
    yield { Account: { account_id, account: accountJson(account) } };
    const code = account.contract.kind === 'local' ? state.code(account_id, account) : undefined;
    if (code !== undefined) yield { Contract: { account_id, code: base64(code) } };
    for (const [public_key, key] of state.accessKeys(account_id)) {
      yield { AccessKey: { account_id, public_key, access_key: { nonce: key.nonce, permission: accessJson(key) } } };
      for (const [index, nonce] of key.gasKey?.nonces.entries() ?? [])
        yield { GasKeyNonce: { account_id, public_key, index, nonce } };
    }
    for (const [key, value] of state.storage(account_id))
      yield { Data: { account_id, data_key: base64(key), value: base64(value) } };
  }
  for (const [name, code] of state.list(Table.GlobalCode))
    yield { GlobalContract: { account_id: name.startsWith('#') ? undefined : name, code: base64(code) } };
}

function accountJson({ balance, lockedBalance, storageUsage, contract, bootstrapNonce }: Account): object {
  return {
    amount: String(balance),
    locked: String(lockedBalance),
    code_hash: base58.encode(contract.kind === 'local' ? contract.codeHash : NO_CODE),
    storage_usage: storageUsage,
    version: contract.kind.startsWith('global') ? 'V2' : 'V1',
    ...(bootstrapNonce !== undefined && { state: 'uninitialized', bootstrap_nonce: bootstrapNonce }),
    ...(contract.kind === 'global' && { global_contract_hash: base58.encode(contract.codeHash) }),
    ...(contract.kind === 'globalByAccount' && { global_contract_account_id: contract.account }),
  };
}

function accessJson({ permission, gasKey }: AccessKey): unknown {
  const calls = permission && {
    allowance: permission.allowance?.toString() ?? null,
    receiver_id: permission.receiver,
    method_names: permission.methods,
  };
  if (gasKey === undefined) return calls ? { FunctionCall: calls } : 'FullAccess';
  const info = { balance: String(gasKey.balance), num_nonces: gasKey.nonces.length };
  return calls ? { GasKeyFunctionCall: [info, calls] } : { GasKeyFullAccess: info };
}
