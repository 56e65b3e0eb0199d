import { Rejection, invalidTransaction, type TransactionError } from '../chain/errors.js';
import type { Network } from '../chain/network.js';
import { nextBusyHeight } from '../chain/runtime/blocks.js';
import { State } from '../chain/state.js';
import type { SignedTransaction } from '../chain/wire/transactions.js';
import { InputError } from '../support/input-error.js';
import { sameBytes } from '../support/same-bytes.js';
import { applyRecords } from './apply-records.js';
import { Draft, emptyBlock } from './draft.js';
import { Field } from './field.js';
import { History } from './history.js';
import { MAX_HEIGHT, MAX_TIMESTAMP, type Home } from './home/home.js';
import type { Ledger } from './ledger.js';
import { Store, type Position } from './store/store.js';

/** A chain in a home folder. Whatever it shows has been stored. Its owner calls `tick` to make time pass. */
export class SandboxNode extends History implements Ledger {
  readonly network: Network;
  readonly genesisConfig: Ledger['genesisConfig'];
  readonly validator: Ledger['validator'];
  private store!: Store;
  private position!: Position;
  private waiting: { resolve(): void; reject(error: unknown): void }[] = [];

  private constructor(private readonly home: Home) {
    super();
    this.network = home.network;
    this.genesisConfig = home.genesisConfig;
    this.validator = home.validator;
  }

  static async open(home: Home): Promise<SandboxNode> {
    const node = new SandboxNode(home);
    const { store, position } = await Store.open(home, node);
    node.store = store;
    try {
      node.position = position ?? node.begin();
      // So that the latest block has the time of day, and a block before it.
      node.tick();
      return node;
    } catch (error) {
      store.close();
      throw error;
    }
  }

  submit(transaction: SignedTransaction): TransactionError | undefined {
    const known = this.transaction(transaction.hash)?.found.transaction;
    if (known !== undefined && sameBytes(known.signature, transaction.signature)) return undefined;
    if (this.hasExpired(transaction)) return invalidTransaction(new Rejection('Expired'));
    const draft = this.draft();
    const refusal = draft.addTransaction(transaction);
    if (refusal === undefined) this.commit(draft);
    return refusal;
  }

  patch(records: unknown): void {
    const draft = this.draft();
    applyRecords(draft.state, new Field(records, 'records'));
    draft.addEmptyBlock();
    this.commit(draft);
  }

  /** As near-sandbox, it puts the clock on by the mean of the least and the most that a block may take. */
  fastForward(blocks: number): void {
    if (!Number.isInteger(blocks) || blocks < 0) throw new InputError('the count of blocks must be a whole number');
    if (blocks === 0) return;
    const draft = this.draft();
    const { mean } = this.home.blockDelay;
    if (this.latest.height + blocks > MAX_HEIGHT || draft.timestamp + BigInt(blocks) * mean > MAX_TIMESTAMP)
      throw new InputError(`${blocks} blocks would take the chain past the year 2262 or the height ${MAX_HEIGHT}`);
    draft.skip(blocks, mean);
    this.commit(draft);
  }

  nextBlock(): Promise<void> {
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  /** Makes a block with no transaction. If it cannot, those who wait for one are told why. */
  tick(): void {
    try {
      const draft = this.draft();
      const isIdle = nextBusyHeight(draft.state) > this.latest.height + 1;
      draft.addEmptyBlock();
      if (!isIdle) return this.commit(draft);
      const { block } = draft.steps[0]!;
      this.store.appendIdle(block);
      this.addIdle(block);
      this.moveTo(draft);
    } catch (error) {
      for (const { reject } of this.waiting.splice(0)) reject(error);
      throw error;
    }
  }

  close(): void {
    this.store.close();
  }

  private begin(): Position {
    const state = this.home.genesisState();
    const step = { block: emptyBlock(state.head), records: state.records.clone() };
    this.store.append(new State(state.head).records, [step], 0n);
    this.add(step);
    return { state, clockOffset: 0n };
  }

  /**
   * Blocks come far faster here, as each transaction has its own. By height alone, a batch that was signed at one
   * moment would expire as it ran. So the time in which a node would have made that many blocks must have passed too.
   */
  private hasExpired({ blockHash }: SignedTransaction): boolean {
    const block = this.blockWith(blockHash);
    const { validityPeriod, blockDelay } = this.home;
    return (
      block === undefined ||
      (this.latest.height - block.height > validityPeriod &&
        this.latest.timestamp - block.timestamp > BigInt(validityPeriod) * blockDelay.least)
    );
  }

  private draft(): Draft {
    return new Draft(this.network, this.position);
  }

  private commit(draft: Draft): void {
    draft.settle();
    this.store.append(this.position.state.records, draft.steps, draft.clockOffset);
    for (const step of draft.steps) this.add(step);
    this.moveTo(draft);
  }

  private moveTo({ state, clockOffset }: Position): void {
    this.position = { state, clockOffset };
    for (const { resolve } of this.waiting.splice(0)) resolve();
  }
}
