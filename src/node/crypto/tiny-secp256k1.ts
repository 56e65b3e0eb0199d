import { recover } from 'tiny-secp256k1';
import type { Signatures } from '../../crypto/cryptography.js';
import { isSecp256k1Signature } from '../../crypto/ecdsa.js';

type Ecrecover = Signatures['ecrecover'];

/**
 * tiny-secp256k1 insists that r is the x of a point, even when `v` says that x is r plus the order. Such a signature,
 * which chance never produces, is left to `otherwise`.
 */
export function tinyEcrecover(otherwise: Ecrecover): Ecrecover {
  return (hash, signature, v, rejectUpperS) => {
    if (v !== 0 && v !== 1) return otherwise(hash, signature, v, rejectUpperS);
    if (!isSecp256k1Signature(signature, rejectUpperS)) return undefined;
    try {
      return recover(hash, signature, v, false)?.slice(1);
    } catch (error) {
      if (error instanceof TypeError && error.message === 'Expected Signature') return undefined; // no point has this x
      throw error;
    }
  };
}
