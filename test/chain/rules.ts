// What the tests of the runtime's rules share. Errors are compared as the JSON that a node's RPC gives.
import assert from 'node:assert/strict';
import { ed25519 } from '@noble/curves/ed25519.js';
import { base58 } from '@scure/base';
import { parse, stringify } from 'lossless-json';
import { scheduleFor } from '../../src/costs/versions.js';
import { Chain, NEAR } from '../../src/node/chain.js';

export { succeeded } from './fixtures.js';

export const [ALICE, BOB, CAROL] = ['alice.near', 'bob.near', 'carol.near'];
export const FUNDS = 1000n * NEAR;

/** In yoctoNEAR: what gas burns at, what it is bought for since protocol 85, and a byte of storage. */
export const [PRICE, PURCHASE_PRICE, BYTE_PRICE] = [10n ** 8n, 10n ** 9n, 10n ** 19n];

/** The nonce of a key that is set before the first transaction, which goes into block 101. */
export const NONCE = 99_000_000n;

export const edKey = (seed) => `ed25519:${base58.encode(ed25519.getPublicKey(new Uint8Array(32).fill(seed)))}`;
export const [KEY, OTHER_KEY] = [edKey(7), edKey(8)];
export const SECP_KEY = `secp256k1:${base58.encode(new Uint8Array(64).fill(7))}`;
export const ML_DSA_KEY = `ml-dsa-65:${base58.encode(new Uint8Array(1952).fill(7))}`;

/** At height 100, with three accounts that have no keys. */
export function newChain(options) {
  const chain = new Chain({ height: 100, ...options });
  for (const account of [ALICE, BOB, CAROL]) chain.createAccount(account);
  return chain;
}

export const send = (chain, signer, receiver, ...actions) => chain.send({ signer, receiver, actions });
export const own = (chain, ...actions) => send(chain, ALICE, ALICE, ...actions);

export const transfer = (deposit) => ({ kind: 'Transfer', deposit });
export const call = (method, more) => ({ kind: 'FunctionCall', method, ...more });
export const addKey = (publicKey, more) => ({ kind: 'AddKey', publicKey, ...more });
export const deleteAccount = (beneficiary) => ({ kind: 'DeleteAccount', beneficiary });
export const CREATE = { kind: 'CreateAccount' };

/** From Bob to Carol, under `KEY`. */
export function delegate(actions, more) {
  return { kind: 'Delegate', sender: BOB, receiver: CAROL, actions, publicKey: KEY, nonce: NONCE + 1n, ...more };
}

/** The gas of some costs: each a name, or a name and a count. `column` is `send_sir`, `send_not_sir` or `execution`. */
export function gasOf(column, costs, version = 88) {
  const { actionFees } = scheduleFor(version);
  return costs
    .map((cost) => (Array.isArray(cost) ? cost : [cost, 1]))
    .reduce((sum, [name, count]) => sum + BigInt(actionFees[name][column].gas) * BigInt(count), 0n);
}

const asJson = (value) => value && parse(stringify(value));

export function assertRefused(result, error) {
  assert.deepEqual(asJson(result.error?.json), asJson({ InvalidTxError: error }));
  assert.deepEqual([result.tree, result.burntTokens], [undefined, 0n]);
}

export const assertInvalid = (result, error) => assertRefused(result, { ActionsValidation: error });

/** For a transaction's result or a receipt's. */
export function assertFailed({ error }, kind, index = 0) {
  assert.deepEqual(asJson(error?.json), asJson({ ActionError: { index, kind } }));
}

export const text = (bytes) => bytes && new TextDecoder().decode(bytes);
export const paid = (result) => result.receipts.filter(({ isRefund }) => !isRefund);
