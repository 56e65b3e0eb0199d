import assert from 'node:assert/strict';
import { blake2b } from '@noble/hashes/blake2.js';
import fc from 'fast-check';
import * as ids from '../../src/gear/ids.js';

const hex = (bytes) => `0x${Buffer.from(bytes).toString('hex')}`;
const hash = (...parts) => hex(blake2b(Buffer.concat(parts.map((part) => Buffer.from(part))), { dkLen: 32 }));
const littleEndian = (value, length) => Buffer.from(value.toString(16).padStart(2 * length, '0'), 'hex').toReversed();
const bytes32 = fc.uint8Array({ minLength: 32, maxLength: 32 });

describe("Gear's ids", () => {
  it('turn into bytes and back', () => {
    const roundTrip = fc.property(bytes32, (bytes) => {
      assert.equal(ids.idFromBytes(Uint8Array.of(7, ...bytes), 1), hex(bytes));
      assert.deepEqual(ids.idToBytes(hex(bytes)), bytes);
    });
    fc.assert(roundTrip, { seed: 1 });
  });

  it('are hashes of a prefix and their fields, whatever was hashed before', () => {
    const inputs = [bytes32, bytes32, fc.uint8Array({ maxLength: 300, size: 'max' }), fc.nat(), fc.maxSafeNat()];
    const derived = fc.property(...inputs, (a, b, salt, u32, nonce) => {
      assert.equal(ids.codeIdOf(salt), hash(salt));
      assert.equal(ids.programIdFromUser(hex(a), salt), hash('program_from_user', a, salt));
      assert.equal(ids.programIdFromProgram(hex(a), hex(b), salt), hash('program_from_wasm', a, b, salt));
      assert.equal(
        ids.messageIdFromUser(u32, hex(a), nonce),
        hash('external', littleEndian(u32, 4), a, littleEndian(nonce, 16)),
      );
      assert.equal(ids.outgoingIdOf(hex(a), u32), hash('outgoing', a, littleEndian(u32, 4)));
      assert.equal(ids.replyIdOf(hex(a)), hash('reply', a));
      assert.equal(ids.signalIdOf(hex(a)), hash('signal', a));
      assert.equal(ids.reservationIdOf(hex(a), nonce), hash('reservation', a, littleEndian(nonce, 8)));
    });
    fc.assert(derived, { seed: 1 });
  });
});
