import { U128_MAX } from '../../logic/checks.js';
import type { AccountContract } from '../../logic/context.js';
import type { CallResult, Outcome } from '../../logic/outcome.js';
import type { RunOptions } from '../../vm/run-options.js';
import type { FunctionCall } from '../actions.js';
import type { Network } from '../network.js';
import type { ActionReceipt, ChainReceipt } from '../receipts.js';
import type { Account, Head } from '../records.js';
import type { State } from '../state.js';

/** Ways to watch or disturb the contracts that run. */
export interface Probes extends Pick<RunOptions, 'trace' | 'profiler'> {
  /** Returns a panic's message, to fail this call before it runs. */
  readonly sabotage?: (call: FunctionCall, receipt: ActionReceipt) => string | undefined;
}

/** The block that is being made. */
export interface BlockContext {
  readonly network: Network;
  readonly state: State;
  readonly header: Pick<Head, 'height' | 'timestamp' | 'epochHeight' | 'hash'>;
  readonly probes: Probes;
}

export const NO_RESULT: CallResult = { kind: 'none' };

/** One receipt, while its actions run. */
export class Execution {
  readonly network: Network;
  readonly state: State;
  readonly id: string;
  /** Written to the state only once every action has succeeded. */
  account: Account | undefined;
  /** Whom the actions act for: the predecessor, or an account that this receipt has made. */
  actor: string;
  /** The last action's. An index counts in `sent`. */
  result = NO_RESULT;
  burntGas = 0n;
  /** Not burnt, but passed on in `sent`. */
  forwardedGas = 0n;
  /** Apart from gas: what global code costs, and what a deleted gas key held. */
  burntTokens = 0n;
  sent: ChainReceipt[] = [];
  readonly calls: Outcome[] = [];
  /** The account's contract as each action found it. */
  readonly contracts: AccountContract[] = [];

  constructor(
    readonly block: BlockContext,
    readonly receipt: ActionReceipt,
    readonly inputs: readonly (Uint8Array | undefined)[],
  ) {
    this.network = block.network;
    this.state = block.state;
    this.id = receipt.receiver;
    this.account = this.state.account(this.id);
    this.actor = receipt.predecessor;
  }

  /** For an action that has been checked to have one. */
  get existing(): Account {
    return this.account!;
  }

  credit(amount: bigint): void {
    this.account = { ...this.existing, balance: checkBalance(this.existing.balance + amount, this.id) };
  }
}

/** Only tokens made out of nothing can get this far. No outcome stands for it: a node stops. */
export function checkBalance(balance: bigint, holder: string): bigint {
  if (balance > U128_MAX) throw new RangeError(`The balance of ${holder} would pass 2^128 - 1 yoctoNEAR`);
  return balance;
}
