/* oxlint-disable typescript/no-unsafe-declaration-merging -- the class's static block defines the merged methods */
import { Cost, type GasCounter } from '../costs/gas-counter.js';
import { HostError } from '../costs/host-error.js';
import type { ActionCostName } from '../costs/names.js';
import { type Cryptography, defaultCryptography } from '../crypto/backend.js';
import { settled } from '../support/awaitable.js';
import { refuseOthers } from '../support/options.js';
import { checkU64, describe, isBytes } from './checks.js';
import { type CallContext, fillContext } from './context.js';
import type { External } from './external.js';
import { ByteArrayMemory, type GuestMemory } from './guest-memory.js';
import { HostCall } from './host-call.js';
import type { HostFunction } from './host-function.js';
import { defineHostMethods, invokeChecked, notAvailable, type HostMethods } from './host-methods.js';
import { hostTable, type HostTableOptions } from './host-table.js';
import { InMemoryExternal } from './in-memory-external.js';
import { type CallError, callErrorOf, Outcome } from './outcome.js';
import type { Receipt } from './receipts.js';
import { chooseSchedule, type ScheduleChoice } from './schedule-choice.js';
import { traced, type Tracer } from './trace.js';

export interface VMLogicOptions extends ScheduleChoice, HostTableOptions {
  /** What pointers point into. Default: no bytes at all. */
  readonly memory?: Uint8Array | GuestMemory;
  /** Default: a new, empty `InMemoryExternal`. */
  readonly external?: External;
  readonly context?: CallContext;
  readonly cryptography?: Cryptography;
  /** The SHA-256 of the running code, which `current_contract_code` reports unless the context says otherwise. */
  readonly codeHash?: Uint8Array;
  /** Told of each host call as it ends. */
  readonly trace?: Tracer;
}

const OPTION_NAMES = [
  'memory',
  'external',
  'context',
  'cryptography',
  'codeHash',
  'trace',
  'schedule',
  'protocolVersion',
  'hostFunctions',
  'removeHostFunctions',
] satisfies (keyof VMLogicOptions)[];

const CONTEXT_NAMES = Object.keys(fillContext({}, undefined));

const NO_MEMORY = new ByteArrayMemory(new Uint8Array(0));

export interface VMLogic extends HostMethods {}

/**
 * The host's side of one contract call, with no Wasm needed. Each host function is a method under NEAR's name, such as
 * `storage_write`, which charges nearcore's fees and throws a `HostError` where the contract would fail.
 */
export class VMLogic {
  static {
    defineHostMethods(this.prototype);
  }

  /** @internal */
  readonly call: HostCall;
  private readonly functions: ReadonlyMap<string, HostFunction>;
  private readonly tracer: Tracer | undefined;

  constructor(options?: VMLogicOptions);
  /** @internal For the engine, which has checked the names in a call's options, and gives those as the context. */
  constructor(options: VMLogicOptions, namesAreChecked: true);
  constructor(options: VMLogicOptions = {}, namesAreChecked = false) {
    if (!namesAreChecked) {
      refuseOthers(options, OPTION_NAMES, 'a VMLogic');
      refuseOthers(options.context ?? {}, CONTEXT_NAMES, 'a context');
    }
    this.call = new HostCall(
      chooseMemory(options),
      chooseExternal(options),
      fillContext(options.context ?? {}, options.codeHash),
      chooseSchedule(options),
      options.cryptography ?? defaultCryptography,
    );
    this.functions = hostTable(options)(this.call.schedule);
    this.tracer = options.trace;
  }

  /** Calls a host function by name, as the methods do. It also reaches those from the option `hostFunctions`. */
  invoke(name: string, ...args: (number | bigint)[]): number | bigint | void {
    const fn = this.functions.get(name);
    if (fn === undefined) throw notAvailable(name, this.call.schedule);
    return invokeChecked(this.tracer ? traced(fn, this.tracer) : fn, this.call, args);
  }

  get external(): External {
    return this.call.external as External;
  }

  get gasCounter(): GasCounter {
    return this.call.gas;
  }

  /** So far. */
  get logs(): readonly string[] {
    return this.call.logs.messages.slice();
  }

  /** So far. Unused gas is shared out only in the outcome. */
  get receipts(): readonly Receipt[] {
    return this.call.promises.receipts(0n);
  }

  addContractLoadingFee(codeLength: number | bigint): void {
    this.call.gas.payPer(Cost.contract_loading_bytes, checkU64(codeLength, 'codeLength'));
    this.call.gas.pay(Cost.contract_loading_base);
  }

  /** A runtime calls this and `afterLoadingExecutable`; the schedule decides which of them charges for loading. */
  beforeLoadingExecutable(method: string, codeLength: number | bigint): CallError | undefined {
    if (method === '') return { group: 'MethodResolveError', kind: 'MethodEmptyName', message: 'MethodEmptyName' };
    return this.call.schedule.rules.fix_contract_loading_cost ? this.tryLoadingFee(codeLength) : undefined;
  }

  afterLoadingExecutable(codeLength: number | bigint): CallError | undefined {
    return this.call.schedule.rules.fix_contract_loading_cost ? undefined : this.tryLoadingFee(codeLength);
  }

  /** Burns the fee for sending an action and promises the fee for executing it. `toSelf` is nearcore's "sir". */
  payActionBase(action: ActionCostName, toSelf: boolean): void {
    this.payActionPerByte(action, 1, toSelf);
  }

  payActionPerByte(action: ActionCostName, byteCount: number | bigint, toSelf: boolean): void {
    if (!Object.hasOwn(this.call.schedule.actionFees, action)) {
      throw new TypeError(`${describe(action)} is not the name of an action cost, such as "function_call_base"`);
    }
    this.call.payAction(action, toSelf, checkU64(byteCount, 'byteCount'));
  }

  /**
   * For a runtime whose own meter has met a charge larger than `gasCounter.remaining`, by default the smallest such.
   * Burns what can be paid of it, and returns the contract's failure.
   */
  processGasLimit(charge?: number | bigint): HostError {
    return this.call.gas.processGasLimit(charge === undefined ? undefined : checkU64(charge, 'charge'));
  }

  /** Takes back this call's writes and removals, for an External that has no `endCall` to do so after a failure. */
  undoWrites(): void {
    settled(this.call.storage.undoWrites(), 'The External');
  }

  /** The outcome if the call ends here: with `error` if one is given, and otherwise in success. */
  computeOutcome(error?: CallError | HostError): Outcome {
    return new Outcome(this.call, error instanceof HostError ? callErrorOf(error) : error);
  }

  /** However this fee fails, nearcore says that the prepaid gas was exceeded. */
  private tryLoadingFee(codeLength: number | bigint): CallError | undefined {
    try {
      this.addContractLoadingFee(codeLength);
      return undefined;
    } catch (error) {
      if (error instanceof HostError) return callErrorOf(new HostError('GasExceeded'));
      throw error;
    }
  }
}

function chooseMemory({ memory }: VMLogicOptions): GuestMemory {
  if (memory === undefined) return NO_MEMORY;
  if (isBytes(memory)) return new ByteArrayMemory(memory);
  if (typeof memory?.view === 'function') return memory;
  throw new TypeError(`memory must be a Uint8Array or a GuestMemory, not ${describe(memory)}`);
}

function chooseExternal({ external = new InMemoryExternal() }: VMLogicOptions): External {
  if (external?.storageGet === undefined || !external.storageSet || !external.storageRemove) {
    throw new TypeError('external must have the methods storageGet, storageSet and storageRemove');
  }
  return external;
}
