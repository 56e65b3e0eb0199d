// Finds past blocks, and what was in them. Blocks that did something are all kept; idle ones and states only a while.
import type { Id } from '../chain/ids.js';
import type { ChainReceipt } from '../chain/receipts.js';
import { State, type Records } from '../chain/state.js';
import type { BlockRecord, InBlock, OutcomeRecord, TransactionRecord } from './ledger.js';
import { IDLE_BLOCKS_KEPT } from './store/idle-blocks.js';
import { headOf, type Reader, type Step } from './store/store.js';

/** Counted in blocks that did something. An idle block shares the state of the one before. */
export const STATES_KEPT = 1024;

export class History implements Reader {
  genesis!: BlockRecord;
  latest!: BlockRecord;
  private readonly byHeight = new Map<number, BlockRecord>();
  private readonly byHash = new Map<Id, BlockRecord>();
  private readonly transactions = new Map<Id, InBlock<TransactionRecord>>();
  private readonly receipts = new Map<Id, InBlock<ChainReceipt>>();
  private readonly outcomes = new Map<Id, InBlock<OutcomeRecord>>();
  /** Both oldest first. */
  private readonly idle: BlockRecord[] = [];
  private readonly states: { readonly since: number; readonly records: Records }[] = [];

  add({ block, records }: Step): void {
    this.index(block);
    if (this.states.push({ since: block.height, records }) > STATES_KEPT) this.states.shift();
    for (const found of block.transactions) {
      this.transactions.set(found.transaction.hash, { found, block });
      this.receipts.set(found.receipt.id, { found: found.receipt, block });
    }
    for (const found of block.outcomes) {
      this.outcomes.set(found.receiptId, { found, block });
      for (const sent of found.sent) this.receipts.set(sent.id, { found: sent, block });
    }
  }

  addIdle(block: BlockRecord): void {
    this.index(block);
    if (this.idle.push(block) <= IDLE_BLOCKS_KEPT) return;
    const { height, hash } = this.idle.shift()!;
    this.byHeight.delete(height);
    this.byHash.delete(hash);
  }

  blockAt(height: number): BlockRecord | undefined {
    return this.byHeight.get(height);
  }

  blockWith(hash: Id): BlockRecord | undefined {
    return this.byHash.get(hash);
  }

  stateAfter(block: BlockRecord): State | undefined {
    const kept = this.states.findLast(({ since }) => since <= block.height);
    return kept && new State(headOf(block), undefined, kept.records.clone());
  }

  transaction(hash: Id): InBlock<TransactionRecord> | undefined {
    return this.transactions.get(hash);
  }

  receipt(id: Id): InBlock<ChainReceipt> | undefined {
    return this.receipts.get(id);
  }

  outcome(receiptId: Id): InBlock<OutcomeRecord> | undefined {
    return this.outcomes.get(receiptId);
  }

  private index(block: BlockRecord): void {
    this.genesis ??= block;
    if (this.latest === undefined || block.height > this.latest.height) this.latest = block;
    this.byHeight.set(block.height, block);
    this.byHash.set(block.hash, block);
  }
}
