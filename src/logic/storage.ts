import { Cost, type GasCounter } from '../costs/gas-counter.js';
import { HostError } from '../costs/host-error.js';
import type { Schedule } from '../costs/schedule.js';
import { andThen, isPending, type Awaitable } from '../support/awaitable.js';
import { ByteMap, compareBytes } from './byte-map.js';
import { checkBytes, describe, isBytes } from './checks.js';
import type { FullContext } from './context.js';
import type { AsyncExternal } from './external.js';

/** A key's value before and after. Undefined stands for no value. */
export interface StateChange {
  readonly key: Uint8Array;
  readonly value: Uint8Array | undefined;
  readonly previous: Uint8Array | undefined;
}

/** The storage holds more than the storage usage that came with it. */
export class InconsistentStateError extends Error {
  override readonly name = 'InconsistentStateError';
}

type Then<Answer, R> = (answer: Answer) => Awaitable<R>;
type Value = Uint8Array | undefined;

/** A node keeps a longer value apart from its key, so that reading it takes a second look-up. */
const LONGEST_INLINE_VALUE = 4000;

/**
 * One call's use of the External's storage. It charges what a node's `RuntimeExt` charges, in the same order: the
 * trie nodes, and the bytes that were found, evicted or removed. Each method passes the answer to `then`, at once
 * unless the External has to wait, and returns what `then` returns. The External may keep a key or a value.
 */
export class Storage {
  /** @internal Every write and removal, in order. */
  readonly writes: StateChange[] = [];
  private bytesUsed: number;

  /** @internal */
  constructor(
    private readonly external: AsyncExternal,
    private readonly gas: GasCounter,
    private readonly schedule: Schedule,
    private readonly context: FullContext,
  ) {
    this.bytesUsed = context.storageUsage;
  }

  /** The account's storage usage, in bytes. */
  get usage(): number {
    return this.bytesUsed;
  }

  get<R = Value>(key: Uint8Array, then: Then<Value, R> = asItIs): Awaitable<R> {
    return andThen(this.external.storageGet(checkBytes(key, 'A storage key')), (answer) => {
      const value = checkAnswer(answer, 'storageGet');
      this.payForTrieNodes();
      if (value !== undefined) this.payForValue(value.length);
      this.checkProofSize();
      return then(value);
    });
  }

  has<R = boolean>(key: Uint8Array, then: Then<boolean, R> = asItIs): Awaitable<R> {
    checkBytes(key, 'A storage key');
    const { external } = this;
    const answer = external.storageHas
      ? external.storageHas(key)
      : andThen(external.storageGet(key), (value) => checkAnswer(value, 'storageGet') !== undefined);
    return andThen(answer, (found) => {
      if (typeof found !== 'boolean') throw wrongAnswer('storageHas', 'true or false', found);
      try {
        this.payForTrieNodes();
      } finally {
        // Here alone, nearcore reports too large a proof ahead of a lack of gas.
        this.checkProofSize();
      }
      return then(found);
    });
  }

  /** `then` gets the value that was replaced. */
  set<R = Value>(key: Uint8Array, value: Uint8Array, then: Then<Value, R> = asItIs): Awaitable<R> {
    checkBytes(key, 'A storage key');
    checkBytes(value, 'A storage value');
    if (this.context.view) throw new HostError('ProhibitedInView', 'storage_write');
    return andThen(this.external.storageSet(key, value), (answer) => {
      const previous = checkAnswer(answer, 'storageSet');
      this.writes.push({ key, value, previous });
      if (previous !== undefined) this.gas.payPer(Cost.storage_write_evicted_byte, previous.length);
      this.payForTrieNodes();
      this.checkProofSize();
      if (previous === undefined) this.resize(0, this.recordSize(key, value));
      else this.resize(previous.length, value.length);
      return then(previous);
    });
  }

  /** `then` gets the value that was removed. */
  remove<R = Value>(key: Uint8Array, then: Then<Value, R> = asItIs): Awaitable<R> {
    checkBytes(key, 'A storage key');
    if (this.context.view) throw new HostError('ProhibitedInView', 'storage_remove');
    return andThen(this.external.storageRemove(key), (answer) => {
      const previous = checkAnswer(answer, 'storageRemove');
      if (previous !== undefined) {
        this.writes.push({ key, value: undefined, previous });
        this.gas.payPer(Cost.storage_remove_ret_value_byte, previous.length);
      }
      this.payForTrieNodes();
      this.checkProofSize();
      if (previous !== undefined) this.resize(this.recordSize(key, previous), 0);
      return then(previous);
    });
  }

  /** @internal Gives every key the value that it had before the call, free of charge. */
  undoWrites(): Awaitable<void> {
    this.bytesUsed = this.context.storageUsage;
    while (this.writes.length > 0) {
      const { key, previous } = this.writes.pop()!;
      const done = previous === undefined ? this.external.storageRemove(key) : this.external.storageSet(key, previous);
      if (isPending(done)) return andThen(done, () => this.undoWrites());
    }
    return undefined;
  }

  private checkProofSize(): void {
    const size = this.external.recordedStorageSize?.();
    if (size === undefined) return;
    const limit = this.schedule.limits.per_receipt_storage_proof_size_limit;
    if (checkCount(size, 'recordedStorageSize') > limit) throw new HostError('RecordedStorageExceeded', limit);
  }

  private payForValue(length: number): void {
    this.gas.payPer(Cost.storage_read_value_byte, length);
    if (length > LONGEST_INLINE_VALUE) {
      this.gas.pay(Cost.storage_large_read_overhead_base);
      this.gas.payPer(Cost.storage_large_read_overhead_byte, length);
    }
  }

  private payForTrieNodes(): void {
    const nodes = this.external.trieNodesVisited?.();
    if (nodes === undefined) return;
    this.gas.payPer(Cost.touching_trie_node, checkCount(nodes.touched, 'trieNodesVisited'));
    this.gas.payPer(Cost.read_cached_trie_node, checkCount(nodes.cached, 'trieNodesVisited'));
  }

  private recordSize(key: Uint8Array, value: Uint8Array): number {
    return key.length + value.length + this.schedule.storageUsage.num_extra_bytes_record;
  }

  private resize(freed: number, taken: number): void {
    if (freed > this.usage) {
      throw new InconsistentStateError(
        `Inconsistent state: the call frees ${freed} bytes, but storageUsage is only ${this.usage}`,
      );
    }
    this.bytesUsed += taken - freed;
  }
}

/** What a series of writes comes to, in order of key. The bytes are copies, so that no reader can alter the storage. */
export function netChanges(writes: readonly StateChange[]): StateChange[] {
  const changes = new ByteMap<StateChange>();
  for (const write of writes)
    changes.set(write.key, { ...write, previous: (changes.get(write.key) ?? write).previous });
  return changes
    .entries()
    .filter(([, { value, previous }]) => (value && previous ? compareBytes(value, previous) !== 0 : value !== previous))
    .map(([key, { value, previous }]) => ({
      key: new Uint8Array(key),
      value: value && new Uint8Array(value),
      previous: previous && new Uint8Array(previous),
    }));
}

function asItIs<R>(answer: unknown): R {
  return answer as R;
}

/** Many databases answer null for a missing key. */
function checkAnswer(answer: unknown, method: string): Uint8Array | undefined {
  if (answer === undefined || answer === null) return undefined;
  if (isBytes(answer)) return answer;
  throw wrongAnswer(method, 'a Uint8Array or undefined', answer);
}

function checkCount(count: number, method: string): number {
  if (Number.isSafeInteger(count) && count >= 0) return count;
  throw wrongAnswer(method, 'whole numbers from 0 up', count);
}

function wrongAnswer(method: string, expected: string, answer: unknown): TypeError {
  return new TypeError(`The External's ${method} must return ${expected}, not ${describe(answer)}`);
}
