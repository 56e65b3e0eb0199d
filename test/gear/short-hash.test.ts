import assert from 'node:assert/strict';
import { blake2b } from '@noble/hashes/blake2.js';
import { LONGEST_SHORT_INPUT, shortHash } from '../../src/gear/short-hash.js';

describe('shortHash', () => {
  it('is BLAKE2b-256 at every length, after a longer input', () => {
    for (let length = LONGEST_SHORT_INPUT; length >= 0; length--) {
      const input = Uint8Array.from({ length }, (_, at) => 255 - at * length);
      assert.deepEqual(shortHash(input), blake2b(input, { dkLen: 32 }));
    }
  });
});
