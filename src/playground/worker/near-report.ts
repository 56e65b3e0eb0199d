import type { ChainAction, ReceiptResult, TransactionResult } from '../../chain/index.js';
import type { Outcome } from '../../index.js';
import { showGas, showTokens } from '../amounts.js';
import type { Change, Report, Row } from '../protocol.js';
import { showBytes, showKey } from './text.js';

export function reportView(account: string, method: string, { error, result, logs, burntGas }: Outcome): Report {
  return {
    title: `View ${method} on ${account}`,
    status: error === undefined ? 'succeeded' : 'failed',
    burntGas,
    note: 'A view is free and changes nothing.',
    value: result.kind === 'value' ? showBytes(result.value) : undefined,
    error: error && [error.message, error.detail].filter(Boolean).join('\n'),
    logs,
  };
}

export function reportTransaction(account: string, method: string, signer: string, result: TransactionResult): Report {
  const { status, value, receipts, tree, failures } = result;
  const sending = receipts.reduce((rest, { burntGas }) => rest - burntGas, result.burntGas);
  const paid = showTokens(result.burntTokens, 'NEAR');
  const notes = tree ? [`Sending it took ${showGas(sending)} of that, and ${signer} paid ${paid}.`] : [];
  if (status === 'pending') notes.push('It waits for a later call, or for blocks to pass.');
  if (status !== 'failed' && failures.length > 0) notes.push(`${failures.length} of its receipts failed.`);
  return {
    title: `${method} on ${account}`,
    status,
    isOpen: receipts.some((receipt) => receipt.status === 'pending'),
    burntGas: result.burntGas,
    note: notes.join(' '),
    value: value?.length ? showBytes(value) : undefined,
    error: result.error?.message,
    logs: result.logs,
    rows: tree && rowsOf(tree, 0),
    changes: receipts.flatMap(changesOf),
  };
}

/** Refunds that succeeded are left out, as in the chain's own drawing. */
function rowsOf(receipt: ReceiptResult, depth: number): Row[] {
  const { receiver, actions, status, burntGas, value, error, isRefund } = receipt;
  if (isRefund && status !== 'failed') return [];
  const notes = actions.flatMap(notesOf);
  if (value?.length) notes.push(`returned ${showBytes(value)}`);
  if (error) notes.push(error.message);
  const names = actions.map((action) => (action.kind === 'FunctionCall' ? action.method : action.kind));
  const row = { depth, title: `${names.join(', ')} on ${receiver}`, status, burntGas, notes };
  return [row, ...receipt.children.flatMap((child) => rowsOf(child, depth + 1))];
}

function notesOf(action: ChainAction): string[] {
  const notes = action.kind === 'FunctionCall' && action.args.length > 0 ? [showBytes(action.args)] : [];
  if ('deposit' in action && action.deposit > 0n) notes.push(`with ${showTokens(action.deposit, 'NEAR')}`);
  return notes;
}

/** A receipt that fails undoes even those of its calls that succeeded. */
function changesOf({ receiver, status, calls }: ReceiptResult): Change[] {
  return (status === 'succeeded' ? calls : [])
    .flatMap(({ stateChanges }) => stateChanges)
    .map(({ key, previous, value }) => ({
      account: receiver,
      key: showKey(key),
      before: previous && showBytes(previous),
      after: value && showBytes(value),
    }));
}
