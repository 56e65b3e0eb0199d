import assert from 'node:assert/strict';
import fc from 'fast-check';
import { LineDecoder, decodeText } from '../../src/node/text.js';
import { savings } from './savings.js';

// U+0A0A and U+010A hold the byte of a line feed in UTF-16.
const TEXT = '{"a":"é 🦀 \u0a0a \u010a"}\n\n{"b":2}\n';

describe('text decoding', () => {
  for (const [name, save] of Object.entries(savings)) {
    it(`reads ${name}, whole or in any pieces`, () => {
      const bytes = save(TEXT);
      assert.equal(decodeText(bytes), TEXT);

      const expected = TEXT.split('\n').map((text, index) => ({ number: index + 1, text }));
      const property = fc.property(fc.infiniteStream(fc.integer({ min: 1, max: 7 })), (sizes) => {
        const decoder = new LineDecoder(100);
        const lines = [];
        for (let start = 0; start < bytes.length;) {
          lines.push(...decoder.write(bytes.subarray(start, (start += sizes.next().value))));
        }
        assert.deepEqual([...lines, ...decoder.end()], expected);
      });
      fc.assert(property, { seed: 1, numRuns: 30 });
    });
  }

  it('reads text too short to show its encoding', () => {
    for (const text of ['', '1', '{}']) assert.equal(decodeText(Buffer.from(text)), text);
  });

  it('drops the mark where two files were joined', () => {
    assert.equal(decodeText(Buffer.from('\uFEFFa\n\uFEFFb')), 'a\nb');
  });

  it('names the line that is in a legacy code page', () => {
    assert.throws(() => decodeText(Buffer.from('{\n\n"café"\n}', 'latin1')), /line 3 is not UTF-8 text/);
  });

  it('refuses a file cut off inside a character', () => {
    assert.throws(() => decodeText(Buffer.from('abc é').subarray(0, -1)), /line 1 is not UTF-8 text/);
  });

  it('refuses UTF-32 and a compiled module by name', () => {
    assert.throws(() => decodeText(Buffer.from('0061736d01000000', 'hex')), /is a WebAssembly binary/);
    assert.throws(() => decodeText(Buffer.from('fffe00007b000000', 'hex')), /UTF-32/);
    assert.throws(() => decodeText(Buffer.from('0000feff0000007b', 'hex')), /UTF-32/);
  });

  it('refuses a long line before its end arrives', () => {
    const decoder = new LineDecoder(2 ** 20);
    assert.deepEqual([...decoder.write(Buffer.alloc(2 ** 20, 'a'))], []);
    assert.throws(() => [...decoder.write(Buffer.from('a'))], /line 1 is longer than the limit of 1 MiB/);
  });
});
