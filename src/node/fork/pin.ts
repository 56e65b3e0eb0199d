import * as v from 'valibot';
import type { ChainOptions } from '../../chain/options.js';
import * as answers from './answers.js';
import { ForkError } from './error.js';
import type { BlockId } from './options.js';
import { Remote, type Request } from './remote.js';

export interface Pinned {
  readonly hash: string;
  readonly settings: ChainOptions & { readonly height: number; readonly protocolVersion: number };
}

type Block = v.InferOutput<typeof answers.block>;

/** In milliseconds. With an answer in hand, a server that has gone is not worth a long wait. */
const RECHECK_TIMEOUT = 2000;

/** Settles on one block, and finds what the network's settings were at it. */
export async function pin(remote: Remote, id: BlockId, needsEpoch: boolean): Promise<Pinned> {
  const { hash, height, epoch_id, timestamp_nanosec, gas_price } = (await findBlock(remote, id)).header;
  const config = await remote.read(hash, {
    what: `the protocol config of block ${height}`,
    method: 'EXPERIMENTAL_protocol_config',
    params: { block_id: hash },
    schema: answers.protocolConfig,
  });
  return {
    hash,
    settings: {
      height,
      timestamp: timestamp_nanosec,
      gasPrice: gas_price,
      protocolVersion: config.protocol_version,
      chainId: config.chain_id,
      epochLength: config.epoch_length,
      ...(needsEpoch && (await readEpoch(remote, hash, epoch_id))),
    },
  };
}

async function readEpoch(remote: Remote, block: string, epoch_id: string): Promise<ChainOptions> {
  // A node takes a `block_id` here only if it is the last of its epoch.
  const { epoch_height, current_validators } = await remote.read(block, {
    what: `the epoch ${epoch_id}`,
    method: 'validators',
    params: { epoch_id },
    schema: answers.validators,
    advice: 'To do without it, pass both epochHeight and validators',
  });
  const validators = Object.fromEntries(current_validators.map(({ account_id, stake }) => [account_id, stake]));
  return { epochHeight: epoch_height, validators };
}

/**
 * A hash names one block for ever. A height does not, as a local node may be reset under the same URL, so the server
 * is asked each time, and what it said before serves only when it no longer answers.
 */
async function findBlock(remote: Remote, id: BlockId): Promise<Block> {
  if (typeof id === 'string') return remote.read(id, blockRequest(id));
  const { source, cache } = remote;
  const remembered = id === undefined ? undefined : v.safeParse(answers.hash, await cache?.hashAt(source.url, id));
  const known = remembered?.success
    ? await remote.recall(remembered.output, blockRequest(remembered.output))
    : undefined;
  const asked = known
    ? new Remote({ ...source, retries: 0, timeout: Math.min(source.timeout, RECHECK_TIMEOUT) })
    : remote;

  const found = await asked.fetch(blockRequest(id)).catch((error: unknown) => {
    if (known === undefined || !(error instanceof ForkError)) throw error;
  });
  if (found === undefined) return known!;
  const { hash, height } = found.value.header;
  if (hash !== known?.header.hash) {
    await cache?.put(hash, blockRequest(hash), found.raw);
    await cache?.setHashAt(source.url, height, hash);
  }
  return found.value;
}

function blockRequest(id: BlockId): Request<Block> {
  return {
    what: id === undefined ? 'the final block' : `block ${id}`,
    method: 'block',
    params: id === undefined ? { finality: 'final' } : { block_id: id },
    schema: answers.block,
    flaw: ({ header }) =>
      id === undefined || id === header.hash || id === header.height ? undefined : 'it is another block',
  };
}
