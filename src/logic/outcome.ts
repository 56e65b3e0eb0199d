import type { HostError } from '../costs/host-error.js';
import type { GasLedger, Profile } from '../costs/profile.js';
import type { HostCall } from './host-call.js';
import type { Receipt, Resume } from './receipts.js';
import { netChanges, type StateChange } from './storage.js';
import { decodeUtf8 } from './text.js';

export type { StateChange };

/** Why a contract failed, under nearcore's names and in its words. */
export interface CallError {
  readonly group:
    | 'HostError'
    | 'WasmTrap'
    | 'PrepareError'
    | 'CompilationError'
    | 'MethodResolveError'
    | 'LinkError'
    | 'LoadingError';
  readonly kind: string;
  readonly message: string;
  /** What gasworks can add to nearcore's message, such as the feature or limit at fault. */
  readonly detail?: string;
}

export function callErrorOf({ kind, message }: HostError): CallError {
  return { group: 'HostError', kind, message };
}

/** What a method returned. An index is the position of a receipt whose result stands in for the method's own. */
export type CallResult =
  | { readonly kind: 'none' }
  | { readonly kind: 'value'; readonly value: Uint8Array }
  | { readonly kind: 'receipt'; readonly index: number };

/** What came of a call. One that failed keeps its logs and its gas, and has no other effect. */
export class Outcome {
  readonly error: CallError | undefined;
  readonly result: CallResult;
  readonly logs: readonly string[];
  readonly burntGas: bigint;
  /** Burnt gas, plus the gas set aside for receipts. It leaves out `distributedGas`, as near-vm-runner does. */
  readonly usedGas: bigint;
  /** The unused gas that was shared out among function calls by weight: all of it, or none. */
  readonly distributedGas: bigint;
  readonly balance: bigint;
  /** The single yoctoNEARs that the protocol attached to calls because the account had nothing. */
  readonly subsidizedAmount: bigint;
  /** In bytes. */
  readonly storageUsage: number;
  readonly receipts: readonly Receipt[];
  readonly resumes: readonly Resume[];

  readonly #ledger: GasLedger;
  readonly #writes: readonly StateChange[];
  #profile: Profile | undefined;
  #stateChanges: readonly StateChange[] | undefined;

  /** @internal */
  constructor(call: HostCall, error: CallError | undefined) {
    const { gas, context, promises, storage } = call;
    const failed = error !== undefined;
    this.error = error;
    this.result = failed ? { kind: 'none' } : call.result;
    this.logs = call.logs.messages.slice();
    this.burntGas = gas.burnt;
    this.usedGas = gas.used;
    this.distributedGas = !failed && promises.hasWeights ? gas.unused : 0n;
    this.balance = failed ? context.balance : call.balance;
    this.subsidizedAmount = failed ? 0n : call.subsidizedAmount;
    this.storageUsage = failed ? context.storageUsage : storage.usage;
    this.receipts = failed ? [] : promises.receipts(this.distributedGas);
    this.resumes = failed ? [] : promises.resumes.slice();
    this.#ledger = gas.ledger();
    this.#writes = failed ? [] : storage.writes.slice();
  }

  get status(): 'succeeded' | 'failed' {
    return this.error === undefined ? 'succeeded' : 'failed';
  }

  /** The call's weight against a chunk's compute limit. It differs from burnt gas where a fee is known to be off. */
  get computeUsage(): bigint {
    return this.#ledger.computeUsage();
  }

  /** Burnt gas by the name of each cost that is not zero. Storage figures hold trie nodes only if the External does. */
  get profile(): Profile {
    return (this.#profile ??= this.#ledger.profile());
  }

  /** The keys whose values differ from before the call, in order of key. */
  get stateChanges(): readonly StateChange[] {
    return (this.#stateChanges ??= netChanges(this.#writes));
  }

  /** The returned value as JSON, or undefined if nothing was returned. Throws if the call has no JSON to give. */
  json<Value = unknown>(): Value {
    const { error, result } = this;
    if (error !== undefined) {
      const detail = error.detail === undefined ? '' : ` (${error.detail})`;
      throw new Error(`The call failed: ${error.message}${detail}`, { cause: error });
    }
    if (result.kind === 'receipt') throw new Error(`The call returned receipt ${result.index}, which has not run yet`);
    return result.kind === 'none' ? (undefined as Value) : parseJsonResult(result.value, 'result.value');
  }

  /** @internal Shows the getters too, and leaves out what is empty. */
  [Symbol.for('nodejs.util.inspect.custom')](): object {
    const { computeUsage, stateChanges, profile } = this;
    const isEmpty = (value: unknown): boolean => value === undefined || (Array.isArray(value) && value.length === 0);
    const fields = Object.entries({ ...this, computeUsage, stateChanges, profile });
    return Object.fromEntries(fields.filter(([, value]) => !isEmpty(value)));
  }
}

/** Undefined for no bytes. `field` says where the caller can find them. */
export function parseJsonResult<Value>(bytes: Uint8Array, field: string): Value {
  if (bytes.length === 0) return undefined as Value;
  try {
    return JSON.parse(decodeUtf8(bytes) ?? '') as Value;
  } catch {
    throw new SyntaxError(`The call returned ${bytes.length} bytes that are not JSON: see ${field}`);
  }
}
