// Reads a home folder. Of a node's many settings, these are all that have an effect.
import { join, resolve } from 'node:path';
import { hashOf, type Id } from '../../chain/ids.js';
import type { KeyText } from '../../chain/keys.js';
import { networkOf, type Network } from '../../chain/network.js';
import { State } from '../../chain/state.js';
import type { Schedule } from '../../costs/schedule.js';
import { MIB, SIZE_LIMITS, readJson } from '../../node/files.js';
import { parseProtocolVersion } from '../../replay/near-values.js';
import { InputError, quote, reading } from '../../support/input-error.js';
import { isJsonObject } from '../../support/json.js';
import { applyRecords, countStorage } from '../apply-records.js';
import { Field } from '../field.js';
import { FILES } from './files.js';
import { isHome } from './init.js';

export interface Home extends Config, Genesis {
  readonly folder: string;
  readonly validator: { readonly account: string; readonly publicKey: KeyText };
  readonly secretKey: string;
  readonly genesisHash: Id;
  /** Made anew from the records. */
  genesisState(): State;
}

interface Config {
  readonly config: Readonly<Record<string, unknown>>;
  readonly paths: { readonly [Name in 'genesis' | 'validatorKey' | 'nodeKey']: string } & { readonly records?: string };
  readonly rpcAddress: string;
  /** In bytes. */
  readonly requestLimit: number;
  /** The nanoseconds that a node would take for a block. */
  readonly blockDelay: { readonly least: bigint; readonly mean: bigint };
}

interface Genesis {
  /** Without its records. */
  readonly genesisConfig: Readonly<Record<string, unknown>>;
  readonly network: Network;
  /** In blocks. */
  readonly validityPeriod: number;
  readonly start: { readonly height: number; readonly timestamp: bigint };
}

/** Clients ask for 1 GiB, which is more than a string can hold. */
const HIGHEST_REQUEST_LIMIT = 256 * MIB;

/** So that a key's first nonce, a million times the height, fits in 64 bits. */
export const MAX_HEIGHT = 1e13;
export const MAX_TIMESTAMP = 2n ** 63n - 1n;

export async function readHome(folder: string, scheduleAt?: (protocolVersion: number) => Schedule): Promise<Home> {
  if (!isHome(folder)) throw new InputError(`${folder}: has no ${FILES.config}; run init first`);
  const config = await readFile(join(folder, FILES.config), (json) => readConfig(json, folder));
  const { paths } = config;
  const key = await readFile(paths.validatorKey, readKey);
  const { own, ...genesis } = await readFile(paths.genesis, (json) => ({
    ...readGenesis(json, scheduleAt),
    own: json.at('records'),
  }));
  const isApart = paths.records !== undefined && !(Array.isArray(own.value) && own.value.length > 0);
  const records = isApart
    ? await readFile(paths.records, (json) => (Array.isArray(json.value) ? json : json.at('records')))
    : own;

  const { network, start } = genesis;
  const genesisHash = fingerprint([network.chainId, start.height, start.timestamp, records.value]);
  const genesisState = (): State => {
    const state = new State({ ...start, epochHeight: 1, hash: genesisHash, totalSupply: 0n, inbox: [] });
    reading(isApart ? paths.records! : paths.genesis, () => applyRecords(state, records));
    countStorage(network, state);
    return state;
  };
  return { folder, ...config, ...key, ...genesis, genesisHash, genesisState };
}

async function readFile<Value>(path: string, read: (json: Field) => Value): Promise<Value> {
  const json = new Field(await readJson(path, SIZE_LIMITS.state));
  return reading(path, () => read(json));
}

function readConfig(json: Field, folder: string): Config {
  const path = (key: string): string | undefined => json.at(key).present?.parsed((name) => resolve(folder, name));
  const delay = (key: string): bigint | undefined => {
    const duration = json.at('consensus').at(key).present;
    return duration && duration.at('secs').unsigned(32) * 1_000_000_000n + duration.at('nanos').unsigned(32);
  };
  const least = delay('min_block_production_delay') ?? 600_000_000n;
  const most = delay('max_block_production_delay') ?? 2_000_000_000n;
  const limit = json.at('rpc').at('limits_config').at('json_payload_max_size').present?.unsigned(64);
  return {
    config: json.object(),
    paths: {
      genesis: path('genesis_file') ?? join(folder, FILES.genesis),
      records: path('genesis_records_file'),
      validatorKey: path('validator_key_file') ?? join(folder, FILES.validatorKey),
      nodeKey: path('node_key_file') ?? join(folder, FILES.nodeKey),
    },
    rpcAddress: json.at('rpc').at('addr').present?.text() ?? '0.0.0.0:3030',
    requestLimit: Math.min(Number(limit ?? 10 * MIB), HIGHEST_REQUEST_LIMIT),
    blockDelay: { least, mean: (least + most) / 2n },
  };
}

function readKey(json: Field): Pick<Home, 'validator' | 'secretKey'> {
  return {
    validator: { account: json.at('account_id').accountId(), publicKey: json.at('public_key').publicKey() },
    secretKey: (json.at('private_key').present ?? json.at('secret_key')).text(),
  };
}

function readGenesis(json: Field, scheduleAt: ((protocolVersion: number) => Schedule) | undefined): Genesis {
  const { records: _, ...genesisConfig } = json.object();
  const version = json.at('protocol_version').count();
  const protocolVersion = reading('protocol_version', () => parseProtocolVersion(version));
  const stakes = json.at('validators').list();
  const validators = stakes.map(
    (each) => [each.at('account_id').accountId(), each.at('amount').unsigned(128)] as const,
  );
  const epochLength = json.at('epoch_length').count(1);
  if (epochLength >= 2 ** 32) json.at('epoch_length').expected('less than 2^32');
  const height = json.at('genesis_height').count();
  if (height > MAX_HEIGHT) json.at('genesis_height').expected(`at most ${MAX_HEIGHT}`);
  const staked = validators.reduce((sum, [, stake]) => sum + stake, 0n);
  return {
    genesisConfig,
    validityPeriod: json.at('transaction_validity_period').count(),
    start: { height, timestamp: json.at('genesis_time').parsed(parseTime) },
    network: networkOf({
      protocolVersion,
      schedule: scheduleAt?.(protocolVersion),
      chainId: json.at('chain_id').text(),
      gasPrice: json.at('min_gas_price').unsigned(128),
      epochLength,
      minimumStake: seatPrice(json, staked) / BigInt(json.at('minimum_stake_divisor').present?.count(1) ?? 10),
      validators: Object.fromEntries(validators),
    }),
  };
}

/** While seats are free, the price is the least stake that would be `minimum_stake_ratio` of the new total. */
function seatPrice(genesis: Field, staked: bigint): bigint {
  const ratio = genesis.at('minimum_stake_ratio');
  const [part = 0n, whole = 0n] = ratio.present?.list().map((term) => term.unsigned(32)) ?? [1n, 6250n];
  if (2n * part > whole || whole === 0n) ratio.expected('a fraction of at most a half, such as [1, 6250]');
  return (staked * part + whole - part - 1n) / (whole - part);
}

function parseTime(text: string): bigint {
  const time = /^\d{4}-\d\d-\d\d[T ][\d:.]+(Z|[+-]\d\d:?\d\d)$/i.test(text) ? Date.parse(text) : NaN;
  if (time >= 0 && time * 1e6 < MAX_TIMESTAMP) return BigInt(time) * 1_000_000n;
  throw new InputError(`${quote(text)} is not a time from 1970 to 2261, such as "2024-01-31T12:00:00Z"`);
}

/** The same however the JSON was laid out or its keys were ordered. Stores hold it, so it must never change. */
function fingerprint(json: unknown): Id {
  const text = JSON.stringify(json, (_, value: unknown) => {
    if (isJsonObject(value)) return Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
    return typeof value === 'bigint' ? String(value) : value;
  });
  return hashOf(Buffer.from(text));
}
