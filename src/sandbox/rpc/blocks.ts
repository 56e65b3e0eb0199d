// Blocks and chunks. There is one shard, so a block has one chunk.
import * as v from 'valibot';
import { idText, type Id } from '../../chain/ids.js';
import { isJsonObject } from '../../support/json.js';
import type { BlockRecord, Ledger } from '../ledger.js';
import { NO_SIGNATURE } from './action-views.js';
import { blockById, soleBlock } from './block-reference.js';
import { epochId, NO_HASH } from './epochs.js';
import { handlerError } from './errors.js';
import { blockId, hash, named, readParams, u64 } from './params.js';
import { receiptView, transactionView } from './receipt-views.js';

export function block(ledger: Ledger, params: unknown): object {
  const found = soleBlock(ledger, named(params, 'block_id'));
  return {
    author: ledger.validator.account,
    header: headerView(ledger, found),
    chunks: [chunkHeaderView(ledger, found)],
  };
}

/** Its receipts are those that the block before sent. */
export function chunk(ledger: Ledger, params: unknown): object {
  const found = referencedChunk(ledger, params);
  const { transactions = [], outcomes = [] } = previousBlock(ledger, found) ?? {};
  const converted = transactions.map(({ receipt }) => receipt).filter((sent) => sent.receiver !== sent.predecessor);
  return {
    author: ledger.validator.account,
    header: chunkHeaderView(ledger, found),
    transactions: found.transactions.map(({ transaction }) => transactionView(transaction)),
    receipts: [...converted, ...outcomes.flatMap(({ sent }) => sent)].map(receiptView),
  };
}

export function congestionLevel(ledger: Ledger, params: unknown): object {
  referencedChunk(ledger, params);
  return { congestion_level: 0 };
}

export const maybeBlockId = v.object({ block_id: v.nullish(blockId) });

export function gasPrice(ledger: Ledger, params: unknown): object {
  blockById(ledger, readParams(maybeBlockId, named(params ?? {}, 'block_id')).block_id);
  return { gas_price: String(ledger.network.gasPrice) };
}

export function previousBlock(ledger: Ledger, { previous }: BlockRecord): BlockRecord | undefined {
  return previous && ledger.blockWith(previous.hash);
}

/** A chunk's hash is its block's backwards, so that either gives the other. */
const mirrored = (id: Id): Id => [...id].reverse().join('');

const byChunkId = v.object({ chunk_id: hash });
const byShard = v.object({ block_id: blockId, shard_id: u64 });

function referencedChunk(ledger: Ledger, params: unknown): BlockRecord {
  const isNested = Array.isArray(params) && Array.isArray(params[0]);
  const fields = isNested ? named(params[0], 'block_id', 'shard_id') : named(params, 'chunk_id');
  if (isJsonObject(fields) && 'chunk_id' in fields) {
    const { chunk_id } = readParams(byChunkId, fields);
    const found = ledger.blockWith(mirrored(chunk_id));
    if (found !== undefined) return found;
    const text = `Chunk Missing (unavailable on the node): ChunkHash(\`${idText(chunk_id)}\`) \n Cause: Unknown`;
    throw handlerError({ name: 'UNKNOWN_CHUNK', info: { chunk_hash: idText(chunk_id) } }, text);
  }
  const { block_id, shard_id } = readParams(byShard, fields);
  const found = blockById(ledger, block_id);
  if (shard_id === 0) return found;
  throw handlerError({ name: 'INVALID_SHARD_ID', info: { shard_id } }, `Shard id ${shard_id} does not exist`);
}

const previousHash = ({ previous }: BlockRecord): string => (previous === undefined ? NO_HASH : idText(previous.hash));

function headerView({ network }: Ledger, found: BlockRecord): object {
  return {
    height: found.height,
    prev_height: found.previous?.height ?? null,
    epoch_id: epochId(found.epochHeight),
    next_epoch_id: epochId(found.epochHeight + 1),
    hash: idText(found.hash),
    prev_hash: previousHash(found),
    prev_state_root: NO_HASH,
    block_body_hash: NO_HASH,
    chunk_receipts_root: NO_HASH,
    chunk_headers_root: NO_HASH,
    chunk_tx_root: NO_HASH,
    outcome_root: NO_HASH,
    chunks_included: 1,
    challenges_root: NO_HASH,
    timestamp: found.timestamp,
    timestamp_nanosec: String(found.timestamp),
    random_value: idText(found.hash),
    validator_proposals: [],
    chunk_mask: [true],
    gas_price: String(network.gasPrice),
    block_ordinal: null,
    rent_paid: '0',
    validator_reward: '0',
    total_supply: String(found.totalSupply),
    challenges_result: [],
    last_final_block: previousHash(found),
    last_ds_final_block: previousHash(found),
    next_bp_hash: NO_HASH,
    block_merkle_root: NO_HASH,
    epoch_sync_data_hash: null,
    approvals: [],
    signature: NO_SIGNATURE,
    latest_protocol_version: network.protocolVersion,
    chunk_endorsements: [[1]],
    shard_split: null,
  };
}

/** As on a node, what was burnt is that of the chunk before. */
function chunkHeaderView(ledger: Ledger, found: BlockRecord): object {
  const { transactions = [], outcomes = [] } = previousBlock(ledger, found) ?? {};
  const burnt = [...transactions, ...outcomes];
  return {
    chunk_hash: idText(mirrored(found.hash)),
    prev_block_hash: previousHash(found),
    outcome_root: NO_HASH,
    prev_state_root: NO_HASH,
    encoded_merkle_root: NO_HASH,
    encoded_length: 0,
    height_created: found.height,
    height_included: found.height,
    shard_id: 0,
    gas_used: burnt.reduce((sum, { burntGas }) => sum + burntGas, 0n),
    gas_limit: ledger.genesisConfig['gas_limit'] ?? 10 ** 15,
    rent_paid: '0',
    validator_reward: '0',
    balance_burnt: String(burnt.reduce((sum, { burntTokens }) => sum + burntTokens, 0n)),
    outgoing_receipts_root: NO_HASH,
    tx_root: NO_HASH,
    validator_proposals: [],
    congestion_info: { delayed_receipts_gas: '0', buffered_receipts_gas: '0', receipt_bytes: 0, allowed_shard: 0 },
    bandwidth_requests: null,
    signature: NO_SIGNATURE,
  };
}
