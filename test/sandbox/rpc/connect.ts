// A sandbox for a file's tests, spoken to in plain JSON. near-kit only signs.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { generateKey, Near } from 'near-kit';
import { startSandbox } from '../start.js';

const wasm = (name) => new Uint8Array(readFileSync(new URL(`../../contracts/near/wasm/${name}.wasm`, import.meta.url)));

export const [token, vault] = [wasm('token'), wasm('vault')];

export const UNKNOWN_HASH = '4vJ9JU1bJJE96FWSJKvHsmmFADCg4gpZQff4P3bkLKi';

export const base64 = (data) => Buffer.from(data).toString('base64');

export async function connect() {
  const sandbox = await startSandbox();
  const { url, rootAccount: root, secretKey } = sandbox;
  const near = new Near({ network: { rpcUrl: url, networkId: 'localnet' }, keyStore: { [root]: secretKey } });

  async function post(body) {
    const response = await fetch(url, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
    const text = await response.text();
    return { http: response.status, text, ...JSON.parse(text) };
  }
  const request = (method, params) => post(JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }));

  async function result(method, params) {
    const answer = await request(method, params);
    assert.deepEqual([answer.error, answer.http], [undefined, 200]);
    return answer.result;
  }

  /** The cause and the data of a method's own error. */
  async function failure(method, params, http = 200) {
    const { error: { cause, data, ...rest } = assert.fail('no error'), ...answer } = await request(method, params);
    assert.deepEqual([answer.http, rest], [http, { name: 'HANDLER_ERROR', code: -32000, message: 'Server error' }]);
    return { ...cause, data };
  }

  const signed = async (builder) => base64((await builder.signWith(secretKey).sign()).serialize());
  const send = async (builder) => result('send_tx', { signed_tx_base64: await signed(builder), wait_until: 'FINAL' });

  /** A subaccount under the root's key. */
  async function create(prefix, code) {
    const id = `${prefix}.${root}`;
    const { keys } = await result('query', [`access_key/${root}`, '']);
    const builder = near.transaction(root).createAccount(id).transfer(id, '100 NEAR');
    builder.addKey(keys[0].public_key, { type: 'fullAccess' });
    assert.deepEqual((await send(code ? builder.deployContract(id, code) : builder)).status, { SuccessValue: '' });
    return id;
  }

  const from = (signer) => near.transaction(signer).signWith(secretKey);
  return { root, post, request, result, failure, from, signed, send, create, stop: () => sandbox.stop() };
}

export const newKey = () => generateKey().publicKey.toString();
