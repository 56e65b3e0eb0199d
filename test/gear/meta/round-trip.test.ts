import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Metadata, MetadataError } from '../../../src/gear/meta/metadata.js';
import { codecOf, fromHex, metaText, toHex, type } from './fixtures.js';

// A model is `values`, an arbitrary of the type's values, and `make(add)`, which gives the type's entry in a registry.
const primitive = (name, values) => ({ make: () => type.primitive(name), values });
const integer = (bits, signed) => {
  const min = signed ? -(2n ** BigInt(bits - 1)) : 0n;
  const values = fc.bigInt({ min, max: min + 2n ** BigInt(bits) - 1n });
  return primitive(`${signed ? 'i' : 'u'}${bits}`, bits > 32 ? values : values.map(Number));
};
const widths = [16, 32, 64, 128, 256];
const keys = [
  primitive('str', fc.oneof(fc.string({ unit: 'binary' }), fc.constant('__proto__'))),
  primitive('char', fc.string({ unit: 'binary', minLength: 1, maxLength: 1 })),
  ...widths.flatMap((bits) => [integer(bits, false), integer(bits, true)]),
  ...widths
    .map((bits) => integer(bits, false))
    .map((inner) => ({ ...inner, make: (add) => type.of('compact', add(inner)) })),
  {
    make: (add) => type.of('sequence', add(integer(8, false))),
    values: fc.uint8Array().map((bytes) => `0x${toHex(bytes)}`),
  },
];
const unit = { make: () => type.of('tuple', []), values: fc.constant(null), mayBeNull: true };
const NAMES = ['a', '__proto__', 'constructor'];

const tuple = (items) => ({
  make: (add) => type.of('tuple', items.map(add)),
  values: fc.tuple(...items.map(({ values }) => values)),
});
const struct = (items) => ({
  make: (add) => type.struct(items.map((item, index) => [NAMES[index], add(item)])),
  values: tuple(items).values.map((list) => Object.fromEntries(list.map((value, index) => [NAMES[index], value]))),
});
const variants = (items) => ({
  make: (add) => type.enum([['Bare', 255], ...items.map((item, index) => [NAMES[index], index * 7, [add(item)]])]),
  values: fc.oneof(
    fc.constant('Bare'),
    ...items.map(({ values }, at) => values.map((body) => ({ [NAMES[at]]: body }))),
  ),
});
const sequence = (item) => ({
  make: (add) => type.of('sequence', add(item)),
  values: fc.array(item.values, { maxLength: 4 }),
});
const array = (item) => ({ make: (add) => type.of('array', [2, add(item)]), values: tuple([item, item]).values });
const wrapper = (item) => ({ ...item, make: (add) => type.struct([add(item)]) });
const option = (item) => ({
  make: (add) =>
    type.enum(
      [
        ['None', 0],
        ['Some', 1, [add(item)]],
      ],
      ['Option'],
    ),
  values: fc.option(item.mayBeNull ? item.values.map((Some) => ({ Some })) : item.values),
  mayBeNull: true,
});
const map = ([key, value]) => ({
  make: (add) => type.struct([add(sequence(tuple([key, value])))], ['BTreeMap']),
  values: sequence(tuple([key, value])).values.map(Object.fromEntries),
});

const { model: models } = fc.letrec((tie) => {
  const several = fc.array(tie('model'), { minLength: 1, maxLength: 3 });
  return {
    model: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(...keys, unit, primitive('bool', fc.boolean())),
      ...[tuple, struct, variants].map((combine) => several.map(combine)),
      ...[sequence, array, wrapper, option].map((combine) => tie('model').map(combine)),
      fc.tuple(fc.constantFrom(...keys), tie('model')).map(map),
    ),
  };
});

function codecFor(model) {
  const types = [];
  const add = (part) => {
    const id = types.push(undefined) - 1;
    types[id] = part.make(add);
    return id;
  };
  add(model);
  return codecOf(...types);
}

const samples = models.chain((model) => model.values.map((value) => ({ codec: codecFor(model), value })));
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });

function damaged(bytes, changes) {
  for (const [place, byte] of changes) bytes[place % bytes.length] = byte;
  return bytes;
}

/** Undefined for a `MetadataError`. Any other error fails the test. */
function unlessRefused(action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof MetadataError) return undefined;
    throw error;
  }
}

describe('a codec of a random type', () => {
  it('decodes what it encodes, and refuses a byte more or less', () => {
    const property = fc.property(samples, ({ codec, value }) => {
      const bytes = codec.encode(value);
      assert.deepEqual(codec.decode(bytes), value);
      assert.throws(() => codec.decode(Uint8Array.of(...bytes, 0)), MetadataError);
      if (bytes.length > 0) assert.throws(() => codec.decode(bytes.subarray(0, -1)), MetadataError);
    });
    fc.assert(property, { seed: 7, numRuns: 500 });
  });

  it('refuses damaged bytes, or gives a value that it can encode', () => {
    const property = fc.property(samples, edits, ({ codec, value }, changes) => {
      const decoded = unlessRefused(() => codec.decode(damaged(codec.encode(value), changes)));
      if (decoded !== undefined) assert.deepEqual(codec.decode(codec.encode(decoded)), decoded);
    });
    fc.assert(property, { seed: 7, numRuns: 500 });
  });
});

describe('damaged metadata', () => {
  it('is refused, or gives codecs that throw nothing but a MetadataError', () => {
    const property = fc.property(edits, fc.uint8Array({ max: 2 }), (changes, payload) => {
      const metadata = unlessRefused(() => Metadata.parse(toHex(damaged(fromHex(metaText('session')), changes))));
      for (const codec of [metadata?.handle.output, metadata?.state.output]) {
        const decoded = unlessRefused(() => codec?.decode(payload));
        if (decoded !== undefined) assert.deepEqual(codec.decode(codec.encode(decoded)), decoded);
      }
    });
    fc.assert(property, { seed: 7, numRuns: 500 });
  });
});
