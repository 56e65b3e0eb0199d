// An outcome for a person to read.
import type { CallResult, Outcome, StateChange } from '../logic/outcome.js';
import { formatGas, formatTokens, showBytes } from '../logic/show.js';
import { decodeUtf8 } from '../logic/text.js';
import { withThousands } from '../support/show.js';
import { receiptLines, resumeLine } from './show-receipts.js';

export const LABEL_WIDTH = 10;
const MAX_STATE_CHANGES = 20;
const MAX_COSTS = 8;

/** `methods` is given when the contract's methods should be listed. */
export function report(method: string, outcome: Outcome, methods?: readonly string[]): string[] {
  const { error } = outcome;
  const sections: [label: string, lines: readonly string[]][] = [
    ['Error', error ? [error.message, ...(error.detail ? [error.detail] : [])] : []],
    ['Methods', methods?.length === 0 ? ['none'] : (methods ?? [])],
    ['Result', error ? [] : [resultLine(outcome.result)]],
    ['Logs', outcome.logs],
    ['State', stateLines(outcome.stateChanges)],
    ['Receipts', outcome.receipts.flatMap(receiptLines)],
    ['Resumes', outcome.resumes.map(resumeLine)],
    [
      'Account',
      error ? [] : [`${formatTokens(outcome.balance)}, ${withThousands(outcome.storageUsage)} bytes of storage`],
    ],
    ['Gas', gasLines(outcome)],
  ];
  return [
    `${method} ${error ? `failed: ${error.kind}` : 'succeeded'}`,
    '',
    ...sections.flatMap(([label, lines]) =>
      lines.map((line, index) => (index === 0 ? label : '').padEnd(LABEL_WIDTH) + line),
    ),
  ];
}

function resultLine(result: CallResult): string {
  if (result.kind === 'none') return 'none';
  if (result.kind === 'receipt') return `that of receipt #${result.index}, once it has run`;
  if (result.value.length === 0) return 'empty';
  const text = decodeUtf8(result.value);
  const isText = text !== undefined && !/[^\P{Cc}\t\n\r]/u.test(text);
  return isText ? text : `0x${Buffer.from(result.value).toString('hex')}`;
}

function stateLines(changes: readonly StateChange[]): string[] {
  const lines = changes
    .slice(0, MAX_STATE_CHANGES)
    .map(({ key, value }) => (value ? `${showBytes(key)} = ${showBytes(value)}` : `${showBytes(key)} removed`));
  const more = changes.length - lines.length;
  return more > 0 ? [...lines, `and ${withThousands(more)} more; --json lists them all`] : lines;
}

function gasLines({ burntGas, usedGas, distributedGas, profile }: Outcome): string[] {
  const lines = [`${formatGas(burntGas)} burnt (${withThousands(burntGas)} gas)`];

  const costs = Object.entries(profile).sort(([, a], [, b]) => Number(b - a));
  const hasStorage = costs.some(([name]) => name.startsWith('storage_'));
  if (costs.length > MAX_COSTS + 1) {
    const small = costs.splice(MAX_COSTS);
    costs.push([`${small.length} smaller costs`, small.reduce((sum, [, gas]) => sum + gas, 0n)]);
  }
  const width = formatGas(burntGas).length;
  for (const [name, gas] of costs) {
    const share = burntGas > 0n ? (100 * Number(gas)) / Number(burntGas) : 0;
    lines.push(`  ${formatGas(gas).padStart(width)} ${share.toFixed(1).padStart(5)}%  ${name}`);
  }
  const forReceipts = usedGas - burntGas + distributedGas;
  if (forReceipts > 0n) lines.push(`${formatGas(forReceipts)} passed on to receipts`);
  if (hasStorage) lines.push('Storage gas leaves out the trie nodes that a node also charges for.');
  return lines;
}
