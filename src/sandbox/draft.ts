// Blocks on a copy of the state. They count only once the node has stored them, so a failure leaves nothing to undo.
import type { TransactionError } from '../chain/errors.js';
import type { Network } from '../chain/network.js';
import type { Head } from '../chain/records.js';
import type { ReceiptOutcome } from '../chain/runtime/apply-receipt.js';
import { nextBusyHeight, produceBlock } from '../chain/runtime/blocks.js';
import type { State } from '../chain/state.js';
import type { SignedTransaction } from '../chain/wire/transactions.js';
import type { BlockRecord, OutcomeRecord, TransactionRecord } from './ledger.js';
import type { Position, Step } from './store/store.js';

export class Draft implements Position {
  readonly state: State;
  readonly steps: Step[] = [];
  clockOffset: bigint;

  constructor(
    private readonly network: Network,
    from: Position,
  ) {
    this.state = from.state.copy();
    this.clockOffset = from.clockOffset;
  }

  /** After a refusal the draft must be dropped. */
  addTransaction(transaction: SignedTransaction): TransactionError | undefined {
    return this.addBlock(this.state.head.height + 1, transaction);
  }

  addEmptyBlock(): void {
    this.addBlock(this.state.head.height + 1);
  }

  /** Makes only the blocks that have something to do, and the last. Each height takes `blockTime` nanoseconds. */
  skip(blocks: number, blockTime: bigint): void {
    const { state } = this;
    for (const target = state.head.height + blocks; state.head.height < target;) {
      const height = Math.min(target, nextBusyHeight(state));
      this.clockOffset += BigInt(height - state.head.height) * blockTime;
      this.addBlock(height);
    }
  }

  /** Until no receipt is on its way. */
  settle(): void {
    while (this.state.head.inbox.length > 0) this.addEmptyBlock();
  }

  /** The next block's, which is later than the last even if the wall clock has gone back. */
  get timestamp(): bigint {
    const [now, earliest] = [BigInt(Date.now()) * 1_000_000n + this.clockOffset, this.state.head.timestamp + 1n];
    return now > earliest ? now : earliest;
  }

  private addBlock(height: number, transaction?: SignedTransaction): TransactionError | undefined {
    const { state, timestamp } = this;
    const previous = state.head;
    const made = produceBlock(this.network, state, { height, timestamp, transactions: transaction && [transaction] });
    const transactions: TransactionRecord[] = [];
    for (const { error, receipt, burntGas, burntTokens } of made.transactions) {
      if (receipt === undefined) return error;
      transactions.push({ transaction: transaction!, receipt, burntGas, burntTokens });
    }
    const block = { ...emptyBlock(state.head, previous), transactions, outcomes: made.receipts.map(outcomeRecord) };
    this.steps.push({ block, records: state.records.clone() });
    return undefined;
  }
}

export function emptyBlock({ height, hash, timestamp, epochHeight, totalSupply }: Head, before?: Head): BlockRecord {
  const previous = before && { height: before.height, hash: before.hash };
  return { height, hash, previous, timestamp, epochHeight, totalSupply, transactions: [], outcomes: [] };
}

function outcomeRecord(outcome: ReceiptOutcome): OutcomeRecord {
  const { receipt, calls, burntGas, burntTokens, contracts, sent } = outcome;
  const profile: Record<string, bigint> = {};
  for (const call of calls)
    for (const [cost, gas] of Object.entries(call.profile)) profile[cost] = (profile[cost] ?? 0n) + gas;
  return {
    receiptId: receipt.id,
    executor: receipt.receiver,
    result: resultOf(outcome),
    logs: calls.flatMap((call) => call.logs),
    burntGas,
    burntTokens,
    profile,
    contracts,
    sent,
  };
}

function resultOf({ error, result, sent }: ReceiptOutcome): OutcomeRecord['result'] {
  if (error !== undefined) return { error };
  if (result.kind === 'receipt') return { receiptId: sent[result.index]!.id };
  return { value: result.kind === 'value' ? result.value : new Uint8Array() };
}
