// Signed transactions, encoded by near-kit and so by no code of ours.
import { ed25519 } from '@noble/curves/ed25519.js';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { concatBytes } from '@noble/hashes/utils.js';
import { ml_dsa65 } from '@noble/post-quantum/ml-dsa.js';
import { base58 } from '@scure/base';
import { ALICE, BOB, NONCE } from './rules.js';

// The package exports only its builder, which asks a node for the nonce.
export const kit = await import(new URL('core/schema.js', import.meta.resolve('near-kit')).href);

const seed = new Uint8Array(32).fill(7);
const postQuantum = ml_dsa65.keygen(seed);

function keyPair(keyType, scheme, data, signHash) {
  const sign = (message) => ({ keyType, data: signHash(sha256(message)) });
  return { scheme, publicKey: { keyType, data }, text: `${scheme}:${base58.encode(data)}`, sign };
}

export const keyPairs = [
  keyPair(0, 'ed25519', ed25519.getPublicKey(seed), (hash) => ed25519.sign(hash, seed)),
  keyPair(1, 'secp256k1', secp256k1.getPublicKey(seed, false).subarray(1), (hash) => {
    const signature = secp256k1.sign(hash, seed, { prehash: false, format: 'recovered' });
    // NEAR has the recovery id last.
    return concatBytes(signature.subarray(1), signature.subarray(0, 1));
  }),
  keyPair(2, 'ml-dsa-65', postQuantum.publicKey, (hash) =>
    ml_dsa65.sign(hash, postQuantum.secretKey, { extraEntropy: false }),
  ),
];

/** By default from Alice to Bob, with her key's next nonce. Actions are in near-kit's form. */
export function transactionBody({
  key = keyPairs[0],
  version = 0,
  nonce = NONCE + 1n,
  nonceIndex,
  strict,
  ...rest
} = {}) {
  const fields = {
    signerId: ALICE,
    receiverId: BOB,
    blockHash: new Uint8Array(32),
    actions: [],
    publicKey: key.publicKey,
    ...rest,
  };
  if (version === 0) return kit.serializeTransaction({ ...fields, nonce });
  const nonceMode = strict ? { strict: {} } : { monotonic: {} };
  return kit.serializeTransactionV1({ ...fields, nonce: indexedNonce(nonce, nonceIndex), nonceMode });
}

export const indexedNonce = (nonce, nonceIndex) =>
  nonceIndex === undefined ? { nonce: { nonce } } : { gasKeyNonce: { nonce, nonceIndex } };

export function withSignature(body, key = keyPairs[0]) {
  return concatBytes(body, kit.SignatureSchema.serialize(kit.signatureToZorsh(key.sign(body))));
}

export const signed = (fields = {}) => withSignature(transactionBody(fields), fields.key);

export const u32 = (value) => new Uint8Array(Uint32Array.of(value).buffer);

/** In the first version, with one action that near-kit cannot encode. */
export function signedRaw(action, fields) {
  return withSignature(concatBytes(transactionBody(fields).subarray(0, -4), u32(1), action), fields?.key);
}
