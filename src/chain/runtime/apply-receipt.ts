// Runs one receipt's actions and settles its gas, by nearcore's `apply_action_receipt`.
import type { AccountContract } from '../../logic/context.js';
import type { CallResult, Outcome } from '../../logic/outcome.js';
import { totalDeposit } from '../actions.js';
import { actionError, reject, rejectingAs, rejectionOf, type TransactionError } from '../errors.js';
import { deriveId } from '../ids.js';
import { depositRefund, gasRefund, hasActions, SYSTEM, type ActionReceipt, type ChainReceipt } from '../receipts.js';
import { Table } from '../state.js';
import { applyAction } from './apply-action.js';
import { checkBalance, Execution, NO_RESULT, type BlockContext } from './context.js';
import { feesOf, prepaidGas, receiptFees } from './fees.js';
import { storageShortfall } from './storage-stake.js';
import { checkNewReceipt } from './validation.js';

export interface ReceiptOutcome {
  readonly receipt: ActionReceipt;
  readonly height: number;
  readonly error: TransactionError | undefined;
  /** An index counts in `sent`. */
  readonly result: CallResult;
  /** That of each function call that ran. */
  readonly calls: readonly Outcome[];
  /** The account's contract as each action that ran found it. */
  readonly contracts: readonly AccountContract[];
  /** A refund reports gas too, though nobody pays for it. */
  readonly burntGas: bigint;
  /** As a node reports them, which includes the contract's reward. */
  readonly burntTokens: bigint;
  readonly supplyChange: bigint;
  readonly sent: readonly ChainReceipt[];
}

const NO_CONTRACT: AccountContract = { kind: 'none' };
const NO_BYTES = new Uint8Array();

export function applyReceipt(
  block: BlockContext,
  receipt: ActionReceipt,
  inputs: readonly (Uint8Array | undefined)[],
): ReceiptOutcome {
  const { state, header } = block;
  const before = state.copy();
  const run = new Execution(block, receipt, inputs);
  const wasMissing = run.account === undefined;
  const error = runActions(run);
  if (error !== undefined) {
    state.restore(before);
    Object.assign(run, { sent: [], result: NO_RESULT, forwardedGas: 0n, burntTokens: 0n });
  }

  let supplyChange: bigint;
  if (receipt.predecessor === SYSTEM) {
    // A refund that fails is lost.
    supplyChange = error === undefined ? 0n : -totalDeposit(receipt.actions);
  } else {
    refund(run, error !== undefined, wasMissing && error === undefined && run.account !== undefined);
    const minted = error === undefined ? sum(run.calls, 'subsidizedAmount') : 0n;
    supplyChange = minted + rewardContract(run) - run.burntTokens;
  }
  passResultOn(run, error !== undefined);

  const { result, calls, contracts, burntGas, burntTokens, sent } = run;
  sent.forEach((child, index) => (child.id = deriveId(receipt.id, header.height, index)));
  return { receipt, height: header.height, error, result, calls, contracts, burntGas, burntTokens, supplyChange, sent };
}

function runActions(run: Execution): TransactionError | undefined {
  const { id, receipt, network } = run;
  const { schedule } = network;
  let position: number | undefined;
  run.burntGas = receiptFees(false, schedule).execution;
  try {
    for (position = 0; position < receipt.actions.length; position++) {
      const action = receipt.actions[position]!;
      const sentBefore = run.sent.length;
      run.burntGas += feesOf(action, id, false, schedule).execution;
      run.contracts.push(run.account?.contract ?? NO_CONTRACT);
      run.result = NO_RESULT;
      applyAction(run, action, position);
      for (const child of run.sent.slice(sentBefore)) {
        if (hasActions(child) && child.predecessor !== SYSTEM)
          rejectingAs('NewReceiptValidationError', () => checkNewReceipt(child, network));
      }
    }
    position = undefined;
    if (run.account === undefined) return undefined;
    const lacking = storageShortfall(run.account, schedule);
    if (lacking > 0n) reject('LackBalanceForState', { account_id: id, amount: String(lacking) });
    run.state.set(Table.Accounts, id, run.account);
    return undefined;
  } catch (thrown) {
    return actionError(rejectionOf(thrown), position);
  }
}

/** Gas may have been bought for more than it burns at. The difference goes back, less the charge for a new account. */
function refund(run: Execution, failed: boolean, createdAccount: boolean): void {
  const { receipt, network } = run;
  const { schedule } = network;
  const price = burnPrice(run);
  const paid = (prepaidGas(receipt.actions, run.id, schedule) - run.forwardedGas) * receipt.gasPrice;
  let burnt = run.burntGas * price;
  if (createdAccount) {
    const alreadyBurnt = BigInt(schedule.actionFees.create_account.execution.gas) * price;
    const lacking = schedule.economics.account_creation_charge - alreadyBurnt;
    if (lacking > 0n) burnt += least(lacking, run.burntGas * (receipt.gasPrice - price));
  }
  run.burntTokens += burnt;

  const deposit = failed ? totalDeposit(receipt.actions) : 0n;
  if (deposit > 0n) run.sent.push(depositRefund(receipt.refundTo ?? receipt.predecessor, deposit));
  if (paid > burnt) run.sent.push(gasRefund(receipt, paid - burnt));
}

/** Gives the account its share of what its contract burnt, even in a failure. Returns that share. */
function rewardContract(run: Execution): bigint {
  const [numerator, denominator] = run.network.schedule.economics.burnt_gas_reward;
  const account = numerator === 0 ? undefined : run.state.account(run.id);
  if (account === undefined) return 0n;
  const reward = ((sum(run.calls, 'burntGas') * BigInt(numerator)) / BigInt(denominator)) * burnPrice(run);
  run.state.set(Table.Accounts, run.id, { ...account, balance: checkBalance(account.balance + reward, run.id) });
  return reward;
}

/** If the result is another receipt's, that one takes over the accounts that wait for it. */
function passResultOn({ id, receipt, result, sent }: Execution, failed: boolean): void {
  const data = failed ? undefined : result.kind === 'value' ? result.value : NO_BYTES;
  for (const output of receipt.outputs) {
    if (result.kind === 'receipt') (sent[result.index] as ActionReceipt).outputs.push(output);
    else sent.push({ kind: 'data', id: '', predecessor: id, receiver: output.receiver, dataId: output.dataId, data });
  }
}

function burnPrice({ receipt, network }: Execution): bigint {
  return least(receipt.gasPrice, network.gasPrice);
}

function least(a: bigint, b: bigint): bigint {
  return a < b ? a : b;
}

function sum(calls: readonly Outcome[], field: 'burntGas' | 'subsidizedAmount'): bigint {
  return calls.reduce((total, call) => total + call[field], 0n);
}
