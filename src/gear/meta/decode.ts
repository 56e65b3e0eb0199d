import { bytesToHex } from '@noble/hashes/utils.js';
import { quote } from '../../support/input-error.js';
import { Path, type Step } from './path.js';
import { Reader, countOf } from './scale.js';
import { bytesForBits, placeOfBit, type Integer, type ShapeOf, type Type } from './types.js';

// `()` takes no bytes, so five bytes can ask for billions of them. No real type comes near this allowance.
const FREE_VALUES = 100_000;
const VALUES_PER_BYTE = 16;

export function decodeValue(type: Type, typeName: string, bytes: Uint8Array): unknown {
  return new Decoder(bytes, new Path(typeName)).all(type);
}

class Decoder {
  private readonly reader: Reader;
  private values = 0;

  constructor(
    private readonly input: Uint8Array,
    private readonly path: Path,
  ) {
    this.reader = new Reader(input, () => path.toString());
  }

  all(type: Type): unknown {
    const value = this.value(type);
    this.reader.end();
    return value;
  }

  private child(step: Step, type: Type): unknown {
    this.path.enter(step);
    const value = this.value(type);
    this.path.leave();
    return value;
  }

  private value({ shape }: Type): unknown {
    const { reader } = this;
    if (++this.values > FREE_VALUES + VALUES_PER_BYTE * (this.input.length - reader.left))
      reader.refuse('there are far more values than bytes');
    switch (shape.kind) {
      case 'unit':
        return null;
      case 'bool':
        return reader.flag();
      case 'integer':
        return this.integer(shape);
      case 'char':
        return this.char();
      case 'text':
        return reader.text();
      case 'bytes':
        return `0x${bytesToHex(reader.bytes(shape.length ?? reader.count()))}`;
      case 'bits':
        return this.bits(shape);
      case 'list':
        return this.repeat(shape.length ?? reader.count(), (index) => this.child(index, shape.item));
      case 'set':
        return this.repeat(reader.count(), (index) => this.child(index, shape.item));
      case 'map':
        return this.map(shape);
      case 'tuple':
        return shape.items.map((item, index) => this.child(index, item));
      case 'struct':
        // Unlike an assignment, `fromEntries` takes `__proto__` for an ordinary key. So does a computed key.
        return Object.fromEntries(Array.from(shape.fields, ([name, type]) => [name, this.child(name, type)]));
      case 'option':
        if (!reader.flag()) return null;
        return shape.some.mayBeNull ? { Some: this.child('Some', shape.some) } : this.child(undefined, shape.some);
      case 'enum': {
        const index = reader.byte();
        const { name, body } = shape.byIndex.get(index) ?? reader.refuse(`no variant has the index ${index}`);
        return body ? { [name]: this.child(name, body) } : name;
      }
    }
  }

  private integer(shape: Integer): number | bigint {
    const value = shape.compact ? this.reader.compact(shape.bits) : this.reader.integer(shape);
    return shape.nonZero && !value ? this.reader.refuse('expected a number other than 0') : value;
  }

  private char(): string {
    const point = this.reader.u32();
    if (point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff)) this.reader.refuse(`${point} is not a character`);
    return String.fromCodePoint(point);
  }

  private bits(shape: ShapeOf<'bits'>): string {
    const count = this.reader.count();
    const bytes = this.reader.bytes(bytesForBits(shape, count));
    const digits = new Uint8Array(count).map((_, index) => {
      const [byte, mask] = placeOfBit(shape, index);
      return (bytes[byte]! & mask ? '1' : '0').charCodeAt(0);
    });
    return new TextDecoder().decode(digits);
  }

  private map({ key, value }: ShapeOf<'map'>): unknown {
    const entries = this.repeat(this.reader.count(), (index) => [this.child(index, key), this.child(index, value)]);
    if (!key.fitsKey) return entries;
    const object: Record<string, unknown> = Object.fromEntries(entries);
    if (Object.keys(object).length < entries.length) {
      const seen = new Set();
      const [repeated] = entries.find(([name]) => seen.size === seen.add(name).size)!;
      this.path.refuse(`the key ${quote(String(repeated))} appears twice`);
    }
    return object;
  }

  private repeat<T>(count: number, read: (index: number) => T): T[] {
    const { left } = this.reader;
    if (count > left + FREE_VALUES) this.reader.refuse(`expected ${count} items, found ${countOf(left, 'byte')}`);
    const items = [];
    for (let index = 0; index < count; index++) items.push(read(index));
    return items;
  }
}
