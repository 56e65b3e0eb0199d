import * as v from 'valibot';
import { idText, type Id } from '../../chain/ids.js';
import type { ChainReceipt } from '../../chain/receipts.js';
import type { InBlock, Ledger } from '../ledger.js';
import { handlerError } from './errors.js';
import { hash, readParams } from './params.js';
import { receiptView } from './receipt-views.js';

const request = v.object({ receipt_id: hash });

export function receipt(ledger: Ledger, params: unknown): object {
  return receiptView(knownReceipt(ledger, readParams(request, params).receipt_id).found);
}

/** Climbs from each receipt to its sender, which is in the block that it was sent in. */
export function receiptToTx(ledger: Ledger, params: unknown): object {
  for (let id = readParams(request, params).receipt_id; ;) {
    const { block } = knownReceipt(ledger, id);
    const source = block.transactions.find((record) => record.receipt.id === id)?.transaction;
    if (source !== undefined) return { transaction_hash: idText(source.hash), sender_account_id: source.signer };
    id = block.outcomes.find(({ sent }) => sent.some((child) => child.id === id))?.receiptId ?? unknownReceipt(id);
  }
}

function knownReceipt(ledger: Ledger, id: Id): InBlock<ChainReceipt> {
  return ledger.receipt(id) ?? unknownReceipt(id);
}

function unknownReceipt(id: Id): never {
  throw handlerError({ name: 'UNKNOWN_RECEIPT', info: { receipt_id: idText(id) } });
}
