import { formatGas, formatTokens, showBytes } from '../logic/show.js';
import { printable } from '../support/show.js';
import type { ReceiptResult, TransactionResult } from './results.js';
import { showAction } from './show-action.js';

/** Deeper lines are drawn at this depth, so that the text grows no faster than the tree. */
const MAX_INDENT = 3 * 32;

export function treeLines(result: TransactionResult, signer: string): string[] {
  const { status, error, tree, burntGas, burntTokens } = result;
  if (tree === undefined)
    return [printable(`Transaction by ${signer}: ${error ? `refused: ${error.message}` : status}`)];
  const lines = [`Transaction by ${signer}: ${status}, ${formatGas(burntGas)}, ${formatTokens(burntTokens)}`];
  addLines(lines, [tree], '');
  return lines.map(printable);
}

function addLines(lines: string[], receipts: readonly ReceiptResult[], indent: string): void {
  // Nearly every receipt has a refund, which would double the tree. One that fails is worth seeing.
  const shown = receipts.filter(({ isRefund, status }) => !isRefund || status === 'failed');
  shown.forEach((receipt, position) => {
    const { receiver, actions, status, burntGas, isRefund, error, value, logs, children } = receipt;
    const [branch, below] = position === shown.length - 1 ? ['└─ ', '   '] : ['├─ ', '│  '];
    const what = isRefund ? `refund: ${showAction(actions[0]!)}` : actions.map(showAction).join('; ') || 'no actions';
    lines.push(
      `${indent}${branch}${receiver}: ${what}  [${status === 'pending' ? status : `burnt ${formatGas(burntGas)}`}]`,
    );
    const notes = logs.map((log) => `log: ${log}`);
    if (error !== undefined) notes.push(`FAILED: ${error.message}`);
    if (value !== undefined && value.length > 0) notes.push(`returned ${showBytes(value)}`);
    for (const note of notes) lines.push(`${indent}${below}${note}`);
    addLines(lines, children, (indent + below).slice(0, MAX_INDENT));
  });
}
