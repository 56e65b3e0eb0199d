import type { Awaitable } from '../support/awaitable.js';
import { InputError, quote } from '../support/input-error.js';
import { nearMiss } from '../support/near-miss.js';
import { refuseOthers } from '../support/options.js';
import type { EngineOptions } from '../vm/engine.js';
import type { Case, ChainName, Generator, Invariant } from './generator.js';
import { registry } from './registry.js';

/** Another implementation of the case format. */
export interface Peer {
  /** Returns the reply: `{ outcomes }`, or `{ invalidCase }`. It may be asked again before it has answered. */
  answer(testCase: Case): Awaitable<unknown>;
}

/** What makes one NEAR engine differ from another. */
export type EngineUnderTest = Omit<EngineOptions, 'path' | 'cacheSize'>;

export interface FuzzOptions extends EngineUnderTest {
  /** Default: "near". */
  readonly chain?: ChainName;
  /** From 0 to 2^32 - 1. Default: a random one, which the report gives. */
  readonly seed?: number;
  /** How many runs all shards make together. Default: 1,000, or no limit if `seconds` is given. */
  readonly runs?: number;
  /** No run starts after this much time. */
  readonly seconds?: number;
  /** Takes every `count`th run. `index` is from 1 to `count`. */
  readonly shard?: { readonly index: number; readonly count: number };
  /** Stops after this many findings. Default: 1. */
  readonly maxFindings?: number;
  /** The host functions or syscalls to aim at. Others are still called to prepare for them and to show their results. */
  readonly only?: readonly string[];
  /** The kinds of input. Default: all that the chain has. */
  readonly generators?: readonly string[];
  /** Checked after the built-in ones. */
  readonly invariants?: readonly Invariant[];
  /** A NEAR engine in this process that should give the same outcomes. `{}` is the stock one. */
  readonly reference?: EngineUnderTest;
  readonly against?: Peer;
  /** Modules to mutate. */
  readonly corpus?: readonly Uint8Array[];
  readonly onProgress?: (progress: { readonly runs: number; readonly findings: number }) => void;
}

const OPTION_NAMES = Object.keys({
  against: true,
  chain: true,
  corpus: true,
  cryptography: true,
  generators: true,
  hostFunctions: true,
  invariants: true,
  maxFindings: true,
  onProgress: true,
  only: true,
  protocolVersion: true,
  reference: true,
  removeHostFunctions: true,
  runs: true,
  schedule: true,
  seconds: true,
  seed: true,
  shard: true,
} satisfies Record<keyof FuzzOptions, true>);

export function checkOptions(options: FuzzOptions): void {
  refuseOthers(options, OPTION_NAMES, 'the fuzzer');
  const { chain = 'near', seed, runs, seconds, shard, maxFindings, invariants = [] } = options;
  checkNames([chain], Object.keys(registry), 'a chain');
  if (seed !== undefined) checkWhole('the seed', seed, 0, 2 ** 32 - 1);
  if (runs !== undefined) checkWhole('the number of runs', runs, 1);
  if (maxFindings !== undefined && maxFindings !== Infinity) checkWhole('the number of findings', maxFindings, 1);
  if (seconds !== undefined && !(seconds > 0)) throw new InputError(`the time must be more than 0, not ${seconds}`);
  if (shard !== undefined) {
    checkWhole('the number of shards', shard.count, 1);
    checkWhole('the shard', shard.index, 1, shard.count);
  }
  const isInvariant = (given: Invariant): boolean =>
    typeof given?.name === 'string' && typeof given.check === 'function';
  if (!Array.isArray(invariants) || !invariants.every(isInvariant))
    throw new InputError('invariants must be a list of objects, each with a name and a check function');
}

export async function loadGenerators(options: FuzzOptions): Promise<Generator[]> {
  const { chain = 'near', only, reference, corpus = [] } = options;
  const { schedule, protocolVersion, hostFunctions, removeHostFunctions, cryptography } = options;
  const engine = { schedule, protocolVersion, hostFunctions, removeHostFunctions, cryptography };
  if (chain !== 'near' && [reference, ...Object.values(engine)].some((given) => given !== undefined))
    throw new InputError("host functions, schedules and a reference engine are NEAR's, and do not apply to Gear");

  const known = Object.keys(registry[chain]);
  const wanted = options.generators ?? known;
  checkNames(wanted, known, 'a generator');
  const load = async (aims: ReadonlySet<string> | undefined): Promise<Generator[]> => {
    const loaded: Generator[] = [];
    // In the registry's order, so that the order in which they were named cannot change a run.
    for (const name of known.filter((each) => wanted.includes(each))) {
      const generator = await (await registry[chain][name]!())({ only: aims, engine, reference, corpus });
      if (generator !== undefined) loaded.push(generator);
    }
    return loaded;
  };
  const generators = await load(only && new Set(only));
  const stray = only?.find((name) => !targetsOf(generators).includes(name));
  if (stray !== undefined) {
    const suggestion = nearMiss(stray, targetsOf(await load(undefined)));
    const help = suggestion === undefined ? '' : `; did you mean ${suggestion}?`;
    throw new InputError(`${quote(stray)} is not a function that can be fuzzed here${help}`);
  }
  if (generators.length === 0) throw new InputError('with these options, no generator has an input to offer');
  if (corpus.length > 0 && !generators.some(({ name }) => name === 'mutations')) {
    const cause =
      chain === 'gear' ? 'Gear does not have' : only ? 'cannot aim at chosen functions' : 'is not among those chosen';
    throw new InputError(`the contracts would go unused: they are for the generator "mutations", which ${cause}`);
  }
  return generators;
}

function targetsOf(generators: readonly Generator[]): string[] {
  return generators.flatMap(({ targets }) => [...targets.keys()]);
}

function checkNames(given: readonly string[], known: readonly string[], kind: string): void {
  const stray = given.find((name) => !known.includes(name));
  if (stray === undefined) return;
  const suggestion = nearMiss(stray, known);
  const help = suggestion === undefined ? `use one of ${known.join(', ')}` : `did you mean ${suggestion}?`;
  throw new InputError(`${quote(stray)} is not ${kind}; ${help}`);
}

function checkWhole(name: string, value: number, least: number, most = Number.MAX_SAFE_INTEGER): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  const range = most === Number.MAX_SAFE_INTEGER ? `${least} up` : `${least} to ${most}`;
  throw new InputError(`${name} must be a whole number from ${range}, not ${value}`);
}
