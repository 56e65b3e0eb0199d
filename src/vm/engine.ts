import { LRUCache } from 'lru-cache';
import type { Schedule } from '../costs/schedule.js';
import { loadCryptographyFor, type Cryptography } from '../crypto/backend.js';
import type { AsyncExternal } from '../logic/external.js';
import type { HostCall } from '../logic/host-call.js';
import { hostTable, type HostTable, type HostTableOptions } from '../logic/host-table.js';
import { Outcome, type CallError } from '../logic/outcome.js';
import { chooseSchedule, type ScheduleChoice } from '../logic/schedule-choice.js';
import { traced } from '../logic/trace.js';
import { VMLogic } from '../logic/vm-logic.js';
import { settled, type Awaitable } from '../support/awaitable.js';
import { refuseOthers } from '../support/options.js';
import type { Invocation } from './attempt.js';
import { toContractCode, type ContractCode } from './contract-code.js';
import { execute, executeAsync } from './execute.js';
import { loadAhead } from './load-ahead.js';
import { load } from './load.js';
import { isMethod, prepare, PreparedContract, type ExecutionPath, type Preparation } from './prepare.js';
import { endRecording, recordLoading, recordRefusal } from './recording.js';
import { checkOptionNames, type RunOptions } from './run-options.js';

export interface EngineOptions extends ScheduleChoice, HostTableOptions {
  /** How many compiled contracts to keep. The least recently used goes first. Default: 128. */
  readonly cacheSize?: number;
  /** "plain" gives the same outcomes with none of the optimisations, for checking them. Default: "fast". */
  readonly path?: ExecutionPath;
  readonly cryptography?: Cryptography;
}

export interface ContractInfo {
  /** The exports that can be called, in the module's order. */
  readonly methods: string[];
  /** Why the contract is refused, if it is. */
  readonly error: CallError | undefined;
  /** A contract at the limits of the platform's WebAssembly runs on the plain path, whatever was asked. */
  readonly path: ExecutionPath;
}

const SCHEDULE_OPTIONS = ['schedule', 'protocolVersion'] as const;
const ENGINE_OPTIONS = [
  ...SCHEDULE_OPTIONS,
  'hostFunctions',
  'removeHostFunctions',
  'cryptography',
  'cacheSize',
  'path',
] satisfies (keyof EngineOptions)[];

/** Runs NEAR contracts. Each is checked, metered and compiled at its first call, and kept for later ones. */
export class Engine {
  /** The schedule of calls that name none. */
  readonly schedule: Schedule;
  readonly #path: ExecutionPath;
  readonly #cryptography: Cryptography | undefined;
  readonly #hostTable: HostTable;
  readonly #cache: LRUCache<string, Preparation>;

  constructor(options: EngineOptions = {}) {
    refuseOthers(options, ENGINE_OPTIONS, 'an engine');
    const { cacheSize = 128, path = 'fast' } = options;
    if (!Number.isSafeInteger(cacheSize) || cacheSize < 1)
      throw new RangeError(`cacheSize must be a positive integer, not ${cacheSize}`);
    if (path !== 'fast' && path !== 'plain')
      throw new RangeError(`path must be "fast" or "plain", not ${JSON.stringify(path)}`);
    this.schedule = chooseSchedule(options);
    this.#path = path;
    this.#cryptography = options.cryptography;
    this.#hostTable = hostTable(options);
    this.#cache = new LRUCache({ maxSize: cacheSize, sizeCalculation: (kept) => Math.min(placesOf(kept), cacheSize) });
  }

  /** Calls a method. A contract's failure is in the outcome; an exception means that there is no outcome. */
  run(code: ContractCode | Uint8Array, method: string, options: RunOptions = {}): Outcome {
    const loaded = this.#load(code, method, options);
    if (loaded instanceof Outcome) return loaded;
    const { call } = loaded;
    let outcome: Outcome;
    settled(call.external.beginCall?.(), "The External's beginCall");
    try {
      outcome = new Outcome(call, execute(loaded.contract, loaded));
    } catch (thrown) {
      try {
        settled(endCall(call, false), 'The External');
      } catch {
        // The first exception is the cause, and a broken External is likely to throw again.
      }
      throw thrown;
    }
    settled(endCall(call, outcome.error === undefined), 'The External');
    if (loaded.recorder !== undefined) endRecording(loaded.recorder, outcome);
    return outcome;
  }

  /** As `run`, but the External and the host functions may answer with promises. The contract waits for each. */
  async runAsync(
    code: ContractCode | Uint8Array,
    method: string,
    options: RunOptions<AsyncExternal> = {},
  ): Promise<Outcome> {
    const loaded = this.#load(code, method, options);
    if (loaded instanceof Outcome) return loaded;
    const { call, imports } = loaded;
    let outcome: Outcome;
    await loadCryptographyFor(imports.map(({ name }) => name));
    await call.external.beginCall?.();
    try {
      outcome = new Outcome(call, await executeAsync(loaded.contract, loaded));
    } catch (thrown) {
      await Promise.allSettled([(async () => endCall(call, false))()]);
      throw thrown;
    }
    await endCall(call, outcome.error === undefined);
    if (loaded.recorder !== undefined) endRecording(loaded.recorder, outcome);
    return outcome;
  }

  /** As `inspect`, and also compiles the contract and loads its curves, which `run` cannot always do in a browser. */
  async prepare(code: ContractCode | Uint8Array, options: ScheduleChoice = {}): Promise<ContractInfo> {
    refuseOthers(options, SCHEDULE_OPTIONS, 'prepare');
    const preparation = this.#prepare(toContractCode(code), this.#scheduleFor(options));
    if (preparation instanceof PreparedContract && preparation.instantiationTrap === undefined) {
      await loadCryptographyFor(preparation.imports.map(({ name }) => name));
      await loadAhead(preparation);
    }
    return this.inspect(code, options);
  }

  /** Checks a contract without running it. */
  inspect(code: ContractCode | Uint8Array, options: ScheduleChoice = {}): ContractInfo {
    refuseOthers(options, SCHEDULE_OPTIONS, 'inspect');
    const preparation = this.#prepare(toContractCode(code), this.#scheduleFor(options));
    if (!(preparation instanceof PreparedContract)) return { methods: [], error: preparation.error, path: this.#path };
    const { instantiationTrap: error, hasFastPath } = preparation;
    return {
      methods: methodsOf(preparation),
      error,
      path: !hasFastPath && error === undefined ? 'plain' : this.#path,
    };
  }

  /** Returns the outcome of a call that fails before the contract runs. */
  #load(
    code: ContractCode | Uint8Array,
    method: string,
    options: RunOptions<AsyncExternal>,
  ): Outcome | (Invocation & { contract: PreparedContract }) {
    if (typeof method !== 'string') throw new TypeError(`The method's name must be a string, not ${typeof method}`);
    checkOptionNames(options);
    const contractCode = toContractCode(code);
    const schedule = this.#scheduleFor(options);
    const { external, trace, profiler } = options as RunOptions;
    const logicOptions = {
      schedule,
      external,
      context: options,
      codeHash: contractCode.hash,
      cryptography: this.#cryptography,
    };
    const logic = new VMLogic(logicOptions, true);
    const preparation = this.#prepare(contractCode, schedule, method);

    const entry = load(logic, preparation, method, contractCode.bytes.length);
    if (typeof entry !== 'number') {
      // Until the loading fee moves before loading, nearcore forgets it when there is no such method.
      const isFree = entry.group === 'MethodResolveError' && !schedule.rules.fix_contract_loading_cost;
      const outcome = (isFree ? new VMLogic(logicOptions, true) : logic).computeOutcome(entry);
      if (profiler !== undefined) recordRefusal(profiler, method, logic.call, outcome);
      return outcome;
    }
    const contract = preparation as PreparedContract;
    const imports = trace === undefined ? contract.imports : contract.imports.map((row) => traced(row, trace));
    const recorder = profiler === undefined ? undefined : recordLoading(profiler, method, logic.call);
    return { contract, entry, imports, call: logic.call, recorder };
  }

  #scheduleFor(options: ScheduleChoice): Schedule {
    return options.schedule === undefined && options.protocolVersion === undefined
      ? this.schedule
      : chooseSchedule(options);
  }

  #prepare(code: ContractCode, schedule: Schedule, firstMethod?: string): Preparation {
    const key = schedule === this.schedule ? code.key : `${code.key}/${numberOf(schedule)}`;
    let preparation = this.#cache.get(key);
    if (preparation === undefined) {
      preparation = prepare(code.bytes, schedule, this.#hostTable(schedule), this.#path, firstMethod);
      this.#cache.set(key, preparation);
    }
    return preparation;
  }
}

const BYTES_PER_PLACE = 4 * 2 ** 20;

/** A large contract takes several places in the cache, so that `cacheSize` bounds memory too. */
function placesOf(preparation: Preparation): number {
  return preparation instanceof PreparedContract ? Math.ceil(preparation.weight / BYTES_PER_PLACE) : 1;
}

const scheduleNumbers = new WeakMap<Schedule, number>();
let schedulesSeen = 0;

function numberOf(schedule: Schedule): number {
  if (!scheduleNumbers.has(schedule)) scheduleNumbers.set(schedule, schedulesSeen++);
  return scheduleNumbers.get(schedule)!;
}

/** A failed call changes nothing: either the External sees to that, or its writes are undone one by one. */
function endCall({ external, storage, context }: HostCall, succeeded: boolean): Awaitable<void> {
  if (external.endCall !== undefined) return external.endCall(succeeded && !context.view);
  return succeeded ? undefined : storage.undoWrites();
}

function methodsOf({ functions }: PreparedContract): string[] {
  return [...functions].filter(([name, exported]) => name !== '' && isMethod(exported)).map(([name]) => name);
}
