import { MAX_PAYLOAD } from '../execution/limits.js';
import { Path, type Step } from './path.js';
import { countOf, encodeCompact, encodeInteger } from './scale.js';
import { bytesForBits, placeOfBit, type ShapeOf, type Type } from './types.js';
import { bytesFrom, expected, integerFrom, isRecord, listOf, noSuch, textFrom } from './values.js';
import { Writer } from './writer.js';

const utf8 = new TextEncoder();
const TOO_LARGE = `a payload can have at most ${MAX_PAYLOAD} bytes`;

export function encodeValue(type: Type, typeName: string, value: unknown): Uint8Array {
  const out = new Writer();
  new Encoder(new Path(typeName), out).value(type, value);
  return out.finish();
}

/** An entry of a map, or an item of a set, and the step that leads to it. */
type Keyed = readonly [step: Step, key: unknown, value?: unknown];

const isNothing = (value: unknown): boolean => value === null || value === undefined;

class Encoder {
  constructor(
    private readonly path: Path,
    private readonly out: Writer,
  ) {}

  value(type: Type, value: unknown): void {
    this.write(type, value);
    if (this.out.length > MAX_PAYLOAD) this.path.refuse(TOO_LARGE);
  }

  private child(step: Step, type: Type, value: unknown): void {
    this.path.enter(step);
    this.value(type, value);
    this.path.leave();
  }

  private write({ shape }: Type, value: unknown): void {
    const { path, out } = this;
    switch (shape.kind) {
      case 'unit':
        return this.unit(value);
      case 'bool':
        return typeof value === 'boolean' ? out.tag(Number(value)) : expected(path, 'true or false', value);
      case 'integer': {
        const integer = integerFrom(path, shape, value);
        out.write(shape.compact ? encodeCompact(integer) : encodeInteger(integer, shape));
        return out.rankBy(integer);
      }
      case 'char':
        return this.char(value);
      case 'text':
        return this.bytes(undefined, utf8.encode(textFrom(path, value)));
      case 'bytes':
        return this.bytes(shape.length, bytesFrom(path, shape.length, value));
      case 'bits':
        return this.bits(shape, value);
      case 'list':
        return this.list(shape, value);
      case 'set': {
        const items = this.array(value instanceof Set ? [...value] : value);
        return this.sorted(
          Array.from(items, (item, index) => [index, item]),
          shape.item,
        );
      }
      case 'map':
        return this.sorted(this.entries(shape, value), shape.key, shape.value);
      case 'tuple': {
        const items = this.array(value, shape.items.length);
        return shape.items.forEach((type, index) => this.child(index, type, items[index]));
      }
      case 'struct':
        return this.struct(shape, value);
      case 'option':
        return this.option(shape, value);
      case 'enum':
        return this.variant(shape, value);
    }
  }

  private unit(value: unknown): void {
    const isEmpty = Array.isArray(value) ? value.length === 0 : isRecord(value) && Object.keys(value).length === 0;
    if (!isNothing(value) && !isEmpty) expected(this.path, 'null', value);
  }

  private char(value: unknown): void {
    if (typeof value !== 'string' || !/^\P{Surrogate}$/u.test(value)) expected(this.path, 'one character', value);
    const point = value.codePointAt(0)!;
    this.out.write(encodeInteger(BigInt(point), { bits: 32, signed: false }));
    this.out.rankBy(point);
  }

  private bytes(length: number | undefined, bytes: Uint8Array): void {
    if (length === undefined) this.out.count(bytes.length);
    this.out.write(bytes);
    this.out.rankByBytes(bytes);
  }

  private bits(shape: ShapeOf<'bits'>, value: unknown): void {
    if (typeof value !== 'string' || /[^01]/.test(value)) expected(this.path, 'a string of 0s and 1s', value);
    const bytes = new Uint8Array(bytesForBits(shape, value.length));
    for (let index = 0; index < value.length; index++) {
      const [byte, mask] = placeOfBit(shape, index);
      if (value[index] === '1') bytes[byte]! |= mask;
    }
    this.out.count(value.length);
    this.out.write(bytes);
    this.out.rankByBytes(utf8.encode(value));
  }

  private array(value: unknown, length?: number): readonly unknown[] {
    if (!Array.isArray(value) || (length !== undefined && value.length !== length))
      expected(this.path, length === undefined ? 'an array' : `an array of ${countOf(length, 'item')}`, value);
    return value.length > MAX_PAYLOAD ? this.path.refuse(TOO_LARGE) : value;
  }

  private list({ item, length }: ShapeOf<'list'>, value: unknown): void {
    const items = this.array(value, length);
    if (length === undefined) this.out.count(items.length);
    for (let index = 0; index < items.length; index++) {
      this.out.rankBy(1);
      this.child(index, item, items[index]);
    }
    this.out.rankBy(0);
  }

  private entries({ key }: ShapeOf<'map'>, value: unknown): Keyed[] {
    if (isRecord(value) && (key.fitsKey || Object.keys(value).length === 0))
      return Object.entries(value).map(([name, item]) => [name, name, item]);
    const pairs = value instanceof Map ? [...value] : value;
    if (!Array.isArray(pairs))
      expected(this.path, `${key.fitsKey ? 'an object, or ' : ''}an array of [key, value] pairs`, value);
    return Array.from(this.array(pairs), (pair, index) => {
      if (Array.isArray(pair) && pair.length === 2) return [index, pair[0], pair[1]];
      this.path.enter(index);
      return expected(this.path, 'a [key, value] pair', pair);
    });
  }

  /** In the order of the keys, as Rust writes a map or a set, whatever order the caller gave. */
  private sorted(entries: readonly Keyed[], keyType: Type, valueType?: Type): void {
    const { path, out } = this;
    const ranked = entries.map(([step, key, value]) => {
      const written = new Writer([]);
      new Encoder(path, written).child(step, keyType, key);
      return { step, written, value };
    });
    ranked.sort((a, b) => a.written.compare(b.written));

    out.count(ranked.length);
    for (const [index, { step, written, value }] of ranked.entries()) {
      if (index > 0 && written.compare(ranked[index - 1]!.written) === 0) {
        path.enter(step);
        path.refuse(`this ${valueType ? 'key' : 'item'} appears twice`);
      }
      out.rankBy(1);
      out.append(written);
      if (valueType) this.child(step, valueType, value);
    }
    out.rankBy(0);
  }

  private struct({ fields }: ShapeOf<'struct'>, value: unknown): void {
    if (!isRecord(value)) expected(this.path, `an object with ${listOf(fields.keys())}`, value);
    const stray = Object.keys(value).find((name) => !fields.has(name));
    if (stray !== undefined) this.path.refuse(noSuch('field', stray, fields.keys()));
    // A field that is left out is undefined, which will do for an Option or a unit.
    for (const [name, type] of fields) this.child(name, type, Object.hasOwn(value, name) ? value[name] : undefined);
  }

  private option({ some }: ShapeOf<'option'>, value: unknown): void {
    this.out.tag(isNothing(value) ? 0 : 1);
    if (isNothing(value)) return;
    if (!some.mayBeNull) return this.child(undefined, some, value);
    if (!isRecord(value) || Object.keys(value).join() !== 'Some') expected(this.path, 'null or { "Some": ... }', value);
    this.child('Some', some, value.Some);
  }

  private variant({ byName }: ShapeOf<'enum'>, value: unknown): void {
    const entries = typeof value === 'string' ? [[value] as const] : isRecord(value) ? Object.entries(value) : [];
    if (entries.length !== 1)
      expected(this.path, `a variant, as "Name" or { "Name": ... } (${listOf(byName.keys())})`, value);
    const [name, fields] = entries[0]!;
    const { index, body } = byName.get(name) ?? this.path.refuse(noSuch('variant', name, byName.keys()));
    this.out.tag(index);
    this.path.enter(name);
    if (body) this.value(body, fields);
    else this.unit(fields);
    this.path.leave();
  }
}
