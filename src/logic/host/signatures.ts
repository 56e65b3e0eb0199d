import { Cost } from '../../costs/gas-counter.js';
import { HostError } from '../../costs/host-error.js';
import { isP256Signature } from '../../crypto/ecdsa.js';
import { hostFunction } from '../host-function.js';

export const signatureFunctions = [
  /**
   * Returns 1 and gives the 64-byte secp256k1 key that signed a 32-byte hash, or returns 0 if there is none. The
   * signature is 64 bytes, `v` is 0 to 3, and `rejectUpperS` is 0 or 1.
   * @fee ecrecover_base
   * @errors ECRecoverError
   */
  hostFunction({
    name: 'ecrecover',
    params: ['hash: bytes', 'signature: bytes', 'v: u64', 'rejectUpperS: u64', 'publicKey: register'],
    returns: 'u64',
    run(call, hashLen, hashPtr, signatureLen, signaturePtr, v, rejectUpperS, register) {
      call.gas.pay(Cost.ecrecover_base);
      const signature = call.read(signatureLen, signaturePtr);
      checkRecoveryLength('signature', signature, 64);
      if (v > 3) throw new HostError('ECRecoverError', `V recovery byte 0 through 3 are valid but was provided ${v}`);
      const hash = call.read(hashLen, hashPtr);
      checkRecoveryLength('hash', hash, 32);
      if (rejectUpperS > 1) {
        throw new HostError('ECRecoverError', `Malleability flag needs to be 0 or 1, but is instead ${rejectUpperS}`);
      }
      const publicKey = call.cryptography.ecrecover(hash, signature, Number(v), rejectUpperS === 1);
      if (publicKey === undefined) return 0;
      call.registers.write(register, publicKey);
      return 1;
    },
  }),

  /**
   * Returns 1 if a 64-byte Ed25519 signature holds under a 32-byte key, and otherwise 0.
   * @fee ed25519_verify[message]
   * @errors Ed25519VerifyInvalidInput
   */
  hostFunction({
    name: 'ed25519_verify',
    params: ['signature: bytes', 'message: bytes', 'publicKey: bytes'],
    returns: 'u64',
    run(call, signatureLen, signaturePtr, messageLen, messagePtr, keyLen, keyPtr) {
      call.gas.pay(Cost.ed25519_verify_base);
      const signature = call.read(signatureLen, signaturePtr);
      if (signature.length !== 64) throw new HostError('Ed25519VerifyInvalidInput', 'invalid signature length');
      // A scalar this large is refused before the message is paid for.
      if ((signature[63]! & 0b1110_0000) !== 0) return 0;
      const message = call.read(messageLen, messagePtr);
      call.gas.payPer(Cost.ed25519_verify_byte, message.length);
      const publicKey = call.read(keyLen, keyPtr);
      if (publicKey.length !== 32) throw new HostError('Ed25519VerifyInvalidInput', 'invalid public key length');
      return call.cryptography.ed25519Verify(signature, message, publicKey) ? 1 : 0;
    },
  }),

  /**
   * Returns 1 if a 64-byte P-256 signature of a hash holds under a 33-byte key, and otherwise 0.
   * @fee p256_verify[hash]
   * @errors P256VerifyInvalidInput
   */
  hostFunction({
    name: 'p256_verify',
    params: ['signature: bytes', 'hash: bytes', 'publicKey: bytes'],
    returns: 'u64',
    enabledBy: 'p256_verify_host_fn',
    run(call, signatureLen, signaturePtr, hashLen, hashPtr, keyLen, keyPtr) {
      call.gas.pay(Cost.p256_verify_base);
      const signature = call.read(signatureLen, signaturePtr);
      if (signature.length !== 64) throw new HostError('P256VerifyInvalidInput', 'invalid signature length');
      // An r or s out of range is refused before the hash is paid for.
      if (!isP256Signature(signature)) return 0;
      const hash = call.read(hashLen, hashPtr);
      call.gas.payPer(Cost.p256_verify_byte, hash.length);
      const publicKey = call.read(keyLen, keyPtr);
      if (publicKey.length !== 33) throw new HostError('P256VerifyInvalidInput', 'invalid public key length');
      return call.cryptography.p256Verify(signature, hash, publicKey) ? 1 : 0;
    },
  }),

  /**
   * Returns 1 if a 3,309-byte ML-DSA-65 signature holds under a 1,952-byte key, and otherwise 0.
   * @fee ml_dsa_verify[message]
   * @errors MlDsaVerifyInvalidInput
   */
  hostFunction({
    name: 'ml_dsa_verify',
    params: ['signature: bytes', 'message: bytes', 'publicKey: bytes'],
    returns: 'u64',
    enabledBy: 'ml_dsa_verify_host_fn',
    run(call, signatureLen, signaturePtr, messageLen, messagePtr, keyLen, keyPtr) {
      call.gas.pay(Cost.ml_dsa_verify_base);
      const signature = call.read(signatureLen, signaturePtr);
      checkMlDsaLength('signature', signature, 3309);
      const message = call.read(messageLen, messagePtr);
      call.gas.payPer(Cost.ml_dsa_verify_byte, message.length);
      const publicKey = call.read(keyLen, keyPtr);
      checkMlDsaLength('key', publicKey, 1952);
      return call.cryptography.mlDsaVerify(signature, message, publicKey) ? 1 : 0;
    },
  }),
];

function checkMlDsaLength(name: string, { length }: Uint8Array, expected: number): void {
  if (length === expected) return;
  const reason = `invalid ${name} length: expected the input of ${expected} bytes, but ${length} was given`;
  throw new HostError('MlDsaVerifyInvalidInput', reason);
}

function checkRecoveryLength(name: string, { length }: Uint8Array, expected: number): void {
  if (length === expected) return;
  throw new HostError('ECRecoverError', `The length of the ${name}: ${length}, exceeds the limit of ${expected} bytes`);
}
