import { reject } from '../errors.js';
import { fromBinary, hashOf, toBinary, type Id } from '../ids.js';
import { isPostQuantum } from '../keys.js';
import type { Network } from '../network.js';
import type { KeyUse, Transaction } from '../receipts.js';
import { actions } from './actions.js';
import { accountId, decode, fixedBytes, mapped, oneOf, struct, u64, union } from './borsh.js';
import { isSignedBy } from './signatures.js';
import { indexedNonce, publicKey, signature, type IndexedNonce } from './values.js';

export interface SignedTransaction extends Transaction {
  readonly version: 0 | 1;
  readonly key: KeyUse & { readonly nonce: bigint };
  /** A recent block, which bounds the transaction's life. */
  readonly blockHash: Id;
  /** In Borsh. */
  readonly signature: Uint8Array;
  /** In bytes, with the signature. */
  readonly size: number;
}

const signer = { signer: accountId, publicKey };
const content = { receiver: accountId, blockHash: fixedBytes(32), actions };
const plainNonce = mapped(
  u64,
  ({ nonce }: IndexedNonce) => nonce,
  (nonce): IndexedNonce => ({ nonce }),
);

const firstBody = struct({ ...signer, nonce: plainNonce, ...content });
const secondFields = struct({
  ...signer,
  nonce: indexedNonce,
  ...content,
  mode: oneOf('a nonce mode', ['loose', 'strict']),
});
const secondBody = union<ReturnType<typeof secondFields.dec>>('a transaction', () => 1, [undefined, secondFields]);

/** Throws a `BorshError` if the bytes are not a signed transaction. It checks no signature. */
export function decodeTransaction(bytes: Uint8Array): SignedTransaction {
  // The first version has no tag. It begins with an account id's length, whose second byte is 0.
  const version = bytes[1] ? 1 : 0;
  const codec = (version === 0 ? firstBody : secondBody) as typeof secondBody;
  const { body, signed } = decode(struct({ body: codec, signed: signature }), bytes);
  const { nonce, nonceIndex } = body.nonce;
  return {
    version,
    hash: hashOf(codec.enc(body)),
    signer: body.signer,
    receiver: body.receiver,
    actions: body.actions,
    key: { publicKey: body.publicKey, nonce, nonceIndex, isStrict: body.mode === 'strict' },
    blockHash: toBinary(body.blockHash),
    signature: signed,
    size: bytes.length,
  };
}

/** Rejects what only a transaction's bytes can get wrong: its version, its size and its signature. */
export function checkSigned(transaction: SignedTransaction, { features, schedule }: Network): void {
  const { version, key, hash } = transaction;
  if ((version === 1 && !features.gasKeys) || (isPostQuantum(key.publicKey) && !features.postQuantumKeys))
    reject('InvalidTransactionVersion');
  const size = transaction.size - (features.signatureCountsInSize ? 0 : transaction.signature.length);
  const limit = schedule.limits.max_transaction_size;
  if (size > limit) reject('TransactionSizeExceeded', { size, limit });
  if (!isSignedBy(key.publicKey, fromBinary(hash), transaction.signature)) reject('InvalidSignature');
}
