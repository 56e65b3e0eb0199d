// scale-info's portable registry: a list of types that refer to each other by id.
import { Reader } from './scale.js';

export interface Field {
  readonly name: string | undefined;
  readonly type: number;
}

export interface Variant {
  readonly name: string;
  readonly fields: readonly Field[];
  readonly index: number;
}

export type Definition =
  | { readonly kind: 'composite'; readonly fields: readonly Field[] }
  | { readonly kind: 'variant'; readonly variants: readonly Variant[] }
  /** A sequence has no `length`, and an array has. */
  | { readonly kind: 'list'; readonly length: number | undefined; readonly item: number }
  | { readonly kind: 'tuple'; readonly items: readonly number[] }
  | { readonly kind: 'primitive'; readonly name: string }
  | { readonly kind: 'compact'; readonly inner: number }
  | { readonly kind: 'bits'; readonly store: number; readonly order: number };

export interface Entry {
  /** Crate, modules and name. Rust's own types have only a name, and tuples, lists and primitives not even that. */
  readonly path: readonly string[];
  readonly parameters: readonly number[];
  readonly definition: Definition;
}

/** Holds every type that one of its types refers to. */
export type Registry = ReadonlyMap<number, Entry>;

const PRIMITIVES = 'bool char str u8 u16 u32 u64 u128 u256 i8 i16 i32 i64 i128 i256'.split(' ');
const MAX_NAME = 256;

export function readRegistry(bytes: Uint8Array): Registry {
  return new RegistryReader(bytes).read();
}

class RegistryReader extends Reader {
  private readonly referredTo = new Set<number>();

  constructor(bytes: Uint8Array) {
    super(bytes, () => 'the registry of types');
  }

  read(): Registry {
    const entries = this.list(() => [this.count(), this.entry()] as const);
    this.end();
    this.refuseRepeats(entries, ([id]) => id, 'types have the id');
    const registry = new Map(entries);
    for (const id of this.referredTo) if (!registry.has(id)) this.refuse(`type ${id} is used, but not defined`);
    return registry;
  }

  private entry(): Entry {
    const path = this.list(() => this.name());
    const parameters = this.list(() => this.parameter()).filter((id) => id !== undefined);
    const definition = this.definition();
    this.skipDocs();
    return { path, parameters, definition };
  }

  private parameter(): number | undefined {
    this.text();
    return this.option(() => this.reference());
  }

  private definition(): Definition {
    const tag = this.byte();
    switch (tag) {
      case 0:
        return { kind: 'composite', fields: this.fields() };
      case 1:
        return { kind: 'variant', variants: this.variants() };
      case 2:
        return { kind: 'list', length: undefined, item: this.reference() };
      case 3:
        return { kind: 'list', length: this.u32(), item: this.reference() };
      case 4:
        return { kind: 'tuple', items: this.list(() => this.reference()) };
      case 5:
        return { kind: 'primitive', name: PRIMITIVES[this.byte()] ?? this.refuse('there is no such primitive type') };
      case 6:
        return { kind: 'compact', inner: this.reference() };
      case 7:
        return { kind: 'bits', store: this.reference(), order: this.reference() };
      default:
        return this.refuse(`there is no kind of type with the index ${tag}`);
    }
  }

  private variants(): Variant[] {
    const variants = this.list(() => {
      const variant = { name: this.name(), fields: this.fields(), index: this.byte() };
      this.skipDocs();
      return variant;
    });
    this.refuseRepeats(variants, ({ name }) => name, 'variants have the name');
    this.refuseRepeats(variants, ({ index }) => index, 'variants have the index');
    return variants;
  }

  private fields(): Field[] {
    const fields = this.list(() => {
      const field = { name: this.option(() => this.name()), type: this.reference() };
      this.option(() => this.text()); // The type as the source spells it.
      this.skipDocs();
      return field;
    });
    const names = fields.flatMap(({ name }) => name ?? []);
    if (names.length > 0 && names.length < fields.length) this.refuse('only some fields of a type have names');
    this.refuseRepeats(names, (name) => name, 'fields have the name');
    return fields;
  }

  private name(): string {
    return readName(this);
  }

  private reference(): number {
    const id = this.count();
    this.referredTo.add(id);
    return id;
  }

  private skipDocs(): void {
    this.list(() => this.bytes(this.count()));
  }

  private refuseRepeats<T>(items: readonly T[], keyOf: (item: T) => string | number, what: string): void {
    const seen = new Set<string | number>();
    for (const key of items.map(keyOf)) {
      if (seen.has(key)) this.refuse(`two ${what} ${key}`);
      seen.add(key);
    }
  }
}

/** Names end up in messages, so they must be fit to print. Rust's `r#type` is read as `type`. */
export function readName(reader: Reader): string {
  const name = reader.text();
  if (name.length > MAX_NAME) reader.refuse(`a name is longer than ${MAX_NAME} characters`);
  if (/[\p{Cc}\p{Cf}]/u.test(name)) reader.refuse('a name has a control character');
  return name.replace(/^r#/, '');
}
