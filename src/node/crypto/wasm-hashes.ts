import { createKeccak, createRIPEMD160, type IHasher } from 'hash-wasm';
import type { Hash, Hashes } from '../../crypto/cryptography.js';

export async function wasmHashes(): Promise<Pick<Hashes, 'keccak256' | 'keccak512' | 'ripemd160'>> {
  return {
    keccak256: hashWith(await createKeccak(256)),
    keccak512: hashWith(await createKeccak(512)),
    ripemd160: hashWith(await createRIPEMD160()),
  };
}

function hashWith(hasher: IHasher): Hash {
  return (data) => hasher.init().update(data).digest('binary');
}
