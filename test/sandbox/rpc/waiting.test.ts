// A node in this process, whose blocks and clock move only when a test moves them.
import assert from 'node:assert/strict';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { mock } from 'node:test';
import { setImmediate as turn } from 'node:timers/promises';
import { actions, createTransaction, KeyPairSigner } from 'near-api-js';
import { fromBinary } from '../../../src/chain/ids.js';
import { readHome } from '../../../src/sandbox/home/home.js';
import { initHome } from '../../../src/sandbox/home/init.js';
import { SandboxNode } from '../../../src/sandbox/node.js';
import { answer } from '../../../src/sandbox/rpc/index.js';
import { temporaryFolder } from '../start.js';
import { base64, UNKNOWN_HASH, vault } from './connect.js';

describe('a wait for a transaction', () => {
  let folder, node, root, signer, asking;

  before(async () => {
    initHome((folder = temporaryFolder()));
    node = await SandboxNode.open(await readHome(folder));
    const key = JSON.parse(readFileSync(join(folder, 'validator_key.json'), 'utf8'));
    [root, signer] = [key.account_id, KeyPairSigner.fromSecretKey(key.secret_key)];
    const steps = [
      actions.deployContract(vault),
      actions.functionCall('new', { token_id: root, limit: '1', lock_ns: '0' }, 10n ** 14n),
      actions.functionCall('ask', { question: 'why' }, 10n ** 14n),
    ];
    asking = await signed(1n, steps);
    await ask('health');
  });
  beforeEach(() => mock.timers.enable({ apis: ['setTimeout'] }));
  afterEach(() => mock.timers.reset());
  after(() => {
    node.close();
    rmSync(folder, { recursive: true });
  });

  async function signed(nonce, steps = [actions.transfer(1n)]) {
    const transaction = createTransaction(
      root,
      await signer.getPublicKey(),
      root,
      nonce,
      steps,
      fromBinary(node.latest.hash),
    );
    return [base64((await signer.signTransaction(transaction)).signedTransaction.encode())];
  }

  async function ask(method, params) {
    const { status, body } = await answer(node, JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }));
    return { http: status, ...JSON.parse(body) };
  }

  /** Checks that it is not answered sooner. */
  async function afterTenSeconds(method, params) {
    const waiting = ask(method, params);
    const isAnswered = () => Promise.race([waiting.then(() => true), turn(false)]);
    await ask('health');
    for (const milliseconds of [5000, 4999, 1]) {
      assert.equal(await isAnswered(), false);
      node.tick();
      await turn();
      mock.timers.tick(milliseconds);
    }
    return waiting;
  }

  it('ends after 10 s with the outcome so far, and the transaction goes on', async () => {
    const { http, error } = await afterTenSeconds('broadcast_tx_commit', asking);
    const { cause, status } = error.cause.info;
    assert.deepEqual([http, error.cause.name, error.data, cause], [408, 'TIMEOUT_ERROR', 'Timeout', 'PENDING']);
    assert.deepEqual([status.status, status.final_execution_status], ['Started', 'INCLUDED_FINAL']);

    const retried = ask('broadcast_tx_commit', asking);
    await turn();
    node.fastForward(200);
    assert.deepEqual((await retried).result.status, { SuccessValue: base64('null') });
  });

  it('ends after 10 s if the transaction never comes', async () => {
    const { http, error } = await afterTenSeconds('tx', [UNKNOWN_HASH, 'a.near']);
    assert.deepEqual([http, error.cause], [408, { name: 'TIMEOUT_ERROR', info: { cause: 'NOT_OBSERVED' } }]);
  });

  describe('that skips nonces', () => {
    let used;
    beforeEach(
      async () => (used = BigInt((await ask('query', [`access_key/${root}`, ''])).result.keys[0].access_key.nonce)),
    );

    /** Each has arrived before the next is sent. */
    async function sendAhead(...steps) {
      const sent = [];
      for (const step of steps) {
        sent.push(ask('send_tx', await signed(used + step)));
        await ask('health');
      }
      return sent;
    }
    const assertRan = async (sent) => {
      for (const { result } of await Promise.all(sent)) assert.deepEqual(result?.status, { SuccessValue: '' });
    };

    it('ends as soon as they have come', async () => assertRan(await sendAhead(3n, 2n, 4n, 1n)));

    it('ends after 250 ms if they never come, with the lower nonces first', async () => {
      const sent = await sendAhead(9n, 5n, 7n);
      mock.timers.tick(250);
      await assertRan(sent);
    });

    it('does not begin if the gap is wide', async () => assertRan(await sendAhead(1_000_000n)));
  });
});
