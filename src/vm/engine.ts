import { LRUCache } from 'lru-cache';
import { HostError } from '../costs/host-error.js';
import type { Schedule } from '../costs/schedule.js';
import type { CallContext } from '../logic/context.js';
import type { External } from '../logic/external.js';
import type { HostCall } from '../logic/host-call.js';
import { hostFunctionsFor } from '../logic/host-functions.js';
import { callErrorOf, type CallError, type Outcome } from '../logic/outcome.js';
import { chooseSchedule, type ScheduleChoice } from '../logic/schedule-choice.js';
import { VMLogic } from '../logic/vm-logic.js';
import { describeType } from '../wasm/module.js';
import { methodError } from './call-errors.js';
import { toContractCode, type ContractCode } from './contract-code.js';
import { returnFastPath, takeFastPath } from './fast-path-pool.js';
import { runPlain } from './plain-path.js';
import { isMethod, prepare, PreparedContract, type ExecutionPath, type Preparation } from './prepare.js';

export interface EngineOptions extends ScheduleChoice {
  /** How many compiled contracts to keep. The least recently used goes first. Default: 128. */
  readonly cacheSize?: number;
  /** "plain" gives the same outcomes with none of the optimisations, for checking them. Default: "fast". */
  readonly path?: ExecutionPath;
}

export interface RunOptions extends CallContext, ScheduleChoice {
  /** The contract's storage and surroundings. Default: empty ones that last for this call. */
  readonly external?: External;
}

export interface ContractInfo {
  /** The exports that can be called, in the module's order. */
  readonly methods: string[];
  /** Why the contract is refused, if it is. */
  readonly error: CallError | undefined;
  /** A contract at the limits of the platform's WebAssembly runs on the plain path, whatever was asked. */
  readonly path: ExecutionPath;
}

/** Runs NEAR contracts. Each is checked, metered and compiled at its first call, and kept for later ones. */
export class Engine {
  /** The schedule of calls that name none. */
  readonly schedule: Schedule;
  readonly #path: ExecutionPath;
  readonly #cache: LRUCache<string, Preparation>;

  constructor(options: EngineOptions = {}) {
    const { cacheSize = 128, path = 'fast' } = options;
    if (!Number.isSafeInteger(cacheSize) || cacheSize < 1)
      throw new RangeError(`cacheSize must be a positive integer, not ${cacheSize}`);
    if (path !== 'fast' && path !== 'plain')
      throw new RangeError(`path must be "fast" or "plain", not ${JSON.stringify(path)}`);
    this.schedule = chooseSchedule(options);
    this.#path = path;
    // Counting by size, since `max` would allocate room for that many entries at once.
    this.#cache = new LRUCache({ maxSize: cacheSize, sizeCalculation: () => 1 });
  }

  /** Calls a method. A contract's failure is in the outcome; an exception means that there is no outcome. */
  run(code: ContractCode | Uint8Array, method: string, options: RunOptions = {}): Outcome {
    if (typeof method !== 'string') throw new TypeError(`The method's name must be a string, not ${typeof method}`);
    const contract = toContractCode(code);
    const schedule = this.#scheduleFor(options);
    const { external } = options;
    const newLogic = (): VMLogic => new VMLogic({ schedule, external, context: options, codeHash: contract.hash });
    const logic = newLogic();
    const preparation = this.#prepare(contract, schedule);

    const loadFailure = load(logic, preparation, method, contract.bytes.length);
    if (loadFailure !== undefined) return logic.computeOutcome(loadFailure);
    const prepared = preparation as PreparedContract;
    const entry = prepared.functions.get(method);
    if (entry === undefined || !isMethod(entry)) {
      // Until the loading fee moves before loading, nearcore forgets it here.
      return (schedule.rules.fix_contract_loading_cost ? logic : newLogic()).computeOutcome(
        whyNotAMethod(prepared, method),
      );
    }

    let succeeded = false;
    external?.beginCall?.();
    try {
      const outcome = logic.computeOutcome(execute(prepared, entry.index, logic.call));
      succeeded = outcome.error === undefined && options.view !== true;
      return outcome;
    } finally {
      if (external?.endCall !== undefined) external.endCall(succeeded);
      else if (!succeeded) logic.undoWrites();
    }
  }

  /** Prepares a contract without running it. */
  inspect(code: ContractCode | Uint8Array, options: ScheduleChoice = {}): ContractInfo {
    const preparation = this.#prepare(toContractCode(code), this.#scheduleFor(options));
    if (!(preparation instanceof PreparedContract)) return { methods: [], error: preparation.error, path: this.#path };
    const { instantiationTrap: error, fast } = preparation;
    return {
      methods: methodsOf(preparation),
      error,
      path: fast === undefined && error === undefined ? 'plain' : this.#path,
    };
  }

  #scheduleFor(options: ScheduleChoice): Schedule {
    return options.schedule === undefined && options.protocolVersion === undefined
      ? this.schedule
      : chooseSchedule(options);
  }

  #prepare(code: ContractCode, schedule: Schedule): Preparation {
    const key = schedule === this.schedule ? code.key : `${code.key}/${numberOf(schedule)}`;
    let preparation = this.#cache.get(key);
    if (preparation === undefined) {
      preparation = prepare(code.bytes, schedule, hostFunctionsFor(schedule), this.#path);
      this.#cache.set(key, preparation);
    }
    return preparation;
  }
}

const scheduleNumbers = new WeakMap<Schedule, number>();
let schedulesSeen = 0;

function numberOf(schedule: Schedule): number {
  if (!scheduleNumbers.has(schedule)) scheduleNumbers.set(schedule, schedulesSeen++);
  return scheduleNumbers.get(schedule)!;
}

/** Pays for loading, in nearcore's order. Only a `PreparedContract` gets through. */
function load(logic: VMLogic, preparation: Preparation, method: string, codeLength: number): CallError | undefined {
  const refusal = preparation instanceof PreparedContract ? undefined : preparation;
  return (
    logic.beforeLoadingExecutable(method, codeLength) ??
    (refusal?.compiles === false ? undefined : logic.afterLoadingExecutable(codeLength)) ??
    refusal?.error
  );
}

function execute(contract: PreparedContract, entry: number, call: HostCall): CallError | undefined {
  const { fast, instantiationTrap } = contract;
  if (instantiationTrap !== undefined) return instantiationTrap;
  const fastPath = fast && takeFastPath(fast.layout);
  try {
    return fastPath ? fastPath.run(contract, fast, entry, call) : runPlain(contract, entry, call, call.gas.remaining);
  } catch (thrown) {
    if (thrown instanceof HostError) return callErrorOf(thrown);
    throw thrown;
  } finally {
    if (fastPath) returnFastPath(fastPath);
  }
}

function methodsOf({ functions }: PreparedContract): string[] {
  return [...functions].filter(([name, exported]) => name !== '' && isMethod(exported)).map(([name]) => name);
}

function whyNotAMethod({ functions }: PreparedContract, name: string): CallError {
  const type = functions.get(name)?.type;
  return type === undefined
    ? methodError('MethodNotFound', `the contract exports no function ${JSON.stringify(name)}`)
    : methodError(
        'MethodInvalidSignature',
        `${JSON.stringify(name)} is ${describeType(type)}, but a method is () -> ()`,
      );
}
