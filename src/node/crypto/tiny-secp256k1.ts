import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import type { Signatures } from '../../crypto/cryptography.js';
import { isSecp256k1Signature } from '../../crypto/ecdsa.js';

interface Secp256k1Wasm {
  readonly memory: WebAssembly.Memory;
  readonly HASH_INPUT: WebAssembly.Global;
  readonly SIGNATURE_INPUT: WebAssembly.Global;
  readonly PUBLIC_KEY_INPUT: WebAssembly.Global;
  recover(keySize: number, v: number): number;
}

/** A tag, x and y. */
const KEY_SIZE = 65;

/**
 * Calls the package's libsecp256k1 directly. Its JavaScript `recover` first insists that r is the x of a point, which
 * costs a tenth more time, and is wrong when `v` says that x is r plus the order.
 */
export async function tinyEcrecover(): Promise<Signatures['ecrecover']> {
  const entry = pathToFileURL(createRequire(import.meta.url).resolve('tiny-secp256k1'));
  const wasm: Secp256k1Wasm = (await import(new URL('../wasm_loader.js', entry).href)).default;
  const [hashAt, signatureAt, keyAt] = [wasm.HASH_INPUT.value, wasm.SIGNATURE_INPUT.value, wasm.PUBLIC_KEY_INPUT.value];
  const memory = new Uint8Array(wasm.memory.buffer);
  return (hash, signature, v, rejectUpperS) => {
    if (!isSecp256k1Signature(signature, rejectUpperS)) return undefined;
    memory.set(hash, hashAt);
    memory.set(signature, signatureAt);
    return wasm.recover(KEY_SIZE, v) === 1 ? memory.slice(keyAt + 1, keyAt + KEY_SIZE) : undefined;
  };
}
