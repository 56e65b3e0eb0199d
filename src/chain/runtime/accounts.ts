// The actions that make, pay and delete an account.
import { hexToBytes } from '@noble/hashes/utils.js';
import { base58 } from '@scure/base';
import type { Schedule } from '../../costs/schedule.js';
import { accountType } from '../../logic/account-id.js';
import type { ActionOf } from '../actions.js';
import { reject } from '../errors.js';
import { keyText } from '../keys.js';
import { depositRefund, SYSTEM } from '../receipts.js';
import type { Account } from '../records.js';
import { addKey, firstNonce, MAX_BURNT_KEY_BALANCE, withFunds } from './access-keys.js';
import type { Execution } from './context.js';
import { contractUsage, resized } from './storage-stake.js';

/** In bytes, without the contract. */
const LARGEST_DELETABLE = 10_000;

/** The global contracts that run Ethereum accounts, by chain id. */
const wallets = new Map([
  ['mainnet', '2zodJZK2e4nnv5AqwCRnenNSmkikXhEd7PPY6BmfTmW4'],
  ['mocknet', '2zodJZK2e4nnv5AqwCRnenNSmkikXhEd7PPY6BmfTmW4'],
  ['testnet', '3PpYvRxBfC5BkZxTw8ZFG3D52w1ZRhvDDWirKoxphMDn'],
]);
const LOCAL_WALLET = 'FAq9tQRbwJPTV3PQLn2F7AUD3FW2Fw1V8ZeZuazfeu1v';

export function newAccount({ storageUsage }: Schedule, balance = 0n): Account {
  const contract = { kind: 'none' } as const;
  return {
    balance,
    lockedBalance: 0n,
    storageUsage: storageUsage.num_bytes_account,
    contract,
    bootstrapNonce: undefined,
  };
}

/** Whether a transfer makes the account, and `CreateAccount` may not. */
function isImplicit(id: string, { rules }: Schedule): boolean {
  const type = accountType(id);
  if (type === 'ethImplicit') return rules.eth_implicit_accounts;
  return type === 'universal' ? rules.universal_accounts : type !== 'named';
}

export function createAccount(run: Execution): void {
  const { id, receipt, network } = run;
  const { min_allowed_top_level_account_length: shortest, registrar_account_id } = network.schedule.accountCreation;
  const named = { account_id: id, predecessor_id: receipt.predecessor };
  if (run.account !== undefined) reject('AccountAlreadyExists', { account_id: id });
  if (isImplicit(id, network.schedule)) reject('OnlyImplicitAccountCreationAllowed', { account_id: id });
  if (id.includes('.') || id === SYSTEM) {
    if (id.slice(id.indexOf('.') + 1) !== receipt.predecessor) reject('CreateAccountNotAllowed', named);
  } else if (id.length < shortest && receipt.predecessor !== registrar_account_id) {
    reject('CreateAccountOnlyByRegistrar', { ...named, registrar_account_id });
  }
  run.actor = id;
  run.account = newAccount(network.schedule);
}

export function transfer(run: Execution, { deposit }: ActionOf<'Transfer'>): void {
  const { id, receipt, state } = run;
  if (run.account === undefined) createImplicitAccount(run);
  const isGasRefund = receipt.predecessor === SYSTEM && receipt.signer === id;
  const key = isGasRefund ? state.accessKey(id, receipt.signerKey) : undefined;
  if (key !== undefined) state.setAccessKey(id, receipt.signerKey, withFunds(key, deposit));
  if (key?.gasKey === undefined) run.credit(deposit);
}

/** A transfer must be alone in its receipt, unless the account is universal. A refund has paid no fee for it. */
function createImplicitAccount(run: Execution): void {
  const { id, receipt, network } = run;
  const type = accountType(id);
  const isAllowed = receipt.predecessor !== SYSTEM && (receipt.actions.length === 1 || type === 'universal');
  if (!isAllowed || !isImplicit(id, network.schedule)) reject('AccountDoesNotExist', { account_id: id });
  const account = (run.account = newAccount(network.schedule));
  if (type === 'nearImplicit') addKey(run, keyText(hexToBytes(`00${id}`)));
  if (type === 'universal') run.account = { ...account, bootstrapNonce: firstNonce(run.block.header.height) };
  if (type !== 'ethImplicit') return;
  const codeHash = base58.decode(wallets.get(network.chainId) ?? LOCAL_WALLET);
  run.account = resized({ ...account, contract: { kind: 'global', codeHash } }, codeHash.length);
}

export function deleteAccount(run: Execution, { beneficiary }: ActionOf<'DeleteAccount'>): void {
  const { id, state, existing: account } = run;
  if (account.lockedBalance > 0n) reject('DeleteAccountStaking', { account_id: id });
  const isExempt = account.contract.kind === 'local' || run.network.features.fixDeletedGlobalContractUsage;
  if (account.storageUsage - (isExempt ? contractUsage(state, id, account) : 0) > LARGEST_DELETABLE)
    reject('DeleteAccountWithLargeState', { account_id: id });
  const inKeys = state.accessKeys(id).reduce((sum, [, { gasKey }]) => sum + (gasKey?.balance ?? 0n), 0n);
  if (inKeys > MAX_BURNT_KEY_BALANCE)
    reject('GasKeyBalanceTooHigh', { account_id: id, public_key: null, balance: String(inKeys) });

  if (account.balance > 0n) run.sent.push(depositRefund(beneficiary, account.balance));
  run.burntTokens += inKeys;
  state.deleteAccount(id);
  run.account = undefined;
  run.actor = run.receipt.predecessor;
}
