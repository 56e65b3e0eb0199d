interface Entry<Value> {
  readonly key: Uint8Array;
  value: Value;
  /** The next entry with the same hash. */
  next: Entry<Value> | undefined;
}

// Unknown to contracts, so that none can prepare keys that collide. Nothing observable depends on it.
const SEED = (Math.random() * 2 ** 32) | 0;

/** A map keyed by the content of byte arrays, without the cost of turning each into a string. It keeps the keys given. */
export class ByteMap<Value> {
  private readonly chains = new Map<number, Entry<Value>>();

  get(key: Uint8Array): Value | undefined {
    return find(this.chains.get(hashOf(key)), key)?.value;
  }

  /** Returns the value that was replaced. */
  set(key: Uint8Array, value: Value): Value | undefined {
    const hash = hashOf(key);
    const first = this.chains.get(hash);
    const entry = find(first, key);
    if (entry === undefined) {
      this.chains.set(hash, { key, value, next: first });
      return undefined;
    }
    const replaced = entry.value;
    entry.value = value;
    return replaced;
  }

  /** Returns the value that was removed. */
  delete(key: Uint8Array): Value | undefined {
    const hash = hashOf(key);
    const first = this.chains.get(hash);
    const entry = find(first, key);
    if (first === undefined || entry === undefined) return undefined;
    const rest = without(first, entry);
    if (rest === undefined) this.chains.delete(hash);
    else this.chains.set(hash, rest);
    return entry.value;
  }

  /** In order of key. */
  entries(): [Uint8Array, Value][] {
    const entries: [Uint8Array, Value][] = [];
    for (let entry of this.chains.values() as Iterable<Entry<Value> | undefined>) {
      for (; entry !== undefined; entry = entry.next) entries.push([entry.key, entry.value]);
    }
    return entries.sort(([a], [b]) => compareBytes(a, b));
  }
}

export function compareBytes(a: Uint8Array, b: Uint8Array): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) if (a[i] !== b[i]) return a[i]! - b[i]!;
  return a.length - b.length;
}

function find<Value>(entry: Entry<Value> | undefined, key: Uint8Array): Entry<Value> | undefined {
  while (entry !== undefined && compareBytes(entry.key, key) !== 0) entry = entry.next;
  return entry;
}

function without<Value>(chain: Entry<Value>, entry: Entry<Value>): Entry<Value> | undefined {
  if (chain === entry) return entry.next;
  chain.next = without(chain.next!, entry);
  return chain;
}

/** Thirty bits, which every engine holds without allocating. */
function hashOf(key: Uint8Array): number {
  let hash = SEED ^ key.length;
  for (let i = 0; i < key.length; i++) hash = Math.imul(((hash << 13) | (hash >>> 19)) ^ key[i]!, 0x9e3779b1);
  return hash >>> 2;
}
