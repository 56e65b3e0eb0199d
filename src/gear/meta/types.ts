// Decides what plain value stands for each type of a registry. Encoding and decoding both follow these shapes.
import { MetadataError } from './metadata-error.js';
import type { Entry, Field, Registry, Variant } from './registry.js';
import type { IntegerType } from './scale.js';
import { typeNameOf } from './type-names.js';

export interface Integer extends IntegerType {
  readonly kind: 'integer';
  readonly compact?: boolean;
  readonly nonZero?: boolean;
}

export interface Choice {
  readonly name: string;
  readonly index: number;
  /** Undefined if the variant has no fields. */
  readonly body: Type | undefined;
}

export type Shape =
  | Integer
  | { readonly kind: 'unit' | 'bool' | 'char' | 'text' }
  | { readonly kind: 'bytes'; readonly length: number | undefined }
  | { readonly kind: 'bits'; readonly wordBits: number; readonly highFirst: boolean }
  | { readonly kind: 'list'; readonly item: Type; readonly length: number | undefined }
  | { readonly kind: 'set'; readonly item: Type }
  | { readonly kind: 'map'; readonly key: Type; readonly value: Type }
  | { readonly kind: 'tuple'; readonly items: readonly Type[] }
  | { readonly kind: 'struct'; readonly fields: ReadonlyMap<string, Type> }
  | { readonly kind: 'option'; readonly some: Type }
  | {
      readonly kind: 'enum';
      readonly byName: ReadonlyMap<string, Choice>;
      readonly byIndex: ReadonlyMap<number, Choice>;
      readonly hasFields: boolean;
    };

export type ShapeOf<Kind> = Extract<Shape, { kind: Kind }>;

/** Worked out at first use, so that a type can hold itself. */
export class Type {
  private known: Shape | undefined;

  constructor(private readonly find: () => Shape) {}

  get shape(): Shape {
    return (this.known ??= this.find());
  }

  /** An Option of such a type needs more than `null` to tell `None` from `Some`. */
  get mayBeNull(): boolean {
    return this.shape.kind === 'unit' || this.shape.kind === 'option';
  }

  /** Whether a map with keys of this type can be an object. */
  get fitsKey(): boolean {
    const { shape } = this;
    return shape.kind === 'enum' ? !shape.hasFields : ['text', 'char', 'bytes', 'integer'].includes(shape.kind);
  }
}

const UNIT: Shape = { kind: 'unit' };
const MAX_WRAPPERS = 64;

export class Types {
  private readonly types = new Map<number, Type>();

  constructor(private readonly registry: Registry) {}

  get(id: number): Type {
    if (!this.types.has(id)) this.types.set(id, new Type(() => this.shapeOf(id)));
    return this.types.get(id)!;
  }

  /** A struct with one unnamed field stands for that field, and a compact one for its integer. */
  private shapeOf(root: number): Shape {
    const marks = { compact: false, nonZero: false };
    for (let id = root, wrappers = 0; wrappers <= MAX_WRAPPERS; wrappers++) {
      const entry = this.entry(id);
      const { path, definition } = entry;
      const only = definition.kind === 'composite' && definition.fields.length === 1 ? definition.fields[0] : undefined;
      const wellKnown = only && this.wellKnownShape(path.join('::'), only.type);
      if (definition.kind === 'compact') {
        marks.compact = true;
        id = definition.inner;
      } else if (only && !wellKnown && (only.name === undefined || marks.compact)) {
        marks.nonZero ||= /^(gprimitives::(\w+::)?)?NonZero[UI]\d+$/.test(path.join('::'));
        id = only.type;
      } else {
        const shape = wellKnown ?? this.plainShape(entry, root);
        if (shape.kind === 'integer' && !(marks.compact && shape.signed)) return { ...shape, ...marks };
        if (marks.compact && shape.kind !== 'unit') this.refuse(root, 'only an unsigned integer can be compact');
        return shape;
      }
    }
    return this.refuse(root, `it wraps itself, or more than ${MAX_WRAPPERS} other types`);
  }

  /** The registry describes these as structs around a list. */
  private wellKnownShape(path: string, field: number): Shape | undefined {
    const list = this.entry(field).definition;
    if (list.kind !== 'list') return undefined;
    if (list.length === undefined) {
      if (path === 'BTreeSet') return { kind: 'set', item: this.get(list.item) };
      const pair = this.entry(list.item).definition;
      if (path !== 'BTreeMap' || pair.kind !== 'tuple' || pair.items.length !== 2) return undefined;
      return { kind: 'map', key: this.get(pair.items[0]!), value: this.get(pair.items[1]!) };
    }
    const bits = Number(/^primitive_types::U(128|256)$/.exec(path)?.[1]);
    const isInteger = bits === list.length * 64 && this.primitiveOf(list.item) === 'u64';
    return isInteger ? { kind: 'integer', bits, signed: false } : undefined;
  }

  private plainShape({ path, definition }: Entry, root: number): Shape {
    switch (definition.kind) {
      case 'primitive': {
        const { name } = definition;
        if (name === 'bool' || name === 'char') return { kind: name };
        if (name === 'str') return { kind: 'text' };
        return { kind: 'integer', bits: Number(name.slice(1)), signed: name.startsWith('i') };
      }
      case 'list': {
        const { item, length } = definition;
        if (this.primitiveOf(item) === 'u8') return { kind: 'bytes', length };
        return { kind: 'list', item: this.get(item), length };
      }
      case 'tuple':
        return this.fieldsShape(definition.items.map((type) => ({ name: undefined, type })));
      case 'composite':
        return this.fieldsShape(definition.fields);
      case 'variant':
        return this.enumShape(path.join('::'), definition.variants);
      case 'bits': {
        const wordBits = Number(/^u(8|16|32|64)$/.exec(this.primitiveOf(definition.store) ?? '')?.[1]);
        const order = this.entry(definition.order).path.at(-1);
        if (wordBits && (order === 'Lsb0' || order === 'Msb0'))
          return { kind: 'bits', wordBits, highFirst: order === 'Msb0' };
        return this.refuse(root, 'bits must be kept in u8, u16, u32 or u64, in the order Lsb0 or Msb0');
      }
      case 'compact':
        throw new Error('a compact type is unwrapped before it has a shape');
    }
  }

  private fieldsShape(fields: readonly Field[]): Shape {
    if (fields.length === 0) return UNIT;
    if (fields[0]!.name === undefined) return { kind: 'tuple', items: fields.map(({ type }) => this.get(type)) };
    return { kind: 'struct', fields: new Map(fields.map(({ name, type }) => [name!, this.get(type)])) };
  }

  private enumShape(path: string, variants: readonly Variant[]): Shape {
    const choices = variants.map(({ name, index, fields }) => ({ name, index, body: this.bodyOf(fields) }));
    const byIndex = new Map(choices.map((choice) => [choice.index, choice]));
    const [none, some] = [byIndex.get(0), byIndex.get(1)];
    if (path === 'Option' && choices.length === 2 && none && !none.body && some?.body)
      return { kind: 'option', some: some.body };
    const byName = new Map(choices.map((choice) => [choice.name, choice]));
    return { kind: 'enum', byName, byIndex, hasFields: choices.some(({ body }) => body) };
  }

  private bodyOf(fields: readonly Field[]): Type | undefined {
    if (fields.length === 0) return undefined;
    if (fields.length === 1 && fields[0]!.name === undefined) return this.get(fields[0]!.type);
    return new Type(() => this.fieldsShape(fields));
  }

  private primitiveOf(id: number): string | undefined {
    const { definition } = this.entry(id);
    return definition.kind === 'primitive' ? definition.name : undefined;
  }

  private entry(id: number): Entry {
    return this.registry.get(id)!;
  }

  private refuse(id: number, reason: string): never {
    throw new MetadataError(`the type ${typeNameOf(this.registry, id)} cannot be used: ${reason}`);
  }
}

/** Where the bit with this index is: its byte, and its mask in that byte. Words are little-endian. */
export function placeOfBit({ wordBits, highFirst }: ShapeOf<'bits'>, index: number): [byte: number, mask: number] {
  const position = highFirst ? index ^ (wordBits - 1) : index;
  return [position >>> 3, 1 << (position & 7)];
}

export const bytesForBits = ({ wordBits }: ShapeOf<'bits'>, count: number): number =>
  (Math.ceil(count / wordBits) * wordBits) / 8;
