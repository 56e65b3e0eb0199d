import { base64 } from '@scure/base';
import { parseJsonResult, type Outcome } from '../logic/outcome.js';
import type { ChainAction } from './actions.js';
import type { TransactionError } from './errors.js';
import { idText, type Id } from './ids.js';
import { hasActions, SYSTEM, type ActionReceipt, type Transaction } from './receipts.js';
import type { ReceiptOutcome } from './runtime/apply-receipt.js';
import type { TransactionOutcome } from './runtime/transactions.js';
import { treeLines } from './show-tree.js';

export type TransactionStatus = 'succeeded' | 'failed' | 'pending';

/** A receipt, and what has come of it so far. */
export interface ReceiptResult {
  /** In base58. */
  readonly id: string;
  readonly predecessor: string;
  readonly receiver: string;
  readonly actions: readonly ChainAction[];
  readonly isRefund: boolean;
  readonly status: TransactionStatus;
  /** That of the block in which it ran. */
  readonly height: number | undefined;
  readonly error: TransactionError | undefined;
  /** What it returned, unless it failed or returned another receipt's result. */
  readonly value: Uint8Array | undefined;
  readonly logs: readonly string[];
  /** 0 for a refund, which nobody pays for. */
  readonly burntGas: bigint;
  readonly burntTokens: bigint;
  /** The engine's outcome for each function call that ran, with its gas by cost and its state changes. */
  readonly calls: readonly Outcome[];
  readonly children: readonly ReceiptResult[];
}

/** What the chain has learnt of a transaction. It adds to this as blocks run. */
export interface Progress {
  readonly transaction: Transaction;
  outcome: TransactionOutcome | undefined;
  readonly receipts: Map<Id, ReceiptOutcome>;
}

const NO_BYTES = new Uint8Array();

/** A transaction and all that it has caused. One that is pending fills in as later blocks run. */
export class TransactionResult {
  readonly #progress: Progress;

  /** @internal */
  constructor(progress: Progress) {
    this.#progress = progress;
    Object.defineProperties(this, ownFields);
  }

  /** In base58. */
  get hash(): string {
    return idText(this.#progress.transaction.hash);
  }

  /** As a node gives it: that of the receipt whose result is the transaction's. Others may have failed. */
  get status(): TransactionStatus {
    return this.error !== undefined ? 'failed' : this.#last === undefined ? 'pending' : 'succeeded';
  }

  get error(): TransactionError | undefined {
    return this.#progress.outcome?.error ?? this.#last?.error;
  }

  /** Undefined unless the transaction has succeeded. */
  get value(): Uint8Array | undefined {
    return valueOf(this.#last);
  }

  /** The first receipt, with the rest below it. Undefined if the transaction was refused, or is in no block yet. */
  get tree(): ReceiptResult | undefined {
    const first = this.#progress.outcome?.receipt;
    return first && this.#resultOf(first);
  }

  /** Every receipt, refunds included, in the order in which they ran. Pending ones come last. */
  get receipts(): ReceiptResult[] {
    const order = new Map([...this.#progress.receipts.keys()].map((id, place) => [idText(id), place]));
    const { tree } = this;
    const all = tree === undefined ? [] : [tree];
    for (const { children } of all) all.push(...children);
    return all.sort((a, b) => (order.get(a.id) ?? order.size) - (order.get(b.id) ?? order.size));
  }

  /** The receipts that failed, even if the transaction succeeded. */
  get failures(): ReceiptResult[] {
    return this.receipts.filter(({ status }) => status === 'failed');
  }

  get logs(): string[] {
    return this.receipts.flatMap(({ logs }) => logs);
  }

  /** By the transaction and all its receipts. */
  get burntGas(): bigint {
    return this.#total('burntGas');
  }

  get burntTokens(): bigint {
    return this.#total('burntTokens');
  }

  /** The returned value as JSON, or undefined if nothing was returned. Throws unless the transaction has succeeded. */
  json<Value = unknown>(): Value {
    const { error, value } = this;
    if (error !== undefined) throw new Error(`The transaction failed: ${error.message}`, { cause: error });
    if (value === undefined) throw new Error('The transaction has no result yet: a receipt is pending');
    return parseJsonResult(value, 'value');
  }

  /** The tree of receipts, with their gas, logs and results. */
  toString(): string {
    return treeLines(this, this.#progress.transaction.signer).join('\n');
  }

  /** The plain fields, with each bigint as a string and the value in base64. */
  toJSON(): object {
    const { value, burntGas, burntTokens } = this;
    return { ...this, value: value && base64.encode(value), burntGas: `${burntGas}`, burntTokens: `${burntTokens}` };
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }

  get #last(): ReceiptOutcome | undefined {
    const { outcome, receipts } = this.#progress;
    let last = outcome?.receipt && receipts.get(outcome.receipt.id);
    while (last?.result.kind === 'receipt') last = receipts.get(last.sent[last.result.index]!.id);
    return last;
  }

  #total(field: 'burntGas' | 'burntTokens'): bigint {
    return this.receipts.reduce((sum, receipt) => sum + receipt[field], this.#progress.outcome?.[field] ?? 0n);
  }

  #resultOf({ id, predecessor, receiver, actions }: ActionReceipt): ReceiptResult {
    const outcome = this.#progress.receipts.get(id);
    const { height, error, calls = [], burntGas = 0n, burntTokens = 0n, sent = [] } = outcome ?? {};
    const isRefund = predecessor === SYSTEM;
    return {
      id: idText(id),
      predecessor,
      receiver,
      actions,
      isRefund,
      status: outcome === undefined ? 'pending' : error === undefined ? 'succeeded' : 'failed',
      height,
      error,
      value: valueOf(outcome),
      logs: calls.flatMap(({ logs }) => logs),
      burntGas: isRefund ? 0n : burntGas,
      burntTokens,
      calls,
      children: sent.filter(hasActions).map((child) => this.#resultOf(child)),
    };
  }
}

/** On each result too, or `assert.deepEqual` would find any two equal, and a spread would copy nothing. */
const ownFields: PropertyDescriptorMap = Object.fromEntries(
  ['hash', 'status', 'error', 'value', 'logs', 'burntGas', 'burntTokens'].map((name) => [
    name,
    { ...Object.getOwnPropertyDescriptor(TransactionResult.prototype, name), enumerable: true },
  ]),
);

function valueOf(outcome: ReceiptOutcome | undefined): Uint8Array | undefined {
  if (outcome === undefined || outcome.error !== undefined || outcome.result.kind === 'receipt') return undefined;
  return outcome.result.kind === 'value' ? outcome.result.value : NO_BYTES;
}
