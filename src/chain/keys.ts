import { concatBytes } from '@noble/hashes/utils.js';
import { base58 } from '@scure/base';
import { LRUCache } from 'lru-cache';
import { defaultCryptography } from '../crypto/backend.js';
import { describe } from '../logic/checks.js';
import { encodeUtf8 } from '../logic/text.js';

/** A public key as NEAR writes it, such as "ed25519:6E8s…". */
export type KeyText = string;

/** By their tag in Borsh. The last is not a key but the hash that an account keeps in place of a post-quantum one. */
export const keySchemes = [
  { name: 'ed25519', keyLength: 32, signatureLength: 64 },
  { name: 'secp256k1', keyLength: 64, signatureLength: 65 },
  { name: 'ml-dsa-65', keyLength: 1952, signatureLength: 3309 },
  { name: 'ml-dsa-65-hash', keyLength: 32, signatureLength: 0 },
] as const;

export const enum KeyTag {
  Ed25519,
  Secp256k1,
  MlDsa,
  MlDsaHash,
}

const HASH_DOMAIN = encodeUtf8('near:ml-dsa-65-pubkey-hash:v1');

/** Base58 takes time quadratic in its length, so longer text is refused unread. */
const LONGEST_TEXT = 2700;

const decoded = new LRUCache<KeyText, Uint8Array>({ max: 1024 });

/** From Borsh: the scheme's tag, then the key. */
export function keyText(bytes: Uint8Array): KeyText {
  return `${keySchemes[bytes[0]!]!.name}:${base58.encode(bytes.subarray(1))}`;
}

/** In Borsh. Do not change the result. Throws a TypeError if the text is not a key. */
export function keyBytes(text: KeyText, name = 'A public key'): Uint8Array {
  let bytes = decoded.get(text);
  if (bytes === undefined) decoded.set(text, (bytes = parseKey(text, name)));
  return bytes;
}

function parseKey(text: KeyText, name: string): Uint8Array {
  const isShortText = typeof text === 'string' && text.length <= LONGEST_TEXT;
  const [, scheme = 'ed25519', digits] = (isShortText && /^(?:([\w-]+):)?([1-9A-HJ-NP-Za-km-z]+)$/.exec(text)) || [];
  const tag = keySchemes.findIndex((known) => known.name === scheme.toLowerCase());
  const key = digits === undefined ? undefined : base58.decode(digits);
  if (key !== undefined && key.length === keySchemes[tag]?.keyLength) return concatBytes(Uint8Array.of(tag), key);
  throw new TypeError(`${name} must be a scheme and a key in base58, as in "ed25519:6E8s…", not ${describe(text)}`);
}

export function isPostQuantum(key: KeyText): boolean {
  return key.startsWith('ml-dsa-65:');
}

/** The name under which an account keeps the key. */
export function storedKey(key: KeyText): KeyText {
  if (!isPostQuantum(key)) return key;
  const hash = defaultCryptography.sha3_256(concatBytes(HASH_DOMAIN, keyBytes(key).subarray(1)));
  return keyText(concatBytes(Uint8Array.of(KeyTag.MlDsaHash), hash));
}

/** The bytes of that name, which is what storage and fees count. */
export function storedKeyLength(key: KeyText): number {
  return 1 + keySchemes[key.startsWith('secp256k1:') ? KeyTag.Secp256k1 : KeyTag.Ed25519].keyLength;
}
