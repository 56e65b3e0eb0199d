// Writes nearcore's `StateRecord`s, from a genesis or a patch, into a state.
import { contractIdLength, type Permission } from '../chain/actions.js';
import { mint, putAccount } from '../chain/edits.js';
import type { Network } from '../chain/network.js';
import type { AccessKey, Account } from '../chain/records.js';
import { contractCodeOf } from '../chain/runtime/contracts.js';
import { entryUsage, keyUsage } from '../chain/runtime/storage-stake.js';
import { Table, type State } from '../chain/state.js';
import type { AccountContract } from '../logic/context.js';
import { LimitError } from '../support/engine-error.js';
import { quote } from '../support/input-error.js';
import { sameBytes } from '../support/same-bytes.js';
import type { ContractCode } from '../vm/contract-code.js';
import type { Field } from './field.js';

const MAX_NONCES = 1024;

/** In the order in which they are applied, so that a record may come before the one it depends on. */
const appliers = new Map<string, (state: State, record: Field) => void>([
  ['Account', applyAccount],
  ['Contract', applyContract],
  ['GlobalContract', applyGlobalContract],
  ['AccessKey', applyAccessKey],
  ['GasKeyNonce', applyGasKeyNonce],
  ['Data', applyData],
]);

/** Takes each account's storage usage as given. An `InputError` leaves the state half changed. */
export function applyRecords(state: State, records: Field): void {
  const variants = records.list().map((record) => {
    const [kind, content] = record.variant();
    if (!appliers.has(kind)) record.refuse(`${quote(kind)} is not supported: use ${[...appliers.keys()].join(', ')}`);
    return { kind, content };
  });
  for (const [kind, apply] of appliers) for (const each of variants) if (each.kind === kind) apply(state, each.content);
}

/** What a node does for its genesis, whatever the records say. */
export function countStorage({ schedule }: Network, state: State): void {
  for (const [id, account] of state.list(Table.Accounts)) {
    const { contract } = account;
    let storageUsage = schedule.storageUsage.num_bytes_account;
    if (contract.kind === 'local') storageUsage += state.code(id, account)?.length ?? 0;
    else if (contract.kind !== 'none') storageUsage += contractIdLength(contract);
    for (const [publicKey, key] of state.accessKeys(id)) storageUsage += keyUsage(publicKey, key, schedule);
    for (const [key, value] of state.storage(id)) storageUsage += entryUsage(key, value, schedule);
    state.set(Table.Accounts, id, { ...account, storageUsage });
  }
}

function applyAccount(state: State, record: Field): void {
  const [id, account] = [record.at('account_id').accountId(), readAccount(record.at('account'))];
  putAccount(state, id, account);
  const { contract } = account;
  if (contract.kind !== 'local') return;
  // A node finds code by its hash, so the account's old code must not answer for a new hash.
  const matches = (code: Uint8Array | undefined): boolean =>
    code !== undefined && sameBytes(contractCodeOf(code).hash, contract.codeHash);
  const own = state.get(Table.Code, id);
  if (!matches(own)) state.set(Table.Code, id, state.list(Table.Code).find(([, code]) => matches(code))?.[1]);
}

function readAccount(account: Field): Account {
  const isUninitialized = account.at('state').value === 'uninitialized';
  return {
    balance: account.at('amount').unsigned(128),
    lockedBalance: account.at('locked').unsigned(128),
    storageUsage: account.at('storage_usage').count(),
    contract: readContract(account),
    bootstrapNonce: isUninitialized ? account.at('bootstrap_nonce').unsigned(64) : undefined,
  };
}

function readContract(account: Field): AccountContract {
  const local = account.at('code_hash').hash();
  const byHash = account.at('global_contract_hash').present?.hash();
  const byAccount = account.at('global_contract_account_id').present?.accountId();
  const contracts: AccountContract[] = [];
  if (local.some((byte) => byte !== 0)) contracts.push({ kind: 'local', codeHash: local });
  if (byHash !== undefined) contracts.push({ kind: 'global', codeHash: byHash });
  if (byAccount !== undefined) contracts.push({ kind: 'globalByAccount', account: byAccount });
  return contracts.length > 1 ? account.refuse('names more than one contract') : (contracts[0] ?? { kind: 'none' });
}

/** A node stops if the account names another hash. Here the code decides. */
function applyContract(state: State, record: Field): void {
  const id = record.at('account_id').accountId();
  const account = state.account(id) ?? record.refuse(`the account ${id} does not exist`);
  const { bytes, hash } = readCode(record.at('code'));
  state.set(Table.Code, id, bytes);
  state.set(Table.Accounts, id, { ...account, contract: { kind: 'local', codeHash: hash } });
}

/** Ours alone: a node's dump leaves global code out, and so cannot be restored. */
function applyGlobalContract(state: State, record: Field): void {
  const account = record.at('account_id').present?.accountId();
  const { bytes, hash } = readCode(record.at('code'));
  state.setGlobalCode(account === undefined ? { codeHash: hash } : { account }, bytes);
}

function readCode(code: Field): ContractCode {
  try {
    return contractCodeOf(code.base64());
  } catch (error) {
    if (error instanceof LimitError) code.refuse(error.message);
    throw error;
  }
}

function applyAccessKey(state: State, record: Field): void {
  const [id, publicKey] = [record.at('account_id').accountId(), record.at('public_key').publicKey()];
  const previous = state.accessKey(id, publicKey)?.gasKey;
  const given = record.at('access_key');
  const key = { nonce: given.at('nonce').unsigned(64), ...readAccess(given.at('permission'), previous?.nonces ?? []) };
  mint(state, (key.gasKey?.balance ?? 0n) - (previous?.balance ?? 0n));
  state.setAccessKey(id, publicKey, key);
}

/** A gas key's nonces have records of their own, so it keeps those that it had. */
function readAccess(access: Field, nonces: readonly bigint[]): Omit<AccessKey, 'nonce'> {
  const readGasKey = (info: Field): AccessKey['gasKey'] => {
    const length = info.at('num_nonces').count();
    if (length > MAX_NONCES) info.at('num_nonces').expected(`at most ${MAX_NONCES}`);
    return { balance: info.at('balance').unsigned(128), nonces: Array.from({ length }, (_, at) => nonces[at] ?? 0n) };
  };
  if (access.value === 'FullAccess') return { permission: undefined, gasKey: undefined };
  const [kind, content] = typeof access.value === 'string' ? ['', access] : access.variant();
  switch (kind) {
    case 'FunctionCall':
      return { permission: readPermission(content), gasKey: undefined };
    case 'GasKeyFullAccess':
      return { permission: undefined, gasKey: readGasKey(content) };
    case 'GasKeyFunctionCall': {
      // A record has a pair, and the answer to a query has one object with the fields of both.
      const [info = content, permission = content] = Array.isArray(content.value) ? content.list() : [];
      return { permission: readPermission(permission), gasKey: readGasKey(info) };
    }
    default:
      return access.expected('"FullAccess", or an object with FunctionCall, GasKeyFullAccess or GasKeyFunctionCall');
  }
}

function readPermission(permission: Field): Permission {
  const methods = permission.at('method_names').list();
  return {
    receiver: permission.at('receiver_id').text(),
    methods: methods.map((method) => method.text()),
    allowance: permission.at('allowance').present?.unsigned(128),
  };
}

function applyGasKeyNonce(state: State, record: Field): void {
  const [id, publicKey] = [record.at('account_id').accountId(), record.at('public_key').publicKey()];
  const key = state.accessKey(id, publicKey);
  if (key?.gasKey === undefined) return record.refuse(`${id} has no such gas key`);
  const { balance, nonces } = key.gasKey;
  const index = record.at('index').count();
  if (index >= nonces.length) record.at('index').expected(`less than ${nonces.length}`);
  const gasKey = { balance, nonces: nonces.with(index, record.at('nonce').unsigned(64)) };
  state.setAccessKey(id, publicKey, { ...key, gasKey });
}

function applyData(state: State, record: Field): void {
  state.storageSet(record.at('account_id').accountId(), record.at('data_key').base64(), record.at('value').base64());
}
