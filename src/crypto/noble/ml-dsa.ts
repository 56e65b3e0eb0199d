import { ml_dsa65 } from '@noble/post-quantum/ml-dsa.js';

export function mlDsaVerify(signature: Uint8Array, message: Uint8Array, publicKey: Uint8Array): boolean {
  return ml_dsa65.verify(signature, message, publicKey);
}
