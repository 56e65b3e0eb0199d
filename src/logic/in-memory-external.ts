import { refuseOthers } from '../support/options.js';
import { ByteMap } from './byte-map.js';
import { checkAccountId, checkData, checkU128 } from './checks.js';
import type { External } from './external.js';
import { CallYields } from './yields.js';

/** Text is taken as UTF-8. */
type Data = string | Uint8Array;

export interface InMemoryExternalOptions {
  /** The first keys and values, which are copied. */
  readonly entries?: Iterable<readonly [key: Data, value: Data]>;
  /** Each validator's stake, in yoctoNEAR. */
  readonly validators?:
    Readonly<Record<string, bigint | number>> | Iterable<readonly [account: string, stake: bigint | number]>;
}

const OPTION_NAMES = ['entries', 'validators'] satisfies (keyof InMemoryExternalOptions)[];

interface OpenCall {
  /** The length of the journal when the call began. */
  readonly mark: number;
  yields: CallYields | undefined;
}

/**
 * One account's storage, in memory. It undoes the writes of a call that does not succeed. It has no trie and reports
 * no trie nodes, so a node charges more for the same writes and removals.
 */
export class InMemoryExternal implements External {
  readonly #storage = new ByteMap<Uint8Array>();
  readonly #validators = new Map<string, bigint>();
  /** What each write replaced, for as long as a call is open. */
  readonly #journal: { readonly key: Uint8Array; readonly previous: Uint8Array | undefined }[] = [];
  readonly #calls: OpenCall[] = [];
  /** Stands in for a call when a `VMLogic` is driven by hand. */
  readonly #noCall: OpenCall = { mark: 0, yields: undefined };

  constructor(options: InMemoryExternalOptions = {}) {
    refuseOthers(options, OPTION_NAMES, 'an InMemoryExternal');
    const { entries = [], validators = [] } = options;
    for (const [key, value] of entries) {
      this.#storage.set(new Uint8Array(checkData(key, 'A key')), new Uint8Array(checkData(value, 'A value')));
    }
    for (const [account, stake] of Symbol.iterator in validators ? validators : Object.entries(validators)) {
      this.#validators.set(checkAccountId(account, 'A validator'), checkU128(stake, `The stake of ${account}`));
    }
  }

  /** Every key and value, in order of key. */
  entries(): [key: Uint8Array, value: Uint8Array][] {
    return this.#storage.entries();
  }

  [Symbol.iterator](): Iterator<[key: Uint8Array, value: Uint8Array]> {
    return this.entries().values();
  }

  storageGet(key: Data): Uint8Array | undefined {
    return this.#storage.get(checkData(key, 'A key'));
  }

  storageSet(key: Data, value: Data): Uint8Array | undefined {
    return this.#change(checkData(key, 'A key'), checkData(value, 'A value'));
  }

  storageRemove(key: Data): Uint8Array | undefined {
    return this.#change(checkData(key, 'A key'), undefined);
  }

  validatorStake(account: string): bigint | undefined {
    return this.#validators.get(account);
  }

  validatorTotalStake(): bigint {
    return [...this.#validators.values()].reduce((total, stake) => total + stake, 0n);
  }

  createYield(account: string, yieldId: Uint8Array | undefined): Uint8Array | undefined {
    return this.#yields().createYield(account, yieldId);
  }

  findYield(account: string, yieldId: Uint8Array): Uint8Array | undefined {
    return this.#yields().findYield(account, yieldId);
  }

  resumeYield(account: string, dataId: Uint8Array, _data: Uint8Array): boolean {
    return this.#yields().resumeYield(account, dataId);
  }

  beginCall(): void {
    this.#calls.push({ mark: this.#journal.length, yields: undefined });
  }

  endCall(succeeded: boolean): void {
    const call = this.#calls.pop();
    if (call === undefined) throw new Error('endCall has no beginCall to match');
    // An enclosing call may yet fail, and then takes this one's writes with it.
    if (succeeded && this.#calls.length > 0) return;
    while (this.#journal.length > call.mark) {
      const { key, previous } = this.#journal.pop()!;
      if (!succeeded) this.#put(key, previous);
    }
  }

  #change(key: Uint8Array, value: Uint8Array | undefined): Uint8Array | undefined {
    const previous = this.#put(key, value);
    if (this.#calls.length > 0) this.#journal.push({ key, previous });
    return previous;
  }

  #put(key: Uint8Array, value: Uint8Array | undefined): Uint8Array | undefined {
    return value === undefined ? this.#storage.delete(key) : this.#storage.set(key, value);
  }

  #yields(): CallYields {
    const call = this.#calls.at(-1) ?? this.#noCall;
    return (call.yields ??= new CallYields());
  }
}
