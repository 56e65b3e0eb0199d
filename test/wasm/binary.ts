import { ByteWriter } from '../../src/wasm/byte-writer.js';
import { HEADER } from '../../src/wasm/read-module.js';

const bytesOf = (hex) => Buffer.from(hex.replaceAll(' ', ''), 'hex');

/** A module from the content of each section, in hex. Text cannot spell what a reader must refuse. */
export function binary(...sections) {
  const out = new ByteWriter().bytes(HEADER);
  for (const [id, hex] of sections) out.byte(id).sizedBytes(bytesOf(hex));
  return out.written();
}

/** A module with a memory and one function, `main`. The body starts with its locals, and lacks the closing `end`. */
export function withBody(hex) {
  const code = new ByteWriter().u32(1).sizedBytes(bytesOf(`${hex} 0b`));
  const declarations = [
    [1, '01 600000'],
    [3, '01 00'],
    [5, '01 0001'],
    [7, '01 046d61696e 0000'],
  ];
  return binary(...declarations, [10, Buffer.from(code.written()).toString('hex')]);
}
