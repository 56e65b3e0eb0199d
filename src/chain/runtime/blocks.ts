/*
 * Makes a block, in nearcore's order: transactions, the receipts that signers sent themselves, the receipts of the block
 * before, and then yields' timeouts. A block has no gas limit, so no receipt is ever delayed.
 */
import { deriveId, type Id } from '../ids.js';
import type { Network } from '../network.js';
import { hasActions, type ActionReceipt, type ChainReceipt, type DataReceipt, type Transaction } from '../receipts.js';
import { ofAccount, Table, type State } from '../state.js';
import { applyReceipt, type ReceiptOutcome } from './apply-receipt.js';
import type { BlockContext, Probes } from './context.js';
import { unstake } from './staking.js';
import { convertTransaction, type TransactionOutcome } from './transactions.js';

export interface Block {
  readonly header: BlockContext['header'];
  readonly transactions: readonly TransactionOutcome[];
  readonly receipts: readonly ReceiptOutcome[];
}

export interface BlockPlan {
  /** Heights may be skipped. */
  readonly height: number;
  readonly timestamp: bigint;
  readonly transactions?: readonly Transaction[];
  readonly probes?: Probes;
}

/** Moves `state` on. If an exception comes out, the state is half changed: see `State.atomically`. */
export function produceBlock(network: Network, state: State, plan: BlockPlan): Block {
  return new Producer(network, state, plan).produce(plan.transactions ?? []);
}

/** The lowest height at which a block has something to do, or Infinity. */
export function nextBusyHeight(state: State): number {
  const { height, inbox } = state.head;
  return inbox.length > 0 ? height + 1 : Math.max(height + 1, state.nextTaskHeight);
}

/** The epoch that the chain would be in at another height. */
export function epochAt({ epochLength }: Network, { head }: State, height: number): number {
  return Math.max(0, head.epochHeight + Math.floor(height / epochLength) - Math.floor(head.height / epochLength));
}

const NO_PROBES: Probes = {};

class Producer implements BlockContext {
  readonly header: BlockContext['header'];
  readonly probes: Probes;
  private readonly outcomes: ReceiptOutcome[] = [];
  private readonly outbox: ChainReceipt[] = [];
  /** What the current receipt has sent that runs straight after it. */
  private readonly instant: ActionReceipt[] = [];
  private supply: bigint;

  constructor(
    readonly network: Network,
    readonly state: State,
    { height, timestamp, probes = NO_PROBES }: BlockPlan,
  ) {
    const epochHeight = epochAt(network, state, height);
    // With the time in it, two runs from one genesis do not share hashes, which a fork's cache is keyed by.
    const hash = deriveId(state.head.hash, height, -1 - Number(timestamp >> 12n));
    this.header = { height, timestamp, epochHeight, hash };
    this.probes = probes;
    this.supply = state.head.totalSupply;
  }

  produce(submitted: readonly Transaction[]): Block {
    const { state, header } = this;
    const tasks = state.takeTasks(header.height);
    for (const task of tasks) if (task.kind === 'unstake') unstake(this, task.account);

    const local: ChainReceipt[] = [];
    const transactions = submitted.map((transaction) => convertTransaction(this, transaction));
    for (const { receipt, burntTokens } of transactions) {
      this.supply -= burntTokens;
      if (receipt !== undefined) (receipt.receiver === receipt.predecessor ? local : this.outbox).push(receipt);
    }
    for (const receipt of local.concat(state.head.inbox)) {
      this.deliver(receipt);
      while (this.instant.length > 0) this.deliver(this.instant.shift()!);
    }
    let timeouts = 0;
    for (const task of tasks) {
      if (task.kind === 'timeout' && state.get(Table.Yields, ofAccount(task.account, task.dataId)) !== undefined)
        this.timeOut(task.account, task.dataId, timeouts++);
    }

    const { height, timestamp, epochHeight, hash } = header;
    state.head = { height, timestamp, epochHeight, hash, totalSupply: this.supply, inbox: this.outbox };
    return { header, transactions, receipts: this.outcomes };
  }

  private deliver(receipt: ChainReceipt): void {
    const { state } = this;
    switch (receipt.kind) {
      case 'action':
        return this.runWhenReady(receipt);
      case 'data': {
        state.set(Table.ReceivedData, receipt.dataId, { data: receipt.data });
        const postponed = state.get(Table.Postponed, receipt.dataId);
        state.set(Table.Postponed, receipt.dataId, undefined);
        return postponed && this.runWhenReady(postponed);
      }
      case 'yield': {
        const name = ofAccount(receipt.receiver, receipt.inputs[0]!);
        return state.set(Table.Yields, name, { ...state.get(Table.Yields, name)!, receipt });
      }
      case 'resume':
        return this.resume(receipt);
      case 'globalContract':
        return state.setGlobalCode(receipt.contract, receipt.code);
    }
  }

  private runWhenReady(receipt: ActionReceipt): void {
    const { state } = this;
    const lacking = receipt.inputs.find((dataId) => state.get(Table.ReceivedData, dataId) === undefined);
    if (lacking !== undefined) return state.set(Table.Postponed, lacking, receipt);
    const inputs = receipt.inputs.map((dataId) => state.get(Table.ReceivedData, dataId)!.data);
    for (const dataId of receipt.inputs) state.set(Table.ReceivedData, dataId, undefined);
    this.run(receipt, inputs);
  }

  /** Only the first resume counts. */
  private resume({ receiver, dataId, data }: DataReceipt): void {
    const { state } = this;
    const waiting = state.get(Table.Yields, ofAccount(receiver, dataId));
    if (waiting?.receipt === undefined || (data === undefined && waiting.isResumed)) return;
    state.set(Table.Yields, ofAccount(receiver, dataId), undefined);
    if (waiting.yieldId !== undefined) state.set(Table.YieldIds, ofAccount(receiver, waiting.yieldId), undefined);
    this.run(waiting.receipt, [data]);
  }

  private timeOut(account: string, dataId: Id, index: number): void {
    const id = deriveId(dataId, this.header.height, index);
    this.outbox.push({ kind: 'resume', id, predecessor: account, receiver: account, dataId, data: undefined });
  }

  private run(receipt: ActionReceipt, inputs: readonly (Uint8Array | undefined)[]): void {
    const outcome = applyReceipt(this, receipt, inputs);
    this.outcomes.push(outcome);
    this.supply += outcome.supplyChange;
    for (const child of outcome.sent) {
      if (hasActions(child) && isInstant(child)) this.instant.push(child);
      else this.outbox.push(child);
    }
  }
}

function isInstant({ kind, actions, inputs }: ActionReceipt): boolean {
  return kind === 'yield' || (actions.length === 1 && actions[0]!.kind === 'DeleteAccount' && inputs.length === 0);
}
