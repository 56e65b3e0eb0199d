import { base58 } from '@scure/base';
import { keyBytes, keyText, type KeyText } from '../chain/keys.js';
import { parseAccountId } from '../replay/near-values.js';
import { InputError, quote, reading } from '../support/input-error.js';
import { isJsonObject } from '../support/json.js';
import { parseUnsigned } from '../support/parse.js';

/** A value in a node's JSON, which knows its path for errors. As with nearcore, a key that nobody asks for is ignored. */
export class Field {
  constructor(
    readonly value: unknown,
    private readonly path = '',
  ) {}

  /** Undefined if it is missing or null. */
  get present(): Field | undefined {
    return this.value === undefined || this.value === null ? undefined : this;
  }

  /** A missing object has missing fields. */
  at(key: string): Field {
    const object = this.present?.object();
    const value = object && Object.hasOwn(object, key) ? object[key] : undefined;
    return new Field(value, this.path === '' ? key : `${this.path}.${key}`);
  }

  object(): Record<string, unknown> {
    return isJsonObject(this.value) ? this.value : this.expected('an object');
  }

  list(): Field[] {
    if (!Array.isArray(this.value)) return this.expected('a list');
    return this.value.map((item, index) => new Field(item, `${this.path}[${index}]`));
  }

  /** The name and content of one of Rust's enums. */
  variant(): [name: string, content: Field] {
    const [name, ...others] = Object.keys(this.object());
    return name !== undefined && others.length === 0 ? [name, this.at(name)] : this.expected('an object with one key');
  }

  text(): string {
    return typeof this.value === 'string' ? this.value : this.expected('a string');
  }

  parsed<Value>(parse: (text: string) => Value): Value {
    const text = this.text();
    return reading(this.path, () => parse(text));
  }

  /** From a number or from a string of digits. */
  unsigned(bits: number): bigint {
    if (!['string', 'number', 'bigint'].includes(typeof this.value)) this.expected('a whole number');
    return reading(this.path, () => parseUnsigned(String(this.value), bits));
  }

  count(least = 0): number {
    const count = Number(this.unsigned(53));
    return count >= least ? count : this.expected(`at least ${least}`);
  }

  accountId(): string {
    return this.parsed(parseAccountId);
  }

  publicKey(): KeyText {
    const text = this.text();
    try {
      return keyText(keyBytes(text));
    } catch {
      return this.refuse(`${quote(text)} is not a public key, such as "ed25519:6E8s…"`);
    }
  }

  hash(): Uint8Array {
    const text = this.text();
    const bytes = /^[1-9A-HJ-NP-Za-km-z]{32,44}$/.test(text) ? base58.decode(text) : undefined;
    return bytes?.length === 32 ? bytes : this.refuse(`${quote(text)} is not 32 bytes in base58`);
  }

  base64(): Uint8Array {
    const text = this.text();
    const bytes = Buffer.from(text, 'base64');
    // Node skips what it cannot decode, so only the way back shows that all was read.
    const isExact = bytes.toString('base64') === text.padEnd(4 * Math.ceil(text.length / 4), '=');
    return isExact ? new Uint8Array(bytes) : this.refuse(`${quote(text)} is not base64`);
  }

  refuse(reason: string): never {
    throw new InputError(this.path === '' ? reason : `${this.path}: ${reason}`);
  }

  expected(what: string): never {
    return this.refuse(this.value === undefined ? 'is missing' : `must be ${what}`);
  }
}
