// Checks a transaction, charges its signer and turns it into a receipt, by nearcore's `verifier.rs`.
import { U128_MAX } from '../../logic/checks.js';
import { totalDeposit } from '../actions.js';
import { invalidTransaction, reject, rejectingAs, rejectionOf, type TransactionError } from '../errors.js';
import { deriveId } from '../ids.js';
import { keyBytes, keySchemes, KeyTag, storedKey } from '../keys.js';
import type { Network } from '../network.js';
import { actionReceipt, type ActionReceipt, type KeyUse, type Transaction } from '../receipts.js';
import type { AccessKey, Account } from '../records.js';
import { Table } from '../state.js';
import { readUniversalState } from '../wire/state-inits.js';
import { checkSigned, type SignedTransaction } from '../wire/transactions.js';
import { checkPermission, nonceBound, nonceOf, withFunds, withNonce } from './access-keys.js';
import type { BlockContext } from './context.js';
import { prepaidGas, receiptFees, sendFees, signatureFees } from './fees.js';
import { storageShortfall } from './storage-stake.js';
import { checkActions, checkSize } from './validation.js';

export interface TransactionOutcome {
  readonly transaction: Transaction;
  readonly height: number;
  /** A transaction that is refused changes nothing, and has no receipt. */
  readonly error: TransactionError | undefined;
  readonly receipt: ActionReceipt | undefined;
  readonly burntGas: bigint;
  readonly burntTokens: bigint;
}

/** What contracts are told of a signer who used no key: the engine's default, 32 ones. */
const NO_KEY = 'ed25519:4vJ9JU1bJJE96FWSJKvHsmmFADCg4gpZQff4P3bkLKi';

const KEY_ERROR = 'InvalidAccessKeyError';

/** In yoctoNEAR. */
interface Cost {
  readonly gas: bigint;
  readonly deposit: bigint;
}

export function convertTransaction(
  block: BlockContext,
  transaction: Transaction | SignedTransaction,
): TransactionOutcome {
  const { network, header } = block;
  const { schedule } = network;
  const { signer, receiver, actions, key } = transaction;
  try {
    rejectingAs('ActionsValidation', () => checkActions(actions, receiver, network));
    if ('signature' in transaction) checkSigned(transaction, network);
    else
      checkSize(
        'TransactionSizeExceeded',
        actions,
        envelopeSize(transaction, network),
        schedule.limits.max_transaction_size,
      );

    const toSelf = signer === receiver;
    const burntGas =
      receiptFees(toSelf, schedule).send +
      sendFees(actions, receiver, toSelf, schedule) +
      signatureFees(key?.publicKey, actions, schedule);
    const burntTokens = burntGas * network.gasPrice;
    const floor = schedule.economics.min_gas_purchase_price;
    const gasPrice = network.gasPrice > floor ? network.gasPrice : floor;
    const cost = {
      gas: burntTokens + prepaidGas(actions, receiver, schedule) * gasPrice,
      deposit: totalDeposit(actions),
    };
    if (cost.gas + cost.deposit > U128_MAX) reject('CostOverflow');
    charge(block, transaction, cost);

    const receipt = actionReceipt(signer, receiver, actions, { signer, signerKey: key?.publicKey ?? NO_KEY, gasPrice });
    receipt.id = deriveId(transaction.hash, header.height, 0);
    return { transaction, height: header.height, error: undefined, receipt, burntGas, burntTokens };
  } catch (thrown) {
    const error = invalidTransaction(rejectionOf(thrown));
    return { transaction, height: header.height, error, receipt: undefined, burntGas: 0n, burntTokens: 0n };
  }
}

/** The Borsh that a transaction would have besides its actions, had it been signed. */
function envelopeSize({ signer, receiver, key }: Transaction, { features }: Network): number {
  const { keyLength, signatureLength } = keySchemes[key === undefined ? KeyTag.Ed25519 : keyBytes(key.publicKey)[0]!]!;
  const fixed = 4 + 1 + 8 + 4 + 32;
  // The second version adds its tag, the nonce's tag, the index and a mode.
  const indexed = key?.nonceIndex === undefined ? 0 : 1 + 1 + 2 + 1;
  const signature = features.signatureCountsInSize ? 1 + signatureLength : 0;
  return fixed + signer.length + keyLength + receiver.length + indexed + signature;
}

/** Writes nothing until every check has passed. */
function charge(block: BlockContext, transaction: Transaction, cost: Cost): void {
  const { state } = block;
  const { signer, key: use } = transaction;
  const account = state.account(signer) ?? reject('SignerDoesNotExist', { signer_id: signer });
  if (use === undefined) return state.set(Table.Accounts, signer, pay(block, signer, account, cost));

  if (account.bootstrapNonce !== undefined && isBootstrap(transaction, use)) {
    // Always strict: a higher nonce could be used again once the keys are in place.
    const bootstrapNonce = checkNonce(block, { ...use, isStrict: true }, account.bootstrapNonce);
    return state.set(Table.Accounts, signer, { ...pay(block, signer, account, cost), bootstrapNonce });
  }

  const key = state.accessKey(signer, use.publicKey);
  const { nonceIndex } = use;
  if (key === undefined || (nonceIndex !== undefined && key.gasKey === undefined))
    return reject(KEY_ERROR, { AccessKeyNotFound: { account_id: signer, public_key: use.publicKey } });
  if (key.gasKey !== undefined && (nonceIndex ?? Infinity) >= key.gasKey.nonces.length)
    reject('InvalidNonceIndex', { tx_nonce_index: nonceIndex ?? null, num_nonces: key.gasKey.nonces.length });
  const nonce = checkNonce(block, use, nonceOf(key, nonceIndex));

  const paid = (key.gasKey === undefined ? payWithKey : payWithGasKey)(block, transaction, account, key, cost);
  const spent = key.gasKey === undefined ? cost.gas + cost.deposit : cost.gas;
  state.setAccessKey(signer, use.publicKey, withFunds(withNonce(key, nonceIndex, nonce), -spent));
  state.set(Table.Accounts, signer, paid);
}

/** A universal account may send its own state init, signed by one of the keys in it. */
function isBootstrap({ signer, receiver, actions }: Transaction, { publicKey, nonceIndex }: KeyUse): boolean {
  const keys = actions.flatMap((action) =>
    action.kind === 'UniversalStateInit' ? readUniversalState(action.stateInit)!.keys : [],
  );
  return signer === receiver && nonceIndex === undefined && keys.includes(storedKey(publicKey));
}

function checkNonce({ header }: BlockContext, { nonce, isStrict }: KeyUse, last: bigint): bigint {
  if (nonce === undefined) return last + 1n;
  if (nonce <= last || (isStrict && nonce !== last + 1n)) reject('InvalidNonce', { tx_nonce: nonce, ak_nonce: last });
  const bound = nonceBound(header.height);
  if (nonce >= bound) reject('NonceTooLarge', { tx_nonce: nonce, upper_bound: bound });
  return nonce;
}

function pay(
  { network }: BlockContext,
  signer: string,
  account: Account,
  cost: Cost,
  checkAllowance?: (total: bigint) => void,
): Account {
  const total = cost.gas + cost.deposit;
  if (total > account.balance) reject('NotEnoughBalance', shortOf(signer, account.balance, total));
  checkAllowance?.(total);
  const paid = { ...account, balance: account.balance - total };
  const lacking = storageShortfall(paid, network.schedule);
  if (lacking > 0n) reject('LackBalanceForState', { signer_id: signer, amount: String(lacking) });
  return paid;
}

function payWithKey(
  block: BlockContext,
  transaction: Transaction,
  account: Account,
  key: AccessKey,
  cost: Cost,
): Account {
  const { signer } = transaction;
  const allowance = key.permission?.allowance;
  const paid = pay(block, signer, account, cost, (total) => {
    if (allowance === undefined || total <= allowance) return;
    const amounts = { allowance: String(allowance), cost: String(total) };
    reject(KEY_ERROR, {
      NotEnoughAllowance: { account_id: signer, public_key: transaction.key!.publicKey, ...amounts },
    });
  });
  checkKeyMay(key, transaction);
  return paid;
}

/** The key pays for gas, and the account only for deposits. */
function payWithGasKey(
  { network }: BlockContext,
  transaction: Transaction,
  account: Account,
  key: AccessKey,
  cost: Cost,
): Account {
  const { signer } = transaction;
  const { balance } = key.gasKey!;
  if (cost.gas > balance) reject('NotEnoughGasKeyBalance', shortOf(signer, balance, cost.gas));
  checkKeyMay(key, transaction);
  if (cost.deposit > account.balance)
    reject('NotEnoughBalanceForDeposit', {
      ...shortOf(signer, account.balance, cost.deposit),
      reason: 'NotEnoughBalance',
    });
  const paid = { ...account, balance: account.balance - cost.deposit };
  const lacking = storageShortfall(paid, network.schedule);
  if (lacking > 0n)
    reject('NotEnoughBalanceForDeposit', { ...shortOf(signer, paid.balance, lacking), reason: 'LackBalanceForState' });
  return paid;
}

function checkKeyMay({ permission }: AccessKey, { receiver, actions }: Transaction): void {
  if (permission !== undefined) rejectingAs(KEY_ERROR, () => checkPermission(permission, receiver, actions));
}

function shortOf(signer: string, balance: bigint, cost: bigint): Record<string, string> {
  return { signer_id: signer, balance: String(balance), cost: String(cost) };
}
