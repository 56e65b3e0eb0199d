import { blake2b } from '@noble/hashes/blake2.js';
import { bytesToHex, concatBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { entriesOf } from './entries.js';
import type { ExecutorParams } from './params.js';
import { encodeEntry, encodeExecutorParams } from './scale.js';

/** Polkadot's `ExecutorParams::hash`, as `0x` and 64 hex digits. */
export function executorParamsHash(params: ExecutorParams): string {
  return blake2b256(encodeExecutorParams(params));
}

/** Polkadot's `ExecutorParams::prep_hash`, which covers only the parameters that change a compiled artifact. */
export function executorParamsPrepHash(params: ExecutorParams): string {
  const relevant = entriesOf(params).filter(({ variant }) => variant.affectsPreparation);
  return blake2b256(concatBytes(utf8ToBytes('prep'), ...relevant.map(encodeEntry)));
}

function blake2b256(bytes: Uint8Array): string {
  return `0x${bytesToHex(blake2b(bytes, { dkLen: 32 }))}`;
}
