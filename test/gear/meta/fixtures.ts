import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { Bytes, Enum, Option, Struct, Tuple, Vector, compact, str, u32, u8 } from 'scale-ts';
import { Metadata, MetadataError, StateMetadata } from '../../../src/gear/meta/metadata.js';

export const contractFile = (path) => readFileSync(new URL(`../../contracts/gear/${path}`, import.meta.url));
export const metaText = (name) => String(contractFile(`meta/${name}.meta.txt`));
export const fromHex = (hex) => Uint8Array.from(Buffer.from(hex, 'hex'));
export const toHex = (bytes) => Buffer.from(bytes).toString('hex');

export const kindsBytes = fromHex(String(contractFile('meta/kinds.txt')));
const kinds = StateMetadata.decode(kindsBytes);

/** The codec of one of the types in metadata/src/kinds.rs. */
export const kind = (name) => kinds.function(name).output;

export function refuses(action, message) {
  assert.throws(action, MetadataError);
  assert.throws(action, { message });
}

const docs = Vector(str);
const fields = Vector(Tuple(Option(str), compact, Option(str), docs));
const definition = Enum({
  composite: fields,
  variant: Vector(Tuple(str, fields, u8, docs)),
  sequence: compact,
  array: Tuple(u32, compact),
  tuple: Vector(compact),
  primitive: u8,
  compact,
  bits: Tuple(compact, compact),
});
const registry = Vector(Struct({ id: compact, path: Vector(str), parameters: Vector(u8), definition, docs }));
const PRIMITIVES = 'bool char str u8 u16 u32 u64 u128 u256 i8 i16 i32 i64 i128 i256'.split(' ');

/** Types that Rust would not write. Each refers to others by their place in the list. */
export const type = {
  of: (tag, value, path = []) => ({ path, parameters: [], definition: { tag, value }, docs: [] }),
  primitive: (name) => type.of('primitive', PRIMITIVES.indexOf(name)),
  /** A field is an id, or a name and an id. */
  fields: (list) => list.map((field) => [...(Array.isArray(field) ? field : [undefined, field]), undefined, []]),
  struct: (list, path = ['Made']) => type.of('composite', type.fields(list), path),
  enum: (variants, path = ['Made']) =>
    type.of(
      'variant',
      variants.map(([name, index, list = []]) => [name, type.fields(list), index, []]),
      path,
    ),
};

export const registryHex = (types) => toHex(Bytes().enc(registry.enc(types.map((made, id) => ({ id, ...made })))));

/** The codec of the first type, by way of a .meta.txt in which it is init's input. */
export const codecOf = (...types) =>
  Metadata.parse(`0002000100000000${'00'.repeat(9)}${registryHex(types)}`).init.input;
