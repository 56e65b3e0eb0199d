import assert from 'node:assert/strict';
import fc from 'fast-check';
import { ByteReader } from '../../src/wasm/byte-reader.js';
import { ByteWriter, signedSize, u32Size } from '../../src/wasm/byte-writer.js';

const holds = (values, check) => fc.assert(fc.property(values, check), { seed: 1 });
const readerOf = (hex) => new ByteReader(Buffer.from(hex, 'hex'));

describe('LEB128 integers', () => {
  it('read back as written, in the predicted number of bytes', () => {
    holds(fc.integer({ min: 0, max: 2 ** 32 - 1 }), (value) => {
      const bytes = new ByteWriter().u32(value).written();
      assert.deepEqual([new ByteReader(bytes).u32(), bytes.length], [value, u32Size(value)]);
    });
    holds(fc.integer(), (value) => new ByteReader(new ByteWriter().signed(value).written()).i32() === value);
    holds(fc.maxSafeNat(), (value) => {
      const bytes = new ByteWriter().signed(value).written();
      assert.deepEqual([new ByteReader(bytes).i64(), bytes.length], [BigInt(value), signedSize(value)]);
    });
    holds(
      fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
      (value) => new ByteReader(new ByteWriter().bigSigned(value).written()).i64() === value,
    );
  });

  for (const [type, hex, value] of [
    ['u32', '8180808000', 1],
    ['u32', 'ffffffff0f', 2 ** 32 - 1],
    ['i32', 'ffffffff7f', -1],
    ['i32', '8080808078', -(2 ** 31)],
    ['i64', '8080808080808080807f', -(2n ** 63n)],
  ]) {
    it(`reads ${hex} as the ${type} ${value}`, () => assert.equal(readerOf(hex)[type](), value));
  }

  for (const [type, hex, message] of [
    ['u32', 'ffffffff1f', 'integer too large at byte 0x4'],
    ['u32', '808080808000', 'integer too large at byte 0x4'],
    ['i32', 'ffffffff0f', 'integer too large at byte 0x4'],
    ['i32', '8080808070', 'integer too large at byte 0x4'],
    ['i64', '80808080808080808001', 'integer too large at byte 0x9'],
    ['u32', '8080', 'unexpected end at byte 0x2'],
  ]) {
    it(`refuses ${hex} as ${type}`, () => assert.throws(() => readerOf(hex)[type](), { message }));
  }
});
