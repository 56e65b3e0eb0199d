import { Random } from 'fast-check';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';

/** The random numbers of one run. They depend on nothing else, so any process can take any run. */
export function randomFor(seed: number, run: number): Random {
  const high = Math.floor(run / 2 ** 32);
  const word = (lane: number): number => scramble(scramble(scramble(seed + Math.imul(lane, 0x9e3779b9)) ^ run) + high);
  return new Random(xoroshiro128plusFromState([word(1), word(2), word(3), word(4) | 1]));
}

/** MurmurHash3's finaliser: neighbouring numbers give unrelated words. */
function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}
