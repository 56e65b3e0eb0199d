// Finds the block that a request names. Every block is final as soon as it is made.
import * as v from 'valibot';
import { idText } from '../../chain/ids.js';
import { isJsonObject } from '../../support/json.js';
import type { BlockRecord, Ledger } from '../ledger.js';
import { handlerError, parseError, type Cause } from './errors.js';
import { blockId, readParams, type BlockId } from './params.js';

/** How a method says that there is no such block. */
export type Unknown = (id: BlockId) => readonly [cause: Cause, data?: string];

export const UNKNOWN_BLOCK: Cause = { name: 'UNKNOWN_BLOCK', info: {} };

export function storeKey(id: BlockId): string {
  return typeof id === 'string' ? `BLOCK: ${idText(id)}` : `BLOCK HEIGHT: ${id}`;
}

const notInStore: Unknown = (id) => [UNKNOWN_BLOCK, `DB Not Found Error: ${storeKey(id)} \n Cause: Unknown`];

const reference = v.object({
  block_id: v.optional(blockId),
  finality: v.optional(v.picklist(['optimistic', 'near-final', 'final'])),
  sync_checkpoint: v.optional(v.picklist(['genesis', 'earliest_available'])),
});

export function referencedBlock(ledger: Ledger, params: unknown, unknown: Unknown = notInStore): BlockRecord {
  const { block_id, finality, sync_checkpoint } = readParams(reference, params);
  if (block_id !== undefined) return blockById(ledger, block_id, unknown);
  if (finality !== undefined) return ledger.latest;
  if (sync_checkpoint !== undefined) return ledger.genesis;
  throw parseError('Failed parsing args: no variant of enum BlockReference found in flattened data');
}

/** For a method that takes nothing else, and so refuses any other field. */
export function soleBlock(ledger: Ledger, params: unknown, unknown?: Unknown): BlockRecord {
  if (isJsonObject(params) && Object.keys(params).length !== 1)
    throw parseError('Failed parsing args: invalid value: map, expected map with a single key');
  return referencedBlock(ledger, params, unknown);
}

/** With no id, the latest. */
export function blockById(ledger: Ledger, id: BlockId | null | undefined, unknown: Unknown = notInStore): BlockRecord {
  if (id === null || id === undefined) return ledger.latest;
  const block = typeof id === 'string' ? ledger.blockWith(id) : ledger.blockAt(Number(id));
  if (block !== undefined) return block;
  const [cause, data] = unknown(id);
  // A node tells a height that was skipped from one that may yet come.
  const isSkipped = cause.name === UNKNOWN_BLOCK.name && typeof id === 'number' && id < ledger.latest.height;
  throw handlerError(cause, data, isSkipped ? 422 : 200);
}
