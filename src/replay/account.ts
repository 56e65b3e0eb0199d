import { U128_MAX } from '../logic/checks.js';
import type { Outcome } from '../logic/outcome.js';
import { InconsistentStateError } from '../logic/storage.js';
import { InputError } from '../support/input-error.js';
import type { ContractCode } from '../vm/contract-code.js';
import type { Engine } from '../vm/engine.js';
import type { RunOptions } from '../vm/run-options.js';
import { ReferenceExternal } from './reference-external.js';

/** What outlives a call. */
export interface AccountState {
  readonly storage: Iterable<readonly [key: Uint8Array, value: Uint8Array]>;
  readonly balance: bigint;
  readonly storageUsage: number;
}

/** The account that every case starts from. */
export const NEW_ACCOUNT: AccountState = { storage: [], balance: 10n ** 27n, storageUsage: 1_000_000 };

/** One contract and its state, as the reference driver keeps them: a failed call or a view changes nothing. */
export class Account {
  readonly external: ReferenceExternal;
  #balance: bigint;
  #storageUsage: number;

  constructor(
    private readonly engine: Engine,
    private readonly code: ContractCode,
    { storage, balance, storageUsage }: AccountState,
    validators: ReadonlyMap<string, bigint> = new Map(),
  ) {
    this.external = new ReferenceExternal({ entries: storage, validators });
    this.#balance = balance;
    this.#storageUsage = storageUsage;
  }

  get balance(): bigint {
    return this.#balance;
  }

  get storageUsage(): number {
    return this.#storageUsage;
  }

  get state(): AccountState {
    return { storage: this.external.entries(), balance: this.#balance, storageUsage: this.#storageUsage };
  }

  /** The time is that of the engine's work alone. */
  call(method: string, context: RunOptions): { outcome: Outcome; milliseconds: number } {
    if (this.#balance + BigInt(context.deposit ?? 0) > U128_MAX) {
      throw new InputError("the deposit would take the account's balance past 2^128 - 1 yoctoNEAR");
    }
    // Not a spread, after which V8 gives each object a shape of its own and looks up every option afresh.
    const options = Object.assign(
      { external: this.external, balance: this.#balance, storageUsage: this.#storageUsage },
      context,
    );

    const started = performance.now();
    const outcome = this.#run(method, options);
    const milliseconds = performance.now() - started;

    if (outcome.error === undefined && !context.view) {
      this.#balance = outcome.balance;
      this.#storageUsage = outcome.storageUsage;
    }
    return { outcome, milliseconds };
  }

  #run(method: string, options: RunOptions): Outcome {
    try {
      return this.engine.run(this.code, method, options);
    } catch (error) {
      // The storage that the user gave us holds more than the storage usage that came with it.
      if (error instanceof InconsistentStateError) throw new InputError(error.message);
      throw error;
    }
  }
}
