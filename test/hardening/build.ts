// Modules too large or too odd to write as text. Every piece is hex.
import { ByteWriter } from '../../src/wasm/byte-writer.js';
import { binary } from '../wasm/binary.js';

export const u32 = (value) => Buffer.from(new ByteWriter().u32(value).written()).toString('hex');
export const sized = (hex) => u32(hex.replaceAll(' ', '').length / 2) + hex;
export const list = (items) => u32(items.length) + items.join('');
export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
export const name = (text) => sized(Buffer.from(text).toString('hex'));

export const i32Locals = (count) => `01 ${u32(count)} 7f`;
export const ifs = (count) => '4100 0440 0b'.repeat(count);
export const readLocals = (count) => times(count, (index) => `20 ${u32(index)} 1a`).join('');

/** Function 0 is the import `panic`, for NEAR, and then function 1 is the first of `bodies`. Each lacks its `end`. */
export const nearModule = (bodies, more = {}) =>
  build(bodies, { imports: [`${name('env')} ${name('panic')} 0000`], memory: true, entry: 1, ...more });

export const gearModule = (bodies, more = {}) =>
  build(bodies, { imports: [`${name('env')} ${name('memory')} 020001`], ...more });

/** Exports its first function as `init`. That has type 0, which is () -> (), and the others have the last type. */
export function build(bodies, { imports = [], types = [], tables = [], elements = [], data = [], ...more } = {}) {
  const { memory = false, entry = 0, padding = 0 } = more;
  return binary(
    [1, list(['600000', ...types])],
    [2, list(imports)],
    [3, list(bodies.map((_, position) => u32(position === 0 ? 0 : types.length)))],
    [4, list(tables)],
    [5, list(memory ? ['0001'] : [])],
    [7, list([`${name('init')} 00 ${u32(entry)}`])],
    [9, list(elements)],
    [10, list(bodies.map((body) => sized(`${body} 0b`)))],
    [11, list(data)],
    [0, '00'.repeat(1 + padding)],
  );
}
