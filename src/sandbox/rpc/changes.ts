// What a block changed, found by comparing the states before and after it. They share all that it did not touch.
import diffModule from 'sorted-btree/extended/diffAgainst.js';
import * as v from 'valibot';
import { fromBinary, idText, toBinary } from '../../chain/ids.js';
import { storedKey } from '../../chain/keys.js';
import type { AccessKey, Account } from '../../chain/records.js';
import { Table } from '../../chain/state.js';
import type { BlockRecord, Ledger } from '../ledger.js';
import { referencedBlock, UNKNOWN_BLOCK } from './block-reference.js';
import { previousBlock } from './blocks.js';
import { handlerError } from './errors.js';
import { accountId, base64, publicKey, readParams } from './params.js';
import { accessKeyView, accountView, toBase64 } from './state-views.js';

// The package is CommonJS. Node gives its `exports` as the default, and bundlers give the function.
const diffAgainst = diffModule.default ?? (diffModule as unknown as typeof diffModule.default);

/** nearcore's names for the tables that it reports, in its order. */
const subjects = new Map<string, string>([
  [Table.Accounts, 'account'],
  [Table.Code, 'contract_code'],
  [Table.Keys, 'access_key'],
  [Table.Storage, 'data'],
]);

interface Change {
  readonly table: string;
  readonly account: string;
  /** A public key, a key of storage, or empty. */
  readonly key: string;
  /** Undefined if it was deleted. */
  readonly value: unknown;
}

const account_ids = v.array(accountId);

const filter = v.variant('changes_type', [
  v.object({ changes_type: v.literal('account_changes'), account_ids }),
  v.object({ changes_type: v.literal('contract_code_changes'), account_ids }),
  v.object({ changes_type: v.literal('all_access_key_changes'), account_ids }),
  v.object({ changes_type: v.literal('data_changes'), account_ids, key_prefix_base64: base64 }),
  v.object({
    changes_type: v.literal('single_access_key_changes'),
    keys: v.array(v.object({ account_id: accountId, public_key: publicKey })),
  }),
]);

export function changes(ledger: Ledger, params: unknown): object {
  const wanted = readParams(filter, params);
  const block = referencedBlock(ledger, params, () => [UNKNOWN_BLOCK]);
  const views = changesIn(ledger, block)
    .filter((change) => matches(wanted, change))
    .map((change) => ({
      cause: causeOf(block, change.account),
      type: `${subjects.get(change.table)}_${change.value === undefined ? 'deletion' : 'update'}`,
      change: { account_id: change.account, ...contentView(change) },
    }));
  return { block_hash: idText(block.hash), changes: views };
}

export function blockEffects(ledger: Ledger, params: unknown): object {
  const block = referencedBlock(ledger, params, () => [UNKNOWN_BLOCK]);
  const views = changesIn(ledger, block).map(({ table, account }) => ({
    type: `${subjects.get(table)}_touched`,
    account_id: account,
  }));
  return { block_hash: idText(block.hash), changes: views };
}

function changesIn(ledger: Ledger, block: BlockRecord): Change[] {
  if (block.previous === undefined) return [];
  const previous = previousBlock(ledger, block);
  const [before, after] = [previous && ledger.stateAfter(previous), ledger.stateAfter(block)];
  if (before === undefined || after === undefined) throw handlerError(UNKNOWN_BLOCK);

  const found = new Map<string, unknown>();
  diffAgainst(
    after.records,
    before.records,
    (name, value) => void found.set(name, value ?? undefined),
    (name) => void found.set(name, undefined),
    (name, value) => void found.set(name, value ?? undefined),
  );
  return [...found.keys()].sort().flatMap((name) => {
    const [, table = '', account = '', key = ''] = /^(.:)([^ ]*) ?(.*)$/s.exec(name) ?? [];
    return subjects.has(table) ? [{ table, account, key, value: found.get(name) }] : [];
  });
}

function matches(wanted: v.InferOutput<typeof filter>, { table, account, key }: Change): boolean {
  if (wanted.changes_type === 'single_access_key_changes') {
    const isNamed = wanted.keys.some((named) => named.account_id === account && storedKey(named.public_key) === key);
    return table === Table.Keys && isNamed;
  }
  if (!wanted.account_ids.includes(account)) return false;
  switch (wanted.changes_type) {
    case 'account_changes':
      return table === Table.Accounts;
    case 'contract_code_changes':
      return table === Table.Code;
    case 'all_access_key_changes':
      return table === Table.Keys;
    case 'data_changes':
      return table === Table.Storage && key.startsWith(toBinary(wanted.key_prefix_base64));
  }
}

function contentView({ table, key, value }: Change): object | undefined {
  if (table === Table.Accounts) return value === undefined ? undefined : accountView(value as Account);
  if (table === Table.Keys) return { public_key: key, access_key: value && accessKeyView(value as AccessKey) };
  const bytes = value === undefined ? undefined : toBase64(value as Uint8Array);
  return table === Table.Code ? { code_base64: bytes } : { key_base64: toBase64(fromBinary(key)), value_base64: bytes };
}

/** The last thing in the block to act on the account. A node calls a patch a migration. */
function causeOf({ outcomes, transactions }: BlockRecord, account: string): object {
  const outcome = outcomes.findLast(({ executor }) => executor === account);
  if (outcome !== undefined) return { type: 'receipt_processing', receipt_hash: idText(outcome.receiptId) };
  const signed = transactions.findLast(({ transaction }) => transaction.signer === account)?.transaction;
  return signed === undefined
    ? { type: 'migration' }
    : { type: 'transaction_processing', tx_hash: idText(signed.hash) };
}
