import type { Schedule } from '../costs/schedule.js';
import { LATEST_PROTOCOL_VERSION, scheduleFor } from '../costs/versions.js';
import { checkAccountId, checkU128, checkU32, describe } from '../logic/checks.js';
import { Engine, type EngineOptions } from '../vm/engine.js';

export interface NetworkOptions extends Omit<EngineOptions, 'path'> {
  /** Which of the runtime's rules apply. With no `schedule`, it chooses that too. Default: the latest. */
  readonly protocolVersion?: number;
  /** Default: "localnet". */
  readonly chainId?: string;
  /** In yoctoNEAR. It never moves. Default: 100,000,000, mainnet's lowest. */
  readonly gasPrice?: bigint | number;
  /** In blocks. Default: 43,200, as on mainnet. */
  readonly epochLength?: number;
  /** The least that a `Stake` action may stake. Default: 0. */
  readonly minimumStake?: bigint | number;
  /** The stakes that contracts see. Staking does not add to them. Default: none. */
  readonly validators?: Readonly<Record<string, bigint | number>>;
}

/** The versions that have each of the runtime's changes. Those of contracts' execution are a schedule's `rules`. */
const features = {
  gasKeys: { since: 85 },
  postQuantumKeys: { since: 85 },
  delegateV2: { since: 85 },
  fixDelegatedStateInit: { since: 85 },
  fixDelegatedDepositError: { since: 85 },
  fixDeletedGlobalContractUsage: { since: 85 },
  signatureCountsInSize: { since: 85 },
  rejectDelegateV2: { since: 87 },
  rejectDelegatedWithdrawal: { since: 87 },
  rejectEmptyMethodName: { since: 87 },
  rejectUniversalTransfers: { since: 87, until: 88 },
} satisfies Record<string, { since: number; until?: number }>;

export type Features = Readonly<Record<keyof typeof features, boolean>>;

/** All about a chain that its blocks cannot change. */
export interface Network {
  readonly protocolVersion: number;
  readonly features: Features;
  readonly schedule: Schedule;
  readonly engine: Engine;
  readonly chainId: string;
  readonly gasPrice: bigint;
  readonly epochLength: number;
  readonly minimumStake: bigint;
  readonly validators: ReadonlyMap<string, bigint>;
}

export function networkOf(options: NetworkOptions): Network {
  const { protocolVersion = LATEST_PROTOCOL_VERSION, chainId = 'localnet', epochLength = 43_200 } = options;
  const { hostFunctions, removeHostFunctions, cryptography, cacheSize } = options;
  const standard = scheduleFor(protocolVersion);
  const schedule = options.schedule ?? standard;
  const engine = new Engine({ schedule, hostFunctions, removeHostFunctions, cryptography, cacheSize });
  if (typeof chainId !== 'string') throw new TypeError(`chainId must be a string, not ${describe(chainId)}`);
  if (checkU32(epochLength, 'epochLength') === 0) throw new RangeError('epochLength must be at least 1');
  return {
    protocolVersion,
    features: featuresAt(protocolVersion),
    schedule: engine.schedule,
    engine,
    chainId,
    gasPrice: checkU128(options.gasPrice ?? 100_000_000, 'gasPrice'),
    epochLength,
    minimumStake: checkU128(options.minimumStake ?? 0, 'minimumStake'),
    validators: new Map(
      Object.entries(options.validators ?? {}).map(([account, stake]) => [
        checkAccountId(account, 'A validator'),
        checkU128(stake, `The stake of ${account}`),
      ]),
    ),
  };
}

function featuresAt(version: number): Features {
  const entries = Object.entries<{ since: number; until?: number }>(features);
  return Object.fromEntries(
    entries.map(([name, { since, until = Infinity }]) => [name, version >= since && version < until]),
  ) as Features;
}
