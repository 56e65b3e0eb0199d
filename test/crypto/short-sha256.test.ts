import assert from 'node:assert/strict';
import { sha256 } from '@noble/hashes/sha2.js';
import { shortSha256 } from '../../src/crypto/short-sha256.js';

describe('shortSha256', () => {
  it('takes over short inputs once it is worth building, and equals Noble at every length', () => {
    const passedOn = [];
    const hash = shortSha256((data) => (passedOn.push(data.length), sha256(data)));
    for (let count = 0; count < 2000; count++) hash(new Uint8Array(1));
    assert.ok(passedOn.splice(0).length > 1000);

    // Downwards, so that each input follows a longer one's bytes.
    for (let length = 249; length >= 0; length--) {
      const data = Uint8Array.from({ length }, (_, at) => 251 * at + length);
      assert.deepEqual(hash(data), sha256(data), `${length} bytes`);
    }
    assert.deepEqual(passedOn, [249, 248]);
  });
});
