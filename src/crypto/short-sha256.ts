// SHA-256 (FIPS 180-4) for the short inputs that contracts hash most: keys, and other hashes. For those, every library
// spends as long getting in and out as hashing, and JavaScript has no rotate instruction.
import type { CodeWriter } from '../wasm/code-writer.js';
import { ValueType } from '../wasm/module.js';
import { Op } from '../wasm/opcodes.js';
import { compileOver } from '../wasm/small-module.js';
import type { Hash } from './cryptography.js';

const BLOCK = 64;
const LONGEST = 4 * BLOCK - 9;
/** The padded message starts at address 0, and the state follows it. */
const STATE = 4 * BLOCK;

/** Building the function takes as long as some thousands of hashes, so a short-lived process never does. */
const HASHES_BEFORE_BUILDING = 2000;

/** Leaves longer inputs to `otherwise`. */
export function shortSha256(otherwise: Hash): Hash {
  let hashes = 0;
  let built: Hash | undefined;
  return (data) => {
    if (data.length > LONGEST || (built === undefined && ++hashes < HASHES_BEFORE_BUILDING)) return otherwise(data);
    return (built ??= buildSha256())(data);
  };
}

function buildSha256(): Hash {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 1 });
  const bytes = new Uint8Array(memory.buffer);
  const words = new Int32Array(memory.buffer);
  const state = bytes.subarray(STATE, STATE + 32);
  const locals = [{ count: 25, type: ValueType.I32 }];
  const hashBlocks = compileOver<(end: number) => void>(memory, {
    params: [ValueType.I32],
    results: [],
    locals,
    write: writeHashBlocks,
  });

  return (data) => {
    const { length } = data;
    const end = (length + 8 + BLOCK) & -BLOCK;
    for (let word = length >> 2; word < end >> 2; word++) words[word] = 0;
    bytes.set(data);
    bytes[length] = 0x80;
    bytes[end - 2] = length >> 5;
    bytes[end - 1] = length << 3;
    hashBlocks(end);
    const hash = new Uint8Array(32);
    hash.set(state);
    return hash;
  };
}

/** The first 32 bits after the point, for a root of each of the first primes. */
function fractionsOfRoots(count: number, root: (prime: number) => number): Int32Array {
  const primes: number[] = [];
  for (let number = 2; primes.length < count; number++)
    if (primes.every((prime) => number % prime !== 0)) primes.push(number);
  return Int32Array.from(primes, (prime) => (root(prime) % 1) * 2 ** 32);
}

/** After the parameter come eight working variables, the last sixteen words of the message schedule, and this. */
const NEXT_BLOCK = 25;

function writeHashBlocks(out: CodeWriter): void {
  const variables = [1, 2, 3, 4, 5, 6, 7, 8];
  const saved = (local: number): number => STATE + 4 * (local - 1);
  fractionsOfRoots(8, Math.sqrt).forEach((value, word) => out.i32(value).set(1 + word));
  out.open(Op.Loop);
  for (const local of variables) out.i32(0).get(local).access(Op.I32Store, saved(local));
  fractionsOfRoots(64, Math.cbrt).forEach((constant, round) => writeRound(out, round, constant));
  for (const local of variables) out.i32(0).access(Op.I32Load, saved(local)).get(local).op(Op.I32Add).set(local);
  out.get(NEXT_BLOCK).i32(BLOCK).op(Op.I32Add).tee(NEXT_BLOCK).get(0).op(Op.I32LtU).indexed(Op.BrIf, 0).end();
  for (const local of variables) pushByteSwapped(out.i32(0), local).access(Op.I32Store, saved(local));
}

/** Instead of moving the eight working variables, each round renames their locals. */
function writeRound(out: CodeWriter, round: number, constant: number): void {
  const variable = (name: number): number => 1 + ((name - round) & 7);
  const [a, b, c, d] = [variable(0), variable(1), variable(2), variable(3)];
  const [e, f, g, h] = [variable(4), variable(5), variable(6), variable(7)];
  const word = (back: number): number => 9 + ((round - back) & 15);
  const mix = (local: number, first: number, second: number, last: number, lastOp: Op): CodeWriter => {
    out.get(local).i32(first).op(Op.I32RotR).get(local).i32(second).op(Op.I32RotR).op(Op.I32Xor);
    return out.get(local).i32(last).op(lastOp).op(Op.I32Xor);
  };

  if (round < 16) {
    pushByteSwapped(
      out
        .get(NEXT_BLOCK)
        .access(Op.I32Load, 4 * round)
        .set(word(0)),
      word(0),
    );
  } else {
    mix(word(15), 7, 18, 3, Op.I32ShrU).get(word(16)).op(Op.I32Add).get(word(7)).op(Op.I32Add);
    mix(word(2), 17, 19, 10, Op.I32ShrU).op(Op.I32Add);
  }
  out.tee(word(0)).i32(constant).op(Op.I32Add).get(h).op(Op.I32Add);
  // Choice: f where e has ones, and g elsewhere.
  out.get(f).get(g).op(Op.I32Xor).get(e).op(Op.I32And).get(g).op(Op.I32Xor).op(Op.I32Add);
  mix(e, 6, 11, 25, Op.I32RotR).op(Op.I32Add).tee(h).get(d).op(Op.I32Add).set(d);
  // Majority: b where it agrees with a, and c elsewhere.
  out.get(h).get(a).get(b).op(Op.I32Xor).get(b).get(c).op(Op.I32Xor).op(Op.I32And).get(b).op(Op.I32Xor).op(Op.I32Add);
  mix(a, 2, 13, 22, Op.I32RotR).op(Op.I32Add).set(h);
}

function pushByteSwapped(out: CodeWriter, local: number): CodeWriter {
  out.get(local).i32(8).op(Op.I32RotR).i32(0xff00ff00).op(Op.I32And);
  return out.get(local).i32(24).op(Op.I32RotR).i32(0x00ff00ff).op(Op.I32And).op(Op.I32Or);
}
