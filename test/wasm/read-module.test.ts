import assert from 'node:assert/strict';
import { WASM_2, wasm2Features, wasm2Without } from '../../src/wasm/features.js';
import { readModule } from '../../src/wasm/read-module.js';
import { binary, withBody } from './binary.js';

/** Where the first instruction of a `withBody` module with no locals lies. */
const CODE = 0x26;
/** Where the first item of a module's first section lies. */
const ITEM = 0x0b;

function assertRefused(bytes, features, feature, offset) {
  const place = `${offset >= CODE ? ' in function 0' : ''} at byte 0x${offset.toString(16)}`;
  assert.throws(
    () => readModule(bytes, features),
    (error) => {
      assert.equal(
        error.message.slice(error.message.indexOf('needs')),
        `needs an unsupported feature (${feature})${place}`,
      );
      assert.deepEqual([error.feature, error.offset], [feature, offset]);
      return true;
    },
  );
}

describe('readModule', () => {
  const optional = {
    floats: [withBody('00 4100 b2 1a'), CODE + 2],
    'sign extension': [withBody('00 4100 c0 1a'), CODE + 2],
    'saturating float-to-int': [withBody('00 4300000000 fc00 1a'), CODE + 5],
    'bulk memory': [withBody('00 4100 4100 4100 fc0b00'), CODE + 6],
    'reference types': [withBody('00 d070 1a'), CODE],
    externref: [binary([4, '01 6f0000']), ITEM],
    'multi-value': [binary([1, '01 6000027f7f']), ITEM],
    SIMD: [withBody('00 4100 fd11 1a'), CODE + 2],
  };
  for (const feature of wasm2Features) {
    it(`takes ${feature} unless told not to, and then says where it is`, () => {
      const [bytes, offset] = optional[feature];
      assert.doesNotThrow(() => readModule(bytes, WASM_2));
      assertRefused(bytes, wasm2Without(feature), feature, offset);
    });
  }

  for (const [feature, bytes, offset] of [
    ['component model', Buffer.from('0061736d0d000100', 'hex'), 4],
    ['custom page sizes', binary([5, '01 080100']), ITEM],
    ['exception handling', binary([13, '00']), 8],
    ['extended constant expressions', binary([6, '01 7f00 4101 4101 6a 0b']), ITEM + 2],
    ['garbage collection', binary([1, '01 5f00']), ITEM],
    ['memory control', withBody('00 4100 4100 fc1200'), CODE + 4],
    ['memory64', binary([5, '01 0401']), ITEM],
    ['multiple memories', withBody('00 3f01 1a'), CODE],
    ['relaxed SIMD', withBody('00 00 fd8002'), CODE + 1],
    ['stack switching', binary([4, '01 680000']), ITEM],
    ['tail calls', withBody('00 1200'), CODE],
    ['threads', binary([5, '01 030101']), ITEM],
    ['typed function references', binary([4, '01 64700000']), ITEM],
    ['wide arithmetic', withBody('00 4200 4200 fc16'), CODE + 4],
  ]) {
    it(`refuses ${feature}, and says where it is`, () => assertRefused(bytes, WASM_2, feature, offset));
  }

  it('says which instruction is invalid, and why', () => {
    assert.throws(() => readModule(withBody('00 4100 4200 6a 1a'), WASM_2), {
      message: 'i32.add expects i32 but finds i64 in function 0 at byte 0x2a',
      feature: undefined,
    });
  });

  it('refuses a count that the bytes cannot hold before it allocates', () => {
    assert.throws(() => readModule(binary([1, 'a08d06']), WASM_2), /100000 types were announced/);
  });
});
