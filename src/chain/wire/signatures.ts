import { defaultCryptography } from '../../crypto/backend.js';
import { sameBytes } from '../../support/same-bytes.js';
import { keyBytes, KeyTag, type KeyText } from '../keys.js';

/** `tagged` is a signature in Borsh. */
export function isSignedBy(publicKey: KeyText, hash: Uint8Array, tagged: Uint8Array): boolean {
  const [key, signature] = [keyBytes(publicKey).subarray(1), tagged.subarray(1)];
  if (keyBytes(publicKey)[0] !== tagged[0]) return false;
  if (tagged[0] === KeyTag.Ed25519) return defaultCryptography.ed25519Verify(signature, hash, key);
  if (tagged[0] === KeyTag.MlDsa) return defaultCryptography.mlDsaVerify(signature, hash, key);

  // nearcore checks the range of the recovery id, and then verifies without it.
  const recovers = (v: number): boolean => {
    const signer = defaultCryptography.ecrecover(hash, signature.subarray(0, 64), v, true);
    return signer !== undefined && sameBytes(signer, key);
  };
  return signature[64]! < 4 && [0, 1, 2, 3].some((offset) => recovers(signature[64]! ^ offset));
}
