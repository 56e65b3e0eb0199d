import assert from 'node:assert/strict';
import { createHash, generateKeyPairSync, sign } from 'node:crypto';
import { defaultCryptography } from '../../../src/crypto/backend.js';
import { assertFails, hex, setUp, text } from '../set-up.js';

describe('cryptographic host functions', () => {
  it('hashes as Node does', () => {
    const { logic, put, register } = setUp();
    for (const name of ['sha256', 'ripemd160', 'sha3_256', 'sha3_384', 'sha3_512']) {
      logic[name](...put('abc'), 0);
      assert.equal(hex(register(0)), createHash(name.replace('_', '-')).update('abc').digest('hex'));
    }
  });

  it('prices ripemd160 by padded blocks', () => {
    const { logic, charges } = setUp();
    const blocks = [0, 55, 56].map((length) => charges(() => logic.ripemd160(length, 0, 0)).ripemd160_block);
    assert.deepEqual(blocks, [1, 1, 2]);
  });

  it("uses the embedder's cryptography", () => {
    const cryptography = { ...defaultCryptography, sha256: (data) => Uint8Array.from(data).reverse() };
    const { logic, put, register } = setUp({ cryptography });
    logic.sha256(...put('abc'), 0);
    assert.equal(text(register(0)), 'cba');
  });

  it('verifies ed25519, and gives up on a huge scalar before it reads the message', () => {
    const { publicKey, privateKey } = generateKeyPairSync('ed25519');
    const { logic, put, charges } = setUp();
    const key = put(publicKey.export({ type: 'spki', format: 'der' }).subarray(-32));
    const signature = put(sign(null, Buffer.from('yes'), privateKey));
    assert.equal(logic.ed25519_verify(...signature, ...put('yes'), ...key), 1n);
    assert.equal(logic.ed25519_verify(...signature, ...put('no'), ...key), 0n);
    const fees = charges(() => logic.ed25519_verify(...put(Buffer.alloc(64, 0x20)), ...put('yes'), ...key));
    assert.deepEqual(fees, { ed25519_verify_base: 1, read_memory_base: 1, read_memory_byte: 64 });
    assertFails(() => logic.ed25519_verify(...signature, 0, 0, 31, 0), 'Ed25519VerifyInvalidInput');
  });

  it("checks ecrecover's arguments in nearcore's order", () => {
    const { logic } = setUp();
    assert.throws(() => logic.ecrecover(31, 0, 65, 0, 4, 2, 0), /length of the signature: 65/);
    assert.throws(() => logic.ecrecover(31, 0, 64, 0, 4, 2, 0), /V recovery byte .* provided 4/);
    assert.throws(() => logic.ecrecover(31, 0, 64, 0, 3, 2, 0), /length of the hash: 31/);
    assert.throws(() => logic.ecrecover(32, 0, 64, 0, 3, 2, 0), /Malleability flag .* instead 2/);
    assert.equal(logic.ecrecover(32, 0, 64, 0, 3, 1, 0), 0n);
  });

  it('prices alt_bn128 by whole elements', () => {
    const { logic, put, charges } = setUp();
    assert.equal(charges(() => logic.alt_bn128_g1_sum(130, 1000, 0)).alt_bn128_g1_sum_element, 2);
    assert.throws(() => logic.alt_bn128_pairing_check(100, 1000), /size 100 cannot be .* chunks of size 192/);
    const badSign = put(Buffer.alloc(65, 2));
    assertFails(
      () => logic.alt_bn128_g1_sum(...badSign, 0),
      'AltBn128InvalidInput',
      'AltBn128 invalid input: invalid bool: [2]',
    );
  });
});
