import { ripemd160 } from '@noble/hashes/legacy.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { keccak_256, keccak_512, sha3_256, sha3_384, sha3_512 } from '@noble/hashes/sha3.js';
import type { Cryptography, InvalidInput } from './cryptography.js';
import altBn128 from './noble/alt-bn128.js';
import bls12381 from './noble/bls12381.js';
import { ed25519Verify } from './noble/ed25519.js';
import { mlDsaVerify } from './noble/ml-dsa.js';
import { p256Verify } from './noble/p256.js';
import { ecrecover } from './noble/secp256k1.js';

export type { Cryptography, InvalidInput };

/** Plain JavaScript, on the Noble libraries. */
export const defaultCryptography: Cryptography = Object.freeze({
  sha256,
  keccak256: keccak_256,
  keccak512: keccak_512,
  sha3_256,
  sha3_384,
  sha3_512,
  ripemd160,
  ecrecover,
  ed25519Verify,
  p256Verify,
  mlDsaVerify,
  ...altBn128,
  ...bls12381,
});
