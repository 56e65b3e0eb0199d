/*
 * Plain data as a frame's payload: the length of some JSON, that JSON, and then the large byte strings that no earlier
 * frame has. In the JSON a bigint is { "$n": digits }, and bytes are { "$b": base64 } or, if large,
 * { "$h": SHA-256 in base64, "length": count }. So a contract is stored once, however often it is deployed.
 */
import { createHash } from 'node:crypto';

const LARGE = 2048;

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** Returns the hashes of what it adds, which count as stored only once the payload is. */
export function encode(value: unknown, stored: ReadonlySet<string>): { payload: Buffer; added: Iterable<string> } {
  const added = new Map<string, Uint8Array>();
  const hashes = new Map<Uint8Array, string>();
  // It looks at the holder, since JSON has by now turned a Buffer into an object.
  function replace(this: Record<string, unknown>, key: string): unknown {
    const item = this[key];
    if (typeof item === 'bigint') return { $n: String(item) };
    if (!(item instanceof Uint8Array)) return item;
    if (item.length < LARGE) return { $b: asBuffer(item).toString('base64') };
    const hash = hashes.get(item) ?? createHash('sha256').update(item).digest('base64');
    hashes.set(item, hash);
    if (!stored.has(hash)) added.set(hash, item);
    return { $h: hash, length: item.length };
  }
  const json = Buffer.from(JSON.stringify(value, replace));
  const length = Buffer.alloc(4);
  length.writeUInt32LE(json.length);
  return { payload: Buffer.concat([length, json, ...added.values()]), added: added.keys() };
}

/** Adds the payload's large byte strings to `stored`. They are in the order in which the JSON first names them. */
export function decode(payload: Buffer, stored: Map<string, Uint8Array>): unknown {
  let at = 4 + payload.readUInt32LE(0);
  const revive = (item: unknown): unknown => {
    if (typeof item !== 'object' || item === null) return item;
    const object = item as { $n?: string; $b?: string; $h?: string; length: number } & Record<string, unknown>;
    if (object.$n !== undefined) return BigInt(object.$n);
    if (object.$b !== undefined) return new Uint8Array(Buffer.from(object.$b, 'base64'));
    if (object.$h !== undefined) {
      if (!stored.has(object.$h)) stored.set(object.$h, new Uint8Array(payload.subarray(at, (at += object.length))));
      return stored.get(object.$h);
    }
    for (const key of Object.keys(object)) object[key] = revive(object[key]);
    return object;
  };
  return revive(JSON.parse(payload.toString('utf8', 4, at)));
}
