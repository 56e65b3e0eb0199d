// The one validator, which makes every block and never changes.
import * as v from 'valibot';
import { idText } from '../../chain/ids.js';
import type { BlockRecord, Ledger } from '../ledger.js';
import { blockById } from './block-reference.js';
import { maybeBlockId } from './blocks.js';
import { epochId, epochStartHeight } from './epochs.js';
import { handlerError, type Cause } from './errors.js';
import { accountId, hash, named, readParams } from './params.js';

const unknownEpoch = (): [Cause, string] => [{ name: 'UNKNOWN_EPOCH' }, 'Unknown Epoch'];

const epochReference = v.object({ ...maybeBlockId.entries, epoch_id: v.optional(hash) });

export function validators(ledger: Ledger, params: unknown): object {
  const last = lastBlockAsked(ledger, params);
  const start = epochStartHeight(ledger, last);
  const count = last.height - start + 1;
  const seat = { ...stakeView(ledger), shards: [0] };
  const produced = ['blocks', 'chunks', 'endorsements'].flatMap((work) =>
    ['produced', 'expected'].flatMap((how) => [
      [`num_${how}_${work}`, count],
      ...(work === 'blocks' ? [] : [[`num_${how}_${work}_per_shard`, [count]]]),
    ]),
  );
  return {
    current_validators: [{ ...seat, is_slashed: false, ...Object.fromEntries(produced), shards_endorsed: [0] }],
    next_validators: [seat],
    current_fishermen: [],
    next_fishermen: [],
    current_proposals: [],
    prev_epoch_kickout: [],
    epoch_start_height: start,
    epoch_height: last.epochHeight,
    validator_reward_paid_prev_epoch: {},
  };
}

export function validatorsOrdered(ledger: Ledger, params: unknown): object {
  blockById(ledger, readParams(maybeBlockId, named(params ?? {}, 'block_id')).block_id, unknownEpoch);
  return [{ validator_stake_struct_version: 'V1', ...stakeView(ledger) }];
}

/** The heights left in this epoch at which an account has nothing to make. */
export function maintenanceWindows(ledger: Ledger, params: unknown): object {
  const { account_id } = readParams(v.object({ account_id: accountId }), named(params, 'account_id'));
  const { validator, latest, network } = ledger;
  const end = latest.height - (latest.height % network.epochLength) + network.epochLength;
  return account_id === validator.account ? [] : [{ start: latest.height, end }];
}

export function networkInfo(): object {
  const traffic = { sent_bytes_per_sec: 0, received_bytes_per_sec: 0 };
  return { active_peers: [], num_active_peers: 0, peer_max_count: 0, ...traffic, known_producers: [] };
}

function stakeView({ validator, network }: Ledger): object {
  const stake = String(network.validators.get(validator.account) ?? 0n);
  return { account_id: validator.account, public_key: validator.publicKey, stake };
}

function lastBlockAsked(ledger: Ledger, params: unknown): Pick<BlockRecord, 'height' | 'epochHeight'> {
  const { latest, genesis, network } = ledger;
  if (params === 'latest' || params === null) return latest;
  const { block_id, epoch_id } = readParams(epochReference, named(params, 'block_id'));
  if (epoch_id === undefined) return blockById(ledger, block_id, unknownEpoch);

  const epochHeight = Number(/\d+$/.exec(epoch_id)?.[0]);
  const hasBegun = epochHeight >= genesis.epochHeight && epochHeight <= latest.epochHeight;
  if (!hasBegun || epochId(epochHeight) !== idText(epoch_id)) throw handlerError(...unknownEpoch());
  if (epochHeight === latest.epochHeight) return latest;
  const epochsBetween = latest.epochHeight - epochHeight - 1;
  return { epochHeight, height: epochStartHeight(ledger, latest) - epochsBetween * network.epochLength - 1 };
}
