import { ripemd160 } from '@noble/hashes/legacy.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { keccak_256, keccak_512, sha3_256, sha3_384, sha3_512 } from '@noble/hashes/sha3.js';
import type { Cryptography, InvalidInput } from './cryptography.js';
import { onDemand } from './on-demand.js';

export type { Cryptography, InvalidInput };
export { loadCryptographyFor, prepareCryptography } from './on-demand.js';

/** Plain JavaScript, on the Noble libraries. Every other back end is held to its answers. */
export const nobleCryptography: Cryptography = Object.freeze({
  sha256,
  keccak256: keccak_256,
  keccak512: keccak_512,
  sha3_256,
  sha3_384,
  sha3_512,
  ripemd160,
  ...onDemand('secp256k1', ['ecrecover']),
  ...onDemand('ed25519', ['ed25519Verify']),
  ...onDemand('p256', ['p256Verify']),
  ...onDemand('ml-dsa', ['mlDsaVerify']),
  ...onDemand('alt-bn128', ['altBn128G1Multiexp', 'altBn128G1Sum', 'altBn128PairingCheck']),
  ...onDemand('bls12381', [
    'bls12381P1Sum',
    'bls12381P2Sum',
    'bls12381G1Multiexp',
    'bls12381G2Multiexp',
    'bls12381MapFpToG1',
    'bls12381MapFp2ToG2',
    'bls12381P1Decompress',
    'bls12381P2Decompress',
    'bls12381PairingCheck',
  ]),
});

/** For calls that name none. A platform's entry point may put a faster equal here as it loads. */
export let defaultCryptography = nobleCryptography;

export function setDefaultCryptography(cryptography: Cryptography): void {
  defaultCryptography = cryptography;
}
