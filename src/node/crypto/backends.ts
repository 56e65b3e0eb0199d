// The one place that says which library answers which call. docs/cryptography.md has the measurements.
import { createRequire } from 'node:module';
import { nobleCryptography as noble } from '../../crypto/backend.js';
import type { Cryptography } from '../../crypto/cryptography.js';
import { shortSha256 } from '../../crypto/short-sha256.js';
import { opensslEd25519Verify, opensslHash } from './openssl.js';

/** Noble, with node:crypto where that is faster. Below these sizes, crossing into OpenSSL costs more than it saves. */
export const nodeCryptography: Cryptography = Object.freeze({
  ...noble,
  sha256: shortSha256(opensslHash('sha256', 120, noble.sha256)),
  sha3_256: opensslHash('sha3-256', 136, noble.sha3_256),
  sha3_384: opensslHash('sha3-384', 104, noble.sha3_384),
  sha3_512: opensslHash('sha3-512', 72, noble.sha3_512),
  ed25519Verify: opensslEd25519Verify(noble.ed25519Verify),
});

const PEERS = ['hash-wasm@4', 'mcl-wasm@2.4', 'tiny-secp256k1@2.2'];

let fast: Promise<Cryptography> | undefined;

/**
 * Cryptography in WebAssembly, for `new Engine({ cryptography })`: the same answers, several times sooner for Keccak,
 * ecrecover, alt_bn128 and BLS12-381. It needs the optional packages hash-wasm, mcl-wasm and tiny-secp256k1.
 */
export async function fastCryptography(): Promise<Cryptography> {
  const missing = PEERS.filter((peer) => !isInstalled(peer.split('@')[0]!));
  if (missing.length > 0) {
    throw new Error(`fastCryptography needs optional packages; install them with: npm install ${missing.join(' ')}`);
  }
  return (fast ??= loadFast());
}

async function loadFast(): Promise<Cryptography> {
  const [{ wasmHashes }, { mclAltBn128, mclBls12381 }, { tinyEcrecover }] = await Promise.all([
    import('./wasm-hashes.js'),
    import('./mcl-curves.js'),
    import('./tiny-secp256k1.js'),
  ]);
  const [hashes, altBn128, bls12381] = await Promise.all([wasmHashes(), mclAltBn128(), mclBls12381()]);
  return Object.freeze({
    ...nodeCryptography,
    ...hashes,
    ...altBn128,
    ...bls12381,
    ecrecover: await tinyEcrecover(),
  });
}

function isInstalled(name: string): boolean {
  try {
    createRequire(import.meta.url).resolve(name);
    return true;
  } catch {
    return false;
  }
}
