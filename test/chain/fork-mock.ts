// Forks run from dist/, as their worker cannot load TypeScript.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { base58, base64 } from '@scure/base';
import { ForkError, NEAR } from 'gasworks/chain';
import { token, tokenAndVault, vault } from './fixtures.js';

export const hashOf = (data) => base58.encode(createHash('sha256').update(data).digest());
export const keyOf = (name) => `ed25519:${hashOf(name)}`;

export const HEIGHT = 170_000_000;
export const HASH = hashOf('block');
export const BIG_NONCE = 2n ** 63n + 1n;

/** The chain whose state the mock serves. */
export const original = () => tokenAndVault();

const codeView = ({ bytes }) => ({ code_base64: base64.encode(bytes), hash: hashOf(bytes) });
const plain = { amount: String(10n * NEAR), locked: '0', code_hash: '1'.repeat(32), storage_usage: 182 };
const calls = { allowance: String(NEAR), receiver_id: 'token.near', method_names: ['ft_transfer'] };
const gas = { balance: String(NEAR), num_nonces: 2 };

function key(public_key, permission, nonces?) {
  return { public_key, access_key: { nonce: nonces ? 0 : BIG_NONCE, permission }, nonces };
}

function worldOf(chain) {
  function copy(id, code?) {
    const { balance, storageUsage } = chain.account(id);
    return {
      view: {
        ...plain,
        amount: String(balance),
        storage_usage: storageUsage,
        ...(code && { code_hash: hashOf(code.bytes) }),
      },
      code: code && codeView(code),
      storage: chain.listStorage(id).map(([key, value]) => ({ key: base64.encode(key), value: base64.encode(value) })),
    };
  }
  const { storage } = copy('token.near');
  return {
    header: {
      height: HEIGHT,
      hash: HASH,
      epoch_id: hashOf('epoch'),
      timestamp_nanosec: '1760000000123456789',
      gas_price: '100000000',
    },
    config: { protocol_version: 88, chain_id: 'mocknet', epoch_length: 500 },
    epoch: { epoch_height: 3456, current_validators: [{ account_id: 'pool.near', stake: '77' }] },
    globalCode: { [hashOf(token.bytes)]: codeView(token), 'publisher.near': codeView(token) },
    accounts: {
      'alice.near': {
        ...copy('alice.near'),
        keys: [
          key(keyOf('full'), 'FullAccess'),
          key(keyOf('calls'), { FunctionCall: calls }),
          key(keyOf('gas'), { GasKeyFullAccess: gas }, [5, BIG_NONCE]),
          key(keyOf('gas calls'), { GasKeyFunctionCall: { ...gas, ...calls, allowance: null } }, [1, 2]),
          key(`ml-dsa-65-hash:${hashOf('quantum')}`, { GasKeyFullAccess: gas }, [3, 4]),
        ],
      },
      'bob.near': copy('bob.near'),
      'token.near': copy('token.near', token),
      'vault.near': copy('vault.near', vault),
      'by-hash.near': { view: { ...plain, global_contract_hash: hashOf(token.bytes) }, storage },
      'by-account.near': { view: { ...plain, global_contract_account_id: 'publisher.near' }, storage },
      'waiting.near': { view: { ...plain, state: 'uninitialized', bootstrap_nonce: BIG_NONCE } },
      'nested.near': {
        view: plain,
        storage: ['', 'a', 'ab', 'abc', 'bc'].map((key) => ({ key: btoa(key), value: btoa(key.toUpperCase()) })),
      },
    },
  };
}

let world;

export async function startMock() {
  const workerData = (world ??= worldOf(original()));
  const worker = new Worker(new URL('fork-server.js', import.meta.url), { workerData, execArgv: [] });
  const next = async () => (await once(worker, 'message'))[0];
  const tell = (orders) => (worker.postMessage(orders, []), next());
  return {
    url: `http://127.0.0.1:${await next()}`,
    /** Each fault spoils requests of the kind `on`, after `skip` of them, `times` times or for ever. */
    set: (faults = [], settings = {}) =>
      tell({ faults: faults.map((fault) => ({ times: Infinity, ...fault })), ...settings }),
    /** Those since this or `set` was last called. */
    requests: () => tell(undefined),
    stop: () => worker.terminate(),
  };
}

export function refuses(run, pattern) {
  assert.throws(run, (error) => {
    assert.ok(error instanceof ForkError, error);
    assert.match(error.message, pattern);
    return true;
  });
}
