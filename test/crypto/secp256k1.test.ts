import assert from 'node:assert/strict';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import fc from 'fast-check';
import { ecrecover } from '../../src/crypto/noble/secp256k1.js';

const { Fn } = secp256k1.Point;
const secrets = fc.bigInt(1n, Fn.ORDER - 1n).map((secret) => Fn.toBytes(secret));
const hashes = fc.uint8Array({ minLength: 32, maxLength: 32 });

describe('ecrecover', () => {
  it("finds the signer, and from the signature's upper twin only when that is allowed", () => {
    const property = fc.property(secrets, hashes, (secret, hash) => {
      const key = secp256k1.getPublicKey(secret, false).slice(1);
      const signed = secp256k1.sign(hash, secret, { prehash: false, format: 'recovered' });
      const [v, signature] = [signed[0], signed.subarray(1)];
      assert.deepEqual(ecrecover(hash, signature, v, true), key);

      const upperS = Fn.toBytes(Fn.neg(Fn.fromBytes(signature.subarray(32))));
      const twin = Uint8Array.of(...signature.subarray(0, 32), ...upperS);
      assert.deepEqual(ecrecover(hash, twin, v ^ 1, false), key);
      assert.equal(ecrecover(hash, twin, v ^ 1, true), undefined);
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });
});
