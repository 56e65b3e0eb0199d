import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { CodeWriter } from '../../src/wasm/code-writer.js';
import { WASM_2 } from '../../src/wasm/features.js';
import { readModule } from '../../src/wasm/read-module.js';
import { writeModule } from '../../src/wasm/write-module.js';
import { binary, withBody } from './binary.js';

function rewrite(bytes) {
  const module = readModule(bytes, WASM_2);
  const out = new CodeWriter();
  for (const { locals, first, last } of module.bodies) {
    out.sized(() => {
      out.locals(locals);
      for (let at = first; at <= last; at++) out.copy(module, at);
    });
  }
  return writeModule(module, [out.written()]);
}

describe('writeModule', () => {
  it('gives back every kind of declaration byte for byte', () => {
    const elements = ['00 41000b 0100', '01 00 0100', '02 00 41000b 00 0100', '03 00 0100'];
    const expressions = ['04 41000b 01d2000b', '05 70 01d0700b', '06 00 41000b 70 01d2000b', '07 70 01d2000b'];
    const bytes = binary(
      [1, '02 600000 60027f7e017c'],
      [2, '02 0161 0162 0001 0161 0163 037f00'],
      [3, '01 00'],
      [4, '01 70010102'],
      [5, '01 0001'],
      [6, '03 7e01427f0b 7d00430100c0ff0b 7f0023000b'],
      [7, '02 0166 0001 016d 0200'],
      [8, '01'],
      [9, `08 ${elements.join('')} ${expressions.join('')}`],
      [12, '02'],
      [10, '01 07 01027f fc0901 0b'],
      [11, '02 0041080b026869 0100'],
      [0, '0178 ff'],
    );
    assert.ok(WebAssembly.validate(bytes));
    assert.deepEqual(rewrite(bytes), bytes);
  });

  it('shortens the spellings that V8 refuses', () => {
    assert.deepEqual(rewrite(binary([1, '01 4f00 6001637000'])), binary([1, '01 60017000']));
    assert.deepEqual(rewrite(withBody('00 4100 4100 4100 fc0b8000')), withBody('00 4100 4100 4100 fc0b00'));
  });

  it('keeps a real contract valid, with the same instructions', () => {
    const original = readFileSync(new URL('../contracts/near/wasm/token.wasm', import.meta.url));
    const written = rewrite(original);
    const [before, after] = [original, written].map((bytes) => {
      const { code, exports } = readModule(bytes, WASM_2);
      return [exports, code.opcodes.slice(0, code.count), code.first.slice(0, code.count)];
    });
    assert.ok(WebAssembly.validate(written));
    assert.deepEqual(after, before);
  });
});
