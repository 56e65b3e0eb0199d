// Makes a home folder with the accounts and figures that near-sandbox's `init` gives.
import { createPrivateKey, createPublicKey, randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { base58 } from '@scure/base';
import { LATEST_PROTOCOL_VERSION } from '../../costs/versions.js';
import { InputError } from '../../support/input-error.js';
import { FILES, OWNER_ONLY, writeWhole } from './files.js';

export interface InitOptions {
  /** Default: "test-chain-" and five random characters. */
  readonly chainId?: string;
  /** The validator, and the root of the accounts that tests make. Default: "test.near". */
  readonly accountId?: string;
  /** Makes the root account's key the same each time. */
  readonly testSeed?: string;
  /** Shorter epochs and blocks. */
  readonly fast?: boolean;
  readonly protocolVersion?: number;
}

interface KeyFile {
  readonly account_id: string;
  readonly public_key: string;
  readonly secret_key: string;
}

const NEAR = 10n ** 24n;
const BALANCE = 1_000_000_000n * NEAR;
const STAKE = 50_000_000n * NEAR;
const TREASURY = 'near';

/** What precedes an Ed25519 seed in PKCS #8. */
const SEED_PREFIX = Buffer.from('302e020100300506032b657004220420', 'hex');

export function isHome(folder: string): boolean {
  return existsSync(join(folder, FILES.config));
}

export function initHome(folder: string, options: InitOptions = {}): void {
  for (const name of [FILES.config, FILES.genesis, FILES.validatorKey, FILES.nodeKey])
    if (existsSync(join(folder, name))) throw new InputError(`${join(folder, name)}: exists already`);
  const write = (name: string, json: object, mode?: number): void =>
    writeWhole(join(folder, name), `${JSON.stringify(json, null, 2)}\n`, mode);
  const validator = newKeyFile(options.accountId || 'test.near', options.testSeed);
  write(FILES.validatorKey, validator, OWNER_ONLY);
  write(FILES.nodeKey, newKeyFile('node'), OWNER_ONLY);
  write(FILES.genesis, genesisJson(validator, options));
  write(FILES.config, configJson(options));
}

/** As near-crypto's `from_seed`, a seed is cut to 32 bytes or filled up with spaces. */
function newKeyFile(account: string, testSeed?: string): KeyFile {
  const seed =
    testSeed === undefined ? randomBytes(32) : Buffer.concat([Buffer.from(testSeed), Buffer.alloc(32, ' ')], 32);
  const secret = createPrivateKey({ key: Buffer.concat([SEED_PREFIX, seed]), format: 'der', type: 'pkcs8' });
  const key = createPublicKey(secret).export({ format: 'der', type: 'spki' }).subarray(-32);
  return {
    account_id: account,
    public_key: `ed25519:${base58.encode(key)}`,
    secret_key: `ed25519:${base58.encode(Buffer.concat([seed, key]))}`,
  };
}

function configJson({ fast }: InitOptions): object {
  const duration = (ms: number): object => ({ secs: Math.floor(ms / 1000), nanos: (ms % 1000) * 1e6 });
  return {
    genesis_file: FILES.genesis,
    genesis_records_file: null,
    validator_key_file: FILES.validatorKey,
    node_key_file: FILES.nodeKey,
    rpc: { addr: '0.0.0.0:3030', limits_config: { json_payload_max_size: 10 * 2 ** 20 } },
    network: { addr: '0.0.0.0:24567' },
    consensus: {
      min_block_production_delay: duration(fast ? 120 : 600),
      max_block_production_delay: duration(fast ? 500 : 2000),
    },
    store: {},
  };
}

function genesisJson({ account_id: root, public_key }: KeyFile, options: InitOptions): object {
  const stakes = new Map([[root, STAKE]]);
  if (root !== TREASURY) stakes.set(TREASURY, 0n);
  return {
    protocol_version: options.protocolVersion ?? LATEST_PROTOCOL_VERSION,
    genesis_time: new Date().toISOString(),
    chain_id: options.chainId || `test-chain-${base58.encode(randomBytes(8)).slice(-5)}`,
    genesis_height: 0,
    num_block_producer_seats: 50,
    num_block_producer_seats_per_shard: [50],
    avg_hidden_validator_seats_per_shard: [0],
    dynamic_resharding: false,
    protocol_upgrade_stake_threshold: [4, 5],
    epoch_length: options.fast ? 60 : 500,
    gas_limit: 1e15,
    min_gas_price: '100000000',
    max_gas_price: String(NEAR / 100n),
    block_producer_kickout_threshold: 90,
    chunk_producer_kickout_threshold: 90,
    chunk_validator_only_kickout_threshold: 80,
    target_validator_mandates_per_shard: 68,
    online_min_threshold: [9, 10],
    online_max_threshold: [99, 100],
    gas_price_adjustment_rate: [1, 100],
    validators: [{ account_id: root, public_key, amount: String(STAKE) }],
    transaction_validity_period: 100,
    protocol_reward_rate: [1, 10],
    max_inflation_rate: [1, 20],
    total_supply: String(BigInt(stakes.size) * BALANCE + STAKE),
    num_blocks_per_year: 31_536_000,
    protocol_treasury_account: TREASURY,
    fishermen_threshold: String(10n * NEAR),
    minimum_stake_divisor: 10,
    shard_layout: {
      V2: {
        boundary_accounts: [],
        shard_ids: [0],
        id_to_index_map: { 0: 0 },
        index_to_id_map: { 0: 0 },
        shards_split_map: null,
        shards_parent_map: null,
        version: 0,
      },
    },
    num_chunk_only_producer_seats: 300,
    minimum_validators_per_shard: 1,
    max_kickout_stake_perc: 100,
    minimum_stake_ratio: [1, 6250],
    shuffle_shard_assignment_for_chunk_producers: false,
    use_production_config: false,
    num_chunk_producer_seats: 100,
    num_chunk_validator_seats: 300,
    chunk_producer_assignment_changes_limit: 5,
    records: [...stakes].flatMap(([account_id, stake]) => {
      const tokens = { amount: String(BALANCE), locked: String(stake) };
      const account = { ...tokens, code_hash: '1'.repeat(32), storage_usage: 0, version: 'V1' };
      return [
        { Account: { account_id, account } },
        { AccessKey: { account_id, public_key, access_key: { nonce: 0, permission: 'FullAccess' } } },
      ];
    }),
  };
}
