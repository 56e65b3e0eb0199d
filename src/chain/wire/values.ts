// The Borsh of keys, signatures and the other values that several actions hold.
import { concatBytes } from '@noble/hashes/utils.js';
import { ByteMap } from '../../logic/byte-map.js';
import type { GlobalContractId } from '../../logic/receipts.js';
import type { StorageEntry } from '../actions.js';
import { keyBytes, keySchemes, KeyTag, keyText, type KeyText } from '../keys.js';
import {
  accountId,
  bytes,
  fixedBytes,
  list,
  mapped,
  refuse,
  struct,
  tuple,
  u16,
  u64,
  union,
  type Codec,
} from './borsh.js';

/** Bytes whose first says how many follow. They keep that tag. */
function bySchemeTag(what: string, length: 'keyLength' | 'signatureLength', without: KeyTag): Codec<Uint8Array> {
  const variants = keySchemes.map((scheme, tag) =>
    tag === without
      ? undefined
      : mapped(
          fixedBytes(scheme[length]),
          (tagged: Uint8Array) => tagged.subarray(1),
          (bare) => concatBytes(Uint8Array.of(tag), bare),
        ),
  );
  return union<Uint8Array>(what, ([tag]) => tag!, variants);
}

const asText = (codec: Codec<Uint8Array>): Codec<KeyText> => mapped(codec, (key: KeyText) => keyBytes(key), keyText);

export const publicKey = asText(bySchemeTag('a public key', 'keyLength', KeyTag.MlDsaHash));
export const storedPublicKey = asText(bySchemeTag('a stored key', 'keyLength', KeyTag.MlDsa));

/** nearcore does not decode an Ed25519 signature whose scalar has one of its top three bits set. */
export const signature = mapped(
  bySchemeTag('a signature', 'signatureLength', KeyTag.MlDsaHash),
  (tagged: Uint8Array) => tagged,
  (tagged) => (tagged[0] === KeyTag.Ed25519 && tagged[64]! >= 0x20 ? refuse('a signature is out of range') : tagged),
);

export const globalContractId = union<GlobalContractId>('a global contract', (id) => Number('account' in id), [
  struct({ codeHash: fixedBytes(32) }),
  struct({ account: accountId }),
]);

/** As a Rust `BTreeMap` holds them: in order, with the last value of a repeated key. */
export function inKeyOrder(entries: readonly StorageEntry[]): StorageEntry[] {
  const map = new ByteMap<Uint8Array>();
  for (const [key, value] of entries) map.set(key, value);
  return map.entries();
}

export const storageEntries = mapped<readonly [Uint8Array, Uint8Array][], readonly StorageEntry[]>(
  list(tuple(bytes, bytes)),
  (entries) => inKeyOrder(entries) as [Uint8Array, Uint8Array][],
  inKeyOrder,
);

export interface IndexedNonce {
  readonly nonce: bigint;
  readonly nonceIndex?: number | undefined;
}

export const indexedNonce = union<IndexedNonce>('a nonce', ({ nonceIndex }) => Number(nonceIndex !== undefined), [
  struct({ nonce: u64 }),
  struct({ nonce: u64, nonceIndex: u16 }),
]);
