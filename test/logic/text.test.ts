import assert from 'node:assert/strict';
import fc from 'fast-check';
import { decodeUtf16, decodeUtf8, encodeUtf8, utf8Length } from '../../src/logic/text.js';
import { bytes } from './set-up.js';

describe('text', () => {
  it("converts as Node's Buffer does", () => {
    const texts = ['binary', 'binary-ascii'].map((unit) => fc.string({ unit, maxLength: 100, size: 'max' }));
    const property = fc.property(fc.oneof(...texts), (text) => {
      assert.deepEqual(encodeUtf8(text), bytes(text));
      assert.equal(utf8Length(text), Buffer.byteLength(text));
      assert.equal(decodeUtf8(bytes(text)), text);
      assert.equal(decodeUtf16(Buffer.from(text, 'utf16le')), text);
    });
    fc.assert(property, { seed: 1 });
  });

  it('refuses overlong forms, lone surrogates and cut characters', () => {
    for (const bad of ['c080', 'eda080', 'f4908080', 'e282'])
      assert.equal(decodeUtf8(Buffer.from(bad, 'hex')), undefined);
    for (const bad of ['\ud800', 'a\udc00', '\udc00\ud800'])
      assert.equal(decodeUtf16(Buffer.from(bad, 'utf16le')), undefined);
  });
});
