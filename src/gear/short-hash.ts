// BLAKE2b-256 (RFC 7693) of one block, which is all that most ids take. JavaScript has no 64-bit words to do it with.
import type { CodeWriter } from '../wasm/code-writer.js';
import { ValueType } from '../wasm/module.js';
import { Op } from '../wasm/opcodes.js';
import { compileOver } from '../wasm/small-module.js';

export const LONGEST_SHORT_INPUT = 128;

/** The block is at address 0. Then come the hash, and for each round the addresses of the words in its order. */
const HASH = LONGEST_SHORT_INPUT;
const ORDERS = HASH + 32;

const [I64_XOR, I64_ROTR] = [0x85, 0x8a];

const ROUNDS = 12;
/** A hex digit for each word. */
const PERMUTATIONS = [
  '0123456789abcdef',
  'ea489fd61c02b753',
  'b8c052fdae367194',
  '7931dcbe265a40f8',
  '905724afe1bc683d',
  '2c6a0b834d75fe19',
  'c51fed4a0763928b',
  'db7ec13950f4862a',
  '6fe9b308c2d714a5',
  'a2847615fb9e3cd0',
];
const IV = [
  0x6a09e667f3bcc908n,
  0xbb67ae8584caa73bn,
  0x3c6ef372fe94f82bn,
  0xa54ff53a5f1d36f1n,
  0x510e527fade682d1n,
  0x9b05688c2b3e6c1fn,
  0x1f83d9abfb41bd6bn,
  0x5be0cd19137e2179n,
];
/** No key, no tree, and a hash of 32 bytes. */
const FIRST_STATE = IV.with(0, IV[0]! ^ 0x01010020n);

/** The locals: the input's length, where this round's order starts, and sixteen working words. */
const [LENGTH, ORDER, WORDS] = [0, 1, 2];

let built: ((input: Uint8Array) => Uint8Array) | undefined;

/** The result is good until the next call. */
export function shortHash(input: Uint8Array): Uint8Array {
  return (built ??= build())(input);
}

function build(): (input: Uint8Array) => Uint8Array {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 1 });
  const bytes = new Uint8Array(memory.buffer);
  const hash = bytes.subarray(HASH, ORDERS);
  for (let round = 0; round < ROUNDS; round++) {
    const order = Array.from(PERMUTATIONS[round % PERMUTATIONS.length]!, (digit) => 8 * parseInt(digit, 16));
    bytes.set(order, ORDERS + 16 * round);
  }
  const locals = [
    { count: 1, type: ValueType.I32 },
    { count: 16, type: ValueType.I64 },
  ];
  const compress = compileOver<(length: number) => void>(memory, {
    params: [ValueType.I32],
    results: [],
    locals,
    write: writeCompression,
  });
  return (input) => {
    bytes.set(input);
    compress(input.length);
    return hash;
  };
}

/** Leaves the block zeroed, which pads the next input. */
function writeCompression(out: CodeWriter): void {
  const push = (value: bigint): CodeWriter => out.constant({ kind: 'i64', value: BigInt.asIntN(64, value) });
  // The inverted word marks the last block.
  [...FIRST_STATE, ...IV.with(6, ~IV[6]!)].forEach((value, word) => push(value).set(WORDS + word));
  out.get(LENGTH).op(Op.I64ExtendI32U);
  xorWith(out, WORDS + 12).set(WORDS + 12);

  out.open(Op.Loop);
  for (let step = 0; step < 8; step++) writeMix(out, step);
  out.get(ORDER).i32(16).op(Op.I32Add).tee(ORDER);
  out
    .i32(16 * ROUNDS)
    .op(Op.I32LtU)
    .indexed(Op.BrIf, 0)
    .end();

  for (let word = 0; word < 4; word++) {
    out.i32(HASH + 8 * word);
    xorWith(push(FIRST_STATE[word]!), WORDS + word);
    xorWith(out, WORDS + 8 + word).access(Op.I64Store, 0);
  }
  for (let at = 0; at < LONGEST_SHORT_INPUT; at += 8) out.i32(at).i64(0).access(Op.I64Store, 0);
}

/** The words form a square. The first four steps mix its columns, and the others its diagonals. */
function writeMix(out: CodeWriter, step: number): void {
  const inRow = (row: number): number => WORDS + 4 * row + ((step + (step < 4 ? 0 : row)) & 3);
  const [a, b, c, d] = [inRow(0), inRow(1), inRow(2), inRow(3)];
  const half = (place: number, firstTurn: number, secondTurn: number): void => {
    out.get(ORDER).access(Op.I32Load8U, ORDERS + place);
    out.access(Op.I64Load, 0).get(a).op(Op.I64Add).get(b).op(Op.I64Add).tee(a);
    xorWith(out, d).i64(firstTurn).op(I64_ROTR).tee(d).get(c).op(Op.I64Add).tee(c);
    xorWith(out, b).i64(secondTurn).op(I64_ROTR).set(b);
  };
  half(2 * step, 32, 24);
  half(2 * step + 1, 16, 63);
}

function xorWith(out: CodeWriter, local: number): CodeWriter {
  return out.get(local).op(I64_XOR);
}
