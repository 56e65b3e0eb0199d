import { base58 } from '@scure/base';
import { defaultCryptography } from '../crypto/backend.js';

/** Bytes as a string of one character each, which sorts as they do and can key a map. */
export type Binary = string;

/** The 32 bytes that name a block, a transaction, a receipt or a piece of data. */
export type Id = Binary;

/** `apply` puts its arguments on the stack. */
const LONGEST_PIECE = 4096;

export function toBinary(bytes: Uint8Array): Binary {
  if (bytes.length <= LONGEST_PIECE) return String.fromCharCode.apply(null, bytes as unknown as number[]);
  let binary = '';
  for (let at = 0; at < bytes.length; at += LONGEST_PIECE) binary += toBinary(bytes.subarray(at, at + LONGEST_PIECE));
  return binary;
}

export function fromBinary(binary: Binary, into: Uint8Array = new Uint8Array(binary.length), at = 0): Uint8Array {
  for (let next = 0; next < binary.length; next++) into[at + next] = binary.charCodeAt(next);
  return into;
}

export function idText(id: Id): string {
  return base58.encode(fromBinary(id));
}

export function hashOf(bytes: Uint8Array): Id {
  return toBinary(defaultCryptography.sha256(bytes));
}

const preimage = new Uint8Array(48);
const preimageNumbers = new DataView(preimage.buffer);

/** nearcore's `create_hash_index`. A negative index counts down from 2^64, as those of actions do. */
export function deriveId(parent: Id, height: number, index: number): Id {
  fromBinary(parent, preimage);
  writeU64(32, height);
  writeU64(40, index);
  return hashOf(preimage);
}

function writeU64(at: number, value: number): void {
  preimageNumbers.setInt32(at, value, true);
  preimageNumbers.setInt32(at + 4, Math.floor(value / 2 ** 32), true);
}
