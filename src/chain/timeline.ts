import { U64_MAX } from '../support/u64.js';
import type { FunctionCall } from './actions.js';
import type { Id } from './ids.js';
import type { Network } from './network.js';
import { hasActions, type ActionReceipt, type Transaction } from './receipts.js';
import type { Progress } from './results.js';
import { nextBusyHeight, produceBlock } from './runtime/blocks.js';
import type { Probes } from './runtime/context.js';
import type { State } from './state.js';

/** Which call to fail. A field that is left out matches any. */
export interface CallPattern {
  readonly receiver?: string;
  readonly method?: string;
  readonly predecessor?: string;
}

export type Watchers = Pick<Probes, 'trace' | 'profiler'>;

/** All that a snapshot holds. */
export interface Moment {
  readonly state: State;
  readonly queued: readonly Progress[];
  readonly awaited: ReadonlyMap<Id, Progress>;
  readonly doomed: readonly CallPattern[];
}

const SABOTAGE = 'failed by failNext';

/** Runs blocks as a `Chain` asks, and tells each transaction's result what they did for it. */
export class Timeline {
  /** The transactions for the next block. */
  private queued: readonly Progress[] = [];
  /** By the id of each receipt that has yet to run. */
  private awaited = new Map<Id, Progress>();
  private doomed: readonly CallPattern[] = [];

  constructor(
    readonly network: Network,
    readonly state: State,
    /** In nanoseconds. */
    private readonly blockTime: bigint,
  ) {}

  get queueLength(): number {
    return this.queued.length;
  }

  submit(transaction: Transaction): Progress {
    const progress = { transaction, outcome: undefined, receipts: new Map() };
    this.queued = [...this.queued, progress];
    return progress;
  }

  failNext(pattern: CallPattern): void {
    this.doomed = [...this.doomed, pattern];
  }

  /** Until nothing is on its way. A yield is not: it waits. */
  settle(watchers: Watchers): void {
    while (this.queued.length > 0 || this.state.head.inbox.length > 0)
      this.runBlockAt(this.state.head.height + 1, watchers);
  }

  /** Skips the blocks that would have nothing to do. */
  runTo(height: number, watchers: Watchers): void {
    const { state } = this;
    while (state.head.height < height)
      this.runBlockAt(
        this.queued.length > 0 ? state.head.height + 1 : Math.min(height, nextBusyHeight(state)),
        watchers,
      );
  }

  save(): Moment {
    return { state: this.state.copy(), queued: this.queued, awaited: new Map(this.awaited), doomed: this.doomed };
  }

  restore({ state, queued, awaited, doomed }: Moment): void {
    this.state.restore(state);
    this.queued = queued;
    this.awaited = new Map(awaited);
    this.doomed = doomed;
    for (const progress of queued) progress.outcome = undefined;
    for (const [id, progress] of awaited) progress.receipts.delete(id);
  }

  /** An exception, such as a fork's failed request, leaves the chain as it was. */
  atomically(run: () => void): void {
    const before = this.save();
    try {
      run();
    } catch (thrown) {
      this.restore(before);
      throw thrown;
    }
  }

  private runBlockAt(height: number, watchers: Watchers): void {
    const { state, queued, awaited } = this;
    const blocks = height - state.head.height;
    const timestamp = state.head.timestamp + (blocks === 1 ? this.blockTime : BigInt(blocks) * this.blockTime);
    if (timestamp > U64_MAX) throw new RangeError(`At height ${height} the time would pass 2^64 - 1 nanoseconds`);
    const block = produceBlock(this.network, state, {
      height,
      timestamp,
      transactions: queued.map(({ transaction }) => transaction),
      probes:
        this.doomed.length === 0
          ? watchers
          : { ...watchers, sabotage: (call, receipt) => this.sabotage(call, receipt) },
    });
    this.queued = [];
    block.transactions.forEach((outcome, position) => {
      queued[position]!.outcome = outcome;
      if (outcome.receipt !== undefined) awaited.set(outcome.receipt.id, queued[position]!);
    });
    for (const outcome of block.receipts) {
      const progress = awaited.get(outcome.receipt.id)!;
      awaited.delete(outcome.receipt.id);
      progress.receipts.set(outcome.receipt.id, outcome);
      for (const child of outcome.sent) if (hasActions(child)) awaited.set(child.id, progress);
    }
  }

  private sabotage({ method }: FunctionCall, { receiver, predecessor }: ActionReceipt): string | undefined {
    const call: CallPattern = { receiver, method, predecessor };
    const position = this.doomed.findIndex((pattern) =>
      Object.entries(pattern).every(
        ([field, wanted]) => wanted === undefined || wanted === call[field as keyof CallPattern],
      ),
    );
    if (position < 0) return undefined;
    this.doomed = this.doomed.toSpliced(position, 1);
    return SABOTAGE;
  }
}
