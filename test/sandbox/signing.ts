// Transactions that near-api-js has signed, for tests that speak to a node with no client between.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { KeyPair, createTransaction, encodeTransaction } from 'near-api-js';
import { fromBinary } from '../../src/chain/ids.js';
import { decodeTransaction } from '../../src/chain/wire/transactions.js';

export const vault = readFileSync(new URL('../contracts/near/wasm/vault.wasm', import.meta.url));

/** In Borsh, from test.near. */
export function signedBytes(secretKey, { nonce, receiver = 'test.near', actions, blockHash }) {
  const key = KeyPair.fromString(secretKey);
  const body = encodeTransaction(
    createTransaction('test.near', key.getPublicKey(), receiver, BigInt(nonce), actions, blockHash),
  );
  return Buffer.concat([body, Uint8Array.of(0), key.sign(createHash('sha256').update(body).digest()).signature]);
}

/** With the root key's next nonce and the latest block, unless `fields` say otherwise. */
export function signed(node, secretKey, actions, fields = {}) {
  const { nonce } = node.stateAfter(node.latest).accessKey('test.near', node.validator.publicKey);
  const usual = { nonce: nonce + 1n, actions, blockHash: fromBinary(node.latest.hash) };
  return decodeTransaction(new Uint8Array(signedBytes(secretKey, { ...usual, ...fields })));
}
