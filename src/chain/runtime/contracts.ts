// The actions that give an account code, or a first state.
import type { GlobalContractId } from '../../logic/receipts.js';
import { ContractCode } from '../../vm/contract-code.js';
import { contractIdJson, contractIdLength, type ActionOf, type StorageEntry } from '../actions.js';
import { reject } from '../errors.js';
import { depositRefund, SYSTEM } from '../receipts.js';
import type { Account } from '../records.js';
import { Table, type State } from '../state.js';
import { readUniversalState } from '../wire/state-inits.js';
import { addKey, newKey } from './access-keys.js';
import { newAccount } from './accounts.js';
import type { Execution } from './context.js';
import { contractUsage, entryUsage, resized, storageShortfall } from './storage-stake.js';

/** In yoctoNEAR, and burnt. A node's runtime config does not show it, so a schedule does not hold it. */
const GLOBAL_CODE_BYTE_PRICE = 10n ** 20n;

const hashed = new WeakMap<Uint8Array, ContractCode>();

/** For bytes that never change, as those of the state do not. */
export function contractCodeOf(bytes: Uint8Array): ContractCode {
  let code = hashed.get(bytes);
  if (code === undefined) {
    code = new ContractCode(bytes);
    hashed.set(bytes, code).set(code.bytes, code);
  }
  return code;
}

export function withCode(state: State, id: string, account: Account, { bytes, hash }: ContractCode): Account {
  const change = bytes.length - contractUsage(state, id, account);
  state.set(Table.Code, id, bytes);
  return resized({ ...account, contract: { kind: 'local', codeHash: hash } }, change);
}

export function deployGlobalContract(run: Execution, { code, mode }: ActionOf<'DeployGlobalContract'>): void {
  const price = BigInt(code.length) * GLOBAL_CODE_BYTE_PRICE;
  if (price > run.existing.balance) reject('LackBalanceForState', { account_id: run.id, amount: String(price) });
  run.credit(-price);
  run.burntTokens += price;
  const contract = mode === 'CodeHash' ? { codeHash: contractCodeOf(code).hash } : { account: run.id };
  run.sent.push({ kind: 'globalContract', id: '', predecessor: run.id, receiver: SYSTEM, contract, code });
}

export function useGlobalContract(run: Execution, id: GlobalContractId): void {
  const { state, existing: account } = run;
  if (state.globalCode(id) === undefined) reject('GlobalContractDoesNotExist', { identifier: contractIdJson(id) });
  const change = contractIdLength(id) - contractUsage(state, run.id, account);
  state.set(Table.Code, run.id, undefined);
  const contract =
    'account' in id ? ({ kind: 'globalByAccount', ...id } as const) : ({ kind: 'global', ...id } as const);
  run.account = resized({ ...account, contract }, change);
}

// Neither state init changes the actor: the receipt's later actions must not be able to take the account over.

export function initDeterministicAccount(run: Execution, action: ActionOf<'DeterministicStateInit'>): void {
  run.account ??= newAccount(run.network.schedule);
  if (run.account.contract.kind === 'none') install(run, action.contract, action.data);
  settleDeposit(run, action.deposit, storageShortfall(run.existing, run.network.schedule));
}

export function initUniversalAccount(run: Execution, { stateInit, deposit }: ActionOf<'UniversalStateInit'>): void {
  if (run.account !== undefined && run.account.bootstrapNonce === undefined) return settleDeposit(run, deposit, 0n);
  const { contract, data, keys } = readUniversalState(stateInit) ?? reject('MalformedUniversalStateInit');
  const [used, first] = [run.account?.bootstrapNonce ?? 0n, newKey(run.block.header.height)];
  run.account = newAccount(run.network.schedule, run.account?.balance);
  install(run, contract, data);
  // The keys must not be able to send the account's own first transaction again.
  for (const key of keys) addKey(run, key, used > first.nonce ? { ...first, nonce: used } : first);
  settleDeposit(run, deposit, storageShortfall(run.existing, run.network.schedule));
}

function install(run: Execution, contract: GlobalContractId | undefined, data: readonly StorageEntry[]): void {
  if (contract !== undefined) useGlobalContract(run, contract);
  for (const [key, value] of data) {
    run.state.storageSet(run.id, key, value);
    run.account = resized(run.existing, entryUsage(key, value, run.network.schedule));
  }
}

/** The account keeps what its storage needs, and the rest goes back. */
function settleDeposit(run: Execution, deposit: bigint, needed: bigint): void {
  if (needed > deposit) reject('LackBalanceForState', { account_id: run.id, amount: String(needed) });
  run.credit(needed);
  const { refundTo, predecessor } = run.receipt;
  if (deposit > needed) run.sent.push(depositRefund(refundTo ?? predecessor, deposit - needed));
}
