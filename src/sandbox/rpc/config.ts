import type { Schedule } from '../../costs/schedule.js';
import { scheduleToJson } from '../../fees/schedule-json.js';
import type { Ledger } from '../ledger.js';
import { soleBlock, storeKey, UNKNOWN_BLOCK } from './block-reference.js';

/** What `ProtocolConfigView` takes from genesis. A field that a genesis may leave out has nearcore's default. */
const fromGenesis = {
  genesis_time: undefined,
  genesis_height: undefined,
  num_block_producer_seats: undefined,
  dynamic_resharding: false,
  protocol_upgrade_stake_threshold: [4, 5],
  gas_limit: undefined,
  min_gas_price: undefined,
  max_gas_price: undefined,
  block_producer_kickout_threshold: undefined,
  chunk_producer_kickout_threshold: undefined,
  chunk_validator_only_kickout_threshold: 80,
  target_validator_mandates_per_shard: 68,
  online_min_threshold: [9, 10],
  online_max_threshold: [99, 100],
  gas_price_adjustment_rate: undefined,
  transaction_validity_period: undefined,
  protocol_reward_rate: undefined,
  max_inflation_rate: undefined,
  num_blocks_per_year: undefined,
  protocol_treasury_account: undefined,
  fishermen_threshold: undefined,
  minimum_stake_divisor: 10,
  max_kickout_stake_perc: 100,
  minimum_stake_ratio: [1, 6250],
  shuffle_shard_assignment_for_chunk_producers: false,
  minimum_validators_per_shard: 1,
  shard_layout: { V0: { num_shards: 1, version: 0 } },
};

/** nearcore's at every supported version. Clients require them, though nothing here is congested or witnessed. */
const unusedLimits = {
  congestion_control_config: {
    max_congestion_incoming_gas: 400n * 10n ** 15n,
    max_congestion_outgoing_gas: 10n * 10n ** 15n,
    max_congestion_memory_consumption: 1e9,
    max_congestion_missed_chunks: 125,
    max_outgoing_gas: 300n * 10n ** 15n,
    min_outgoing_gas: 1e15,
    allowed_shard_outgoing_gas: 1e15,
    max_tx_gas: 500e12,
    min_tx_gas: 20e12,
    reject_tx_congestion_threshold: 0.8,
    outgoing_receipts_usual_size_limit: 102_400,
    outgoing_receipts_big_size_limit: 4_718_592,
  },
  witness_config: {
    main_storage_proof_size_soft_limit: 4_000_000,
    combined_transactions_size_limit: 4_194_304,
    new_transactions_validation_state_size_soft_limit: 572_864,
  },
};

export function protocolConfig(ledger: Ledger, params: unknown): object {
  soleBlock(ledger, params, (id) => [UNKNOWN_BLOCK, `Block Not Found: ${storeKey(id)}`]);
  const { genesisConfig, network } = ledger;
  return {
    protocol_version: network.protocolVersion,
    chain_id: network.chainId,
    epoch_length: network.epochLength,
    ...Object.fromEntries(Object.entries(fromGenesis).map(([name, usual]) => [name, genesisConfig[name] ?? usual])),
    runtime_config: runtimeConfigView(network.schedule),
  };
}

type Section = Record<string, unknown>;

/** A schedule's file is this view with more in it, and with its own way to write a huge limit or none. */
export function runtimeConfigView(schedule: Schedule): object {
  const file = scheduleToJson(schedule) as Record<string, Section>;
  const { wasm_config, storage_amount_per_byte, min_gas_purchase_price, account_creation_charge } = file;
  const limits = Object.entries(wasm_config!['limit_config'] as Section)
    .filter(([name, limit]) => limit !== (name === 'min_contract_size_per_local' ? 0 : null))
    .map(([name, limit]) => [name, typeof limit === 'string' ? BigInt(limit) : limit]);
  return {
    storage_amount_per_byte,
    transaction_costs: file['transaction_costs'],
    wasm_config: { ...wasm_config, limit_config: Object.fromEntries(limits) },
    account_creation_config: file['account_creation_config'],
    ...unusedLimits,
    min_gas_purchase_price,
    account_creation_charge,
  };
}
