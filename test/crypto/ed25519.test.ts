import assert from 'node:assert/strict';
import { ed25519, ED25519_TORSION_SUBGROUP } from '@noble/curves/ed25519.js';
import fc from 'fast-check';
import { ed25519Verify } from '../../src/crypto/noble/ed25519.js';

const bytes = (length) => fc.uint8Array({ minLength: length, maxLength: length });

describe('ed25519Verify', () => {
  it('accepts an honest signature, and none with one bit changed in it, its key or its message', () => {
    const property = fc.property(bytes(32), bytes(32), fc.nat(128 * 8 - 1), (secret, message, bit) => {
      const all = Uint8Array.of(...ed25519.sign(message, secret), ...message, ...ed25519.getPublicKey(secret));
      const verify = () => ed25519Verify(all.subarray(0, 64), all.subarray(64, 96), all.subarray(96));
      assert.equal(verify(), true);
      all[bit >> 3] ^= 1 << (bit & 7);
      assert.equal(verify(), false);
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  it('accepts one small-order nonce where a cofactored check accepts all eight', () => {
    const identity = ed25519.Point.ZERO.toBytes();
    const message = new Uint8Array();
    const signatures = ED25519_TORSION_SUBGROUP.map((nonce) => Buffer.from(nonce + '00'.repeat(32), 'hex'));
    assert.equal(signatures.filter((signature) => ed25519.verify(signature, message, identity)).length, 8);
    assert.equal(signatures.filter((signature) => ed25519Verify(signature, message, identity)).length, 1);
  });
});
