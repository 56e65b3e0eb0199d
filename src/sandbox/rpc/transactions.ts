/*
 * Sending transactions and asking after them. The ledger runs a transaction's receipts before `submit` returns, so only
 * a yield leaves anything to wait for. That wait is a node's: block by block, for 10 s at most, while other requests go
 * on. One of them may resume the yield, or fast-forward past its timeout.
 */
import * as v from 'valibot';
import type { TransactionError } from '../../chain/errors.js';
import { idText, type Id } from '../../chain/ids.js';
import { hasActions, type ActionReceipt } from '../../chain/receipts.js';
import { BorshError } from '../../chain/wire/borsh.js';
import { decodeTransaction, type SignedTransaction } from '../../chain/wire/transactions.js';
import { isJsonObject } from '../../support/json.js';
import type { InBlock, Ledger, OutcomeRecord, TransactionRecord } from '../ledger.js';
import { handlerError, parseError, type RpcError } from './errors.js';
import { submitInOrder } from './nonce-order.js';
import { accountId, base64, hash, named, readParams } from './params.js';
import {
  receiptOutcomeView,
  receiptView,
  resultView,
  transactionOutcomeView,
  transactionView,
} from './receipt-views.js';

const PATIENCE_MS = 10_000;

/** A node calls a block final once this many follow it, and clients' tests expect the level before that. */
const FINALITY_DEPTH = 2;

const level = v.picklist(['NONE', 'INCLUDED', 'INCLUDED_FINAL', 'EXECUTED_OPTIMISTIC', 'EXECUTED', 'FINAL']);
type Level = v.InferOutput<typeof level>;

const needsEveryReceipt = (wanted: Level): boolean => wanted.startsWith('EXECUTED') || wanted === 'FINAL';

const wait_until = v.optional(level, 'EXECUTED_OPTIMISTIC');
const byBytes = v.object({ signed_tx_base64: base64, wait_until });
const byHash = v.object({ tx_hash: hash, sender_account_id: accountId, wait_until });

/** Like a node, it answers as of the level that was asked for. */
export async function sendTx(ledger: Ledger, params: unknown): Promise<object> {
  const { transaction, wanted } = readSigned(params);
  if (wanted !== 'NONE') return commit(ledger, transaction, wanted);
  await submitInOrder(ledger, transaction);
  return { final_execution_status: wanted };
}

export function broadcastTxCommit(ledger: Ledger, params: unknown): Promise<object> {
  return commit(ledger, readSigned(params).transaction, 'EXECUTED_OPTIMISTIC');
}

export async function broadcastTxAsync(ledger: Ledger, params: unknown): Promise<string> {
  const { transaction } = readSigned(params);
  await submitInOrder(ledger, transaction);
  return idText(transaction.hash);
}

export async function txStatus(ledger: Ledger, params: unknown, withReceipts: boolean): Promise<object> {
  const { id, wanted } = readSought(params);
  if (wanted === 'NONE' && ledger.transaction(id) === undefined) {
    const info = { requested_transaction_hash: idText(id) };
    throw handlerError({ name: 'UNKNOWN_TRANSACTION', info }, `Transaction ${idText(id)} doesn't exist`);
  }
  const progress = await reach(ledger, id, wanted, withReceipts);
  const isRecent = progress.receipts.some(
    ({ outcome }) => outcome.block.height + FINALITY_DEPTH > ledger.latest.height,
  );
  const understated = wanted === 'EXECUTED_OPTIMISTIC' && isRecent && { final_execution_status: wanted };
  return { ...progressView(ledger, progress, withReceipts), ...understated };
}

function readSigned(params: unknown): { transaction: SignedTransaction; wanted: Level } {
  const request = readParams(byBytes, named(params, 'signed_tx_base64'));
  try {
    return { transaction: decodeTransaction(request.signed_tx_base64), wanted: request.wait_until };
  } catch (error) {
    throw error instanceof BorshError ? parseError(`Failed to decode transaction: ${error.message}`) : error;
  }
}

function readSought(params: unknown): { id: Id; wanted: Level } {
  const fields = named(named(params, 'signed_tx_base64'), 'tx_hash', 'sender_account_id');
  if (isJsonObject(fields) && 'signed_tx_base64' in fields) {
    const { transaction, wanted } = readSigned(fields);
    return { id: transaction.hash, wanted };
  }
  const request = readParams(byHash, fields);
  return { id: request.tx_hash, wanted: request.wait_until };
}

async function commit(ledger: Ledger, transaction: SignedTransaction, wanted: Level): Promise<object> {
  const refusal = await submitInOrder(ledger, transaction);
  if (refusal !== undefined) throw invalid(refusal);
  const progress = await reach(ledger, transaction.hash, wanted, false);
  // A node answers INCLUDED before it has any outcome, and near-kit cannot read one that has only started.
  if (wanted === 'INCLUDED' && !progress.isComplete) return { final_execution_status: wanted };
  return { ...progressView(ledger, progress, false), final_execution_status: wanted };
}

function invalid({ json }: TransactionError): RpcError {
  return handlerError({ name: 'INVALID_TRANSACTION', info: {} }, { TxExecutionError: json });
}

interface Progress {
  readonly transaction: InBlock<TransactionRecord>;
  /** Those that have run, each before its children. */
  readonly receipts: readonly { readonly receipt: ActionReceipt; readonly outcome: InBlock<OutcomeRecord> }[];
  readonly isComplete: boolean;
}

function progressOf(ledger: Ledger, id: Id): Progress | undefined {
  const transaction = ledger.transaction(id);
  if (transaction === undefined) return undefined;
  const receipts: Progress['receipts'][number][] = [];
  let isComplete = true;
  for (const unvisited = [transaction.found.receipt]; unvisited.length > 0;) {
    const receipt = unvisited.pop()!;
    const outcome = ledger.outcome(receipt.id);
    if (outcome === undefined) {
      isComplete = false;
    } else {
      receipts.push({ receipt, outcome });
      unvisited.push(...outcome.found.sent.filter(hasActions).reverse());
    }
  }
  return { transaction, receipts, isComplete };
}

async function reach(ledger: Ledger, id: Id, wanted: Level, withReceipts: boolean): Promise<Progress> {
  let timer: NodeJS.Timeout | undefined;
  let expiry: Promise<true> | undefined;
  try {
    for (let hasExpired = false; ;) {
      const progress = progressOf(ledger, id);
      if (progress !== undefined && (progress.isComplete || !needsEveryReceipt(wanted))) return progress;
      if (hasExpired) {
        const status = progress && progressView(ledger, progress, withReceipts);
        const info = status === undefined ? { cause: 'NOT_OBSERVED' } : { cause: 'PENDING', status };
        throw handlerError({ name: 'TIMEOUT_ERROR', info }, 'Timeout', 408);
      }
      expiry ??= new Promise((resolve) => (timer = setTimeout(resolve, PATIENCE_MS, true).unref()));
      hasExpired = (await Promise.race([expiry, ledger.nextBlock()])) === true;
    }
  } finally {
    clearTimeout(timer);
  }
}

function progressView(ledger: Ledger, { transaction, receipts, isComplete }: Progress, withReceipts: boolean): object {
  return {
    final_execution_status: isComplete ? 'FINAL' : 'INCLUDED_FINAL',
    status: finalResult(ledger, transaction.found.receipt.id),
    transaction: transactionView(transaction.found.transaction),
    transaction_outcome: transactionOutcomeView(transaction),
    receipts_outcome: receipts.map(({ outcome }) => receiptOutcomeView(outcome, ledger.network.protocolVersion)),
    receipts: withReceipts ? receipts.map(({ receipt }) => receiptView(receipt)) : undefined,
  };
}

/** Follows the promises that receipts returned. */
function finalResult(ledger: Ledger, receiptId: Id): object | string {
  let result = ledger.outcome(receiptId)?.found.result;
  while (result !== undefined && 'receiptId' in result) result = ledger.outcome(result.receiptId)?.found.result;
  return result === undefined ? 'Started' : resultView(result);
}
