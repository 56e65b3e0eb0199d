import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { base64 } from '@scure/base';
import { forkChain, NEAR } from 'gasworks/chain';
import { startSandbox, temporaryFolder } from '../sandbox/start.js';
import { depositTokens, succeeded, token, tokensOf, vault } from './fixtures.js';
import { hashOf, keyOf, original, refuses } from './fork-mock.js';

describe('a fork of the sandbox', () => {
  const cacheDir = temporaryFolder();
  let sandbox;
  before(async () => {
    sandbox = await startSandbox();
    const chain = original();
    const contracts = { 'alice.near': undefined, 'token.near': token, 'vault.near': vault };
    await patch(Object.entries(contracts).flatMap(([id, code]) => recordsOf(chain, id, code)));
  });
  after(async () => {
    await sandbox.stop();
    rmSync(cacheDir, { recursive: true });
  });

  function recordsOf(chain, account_id, code) {
    const { balance, storageUsage: storage_usage } = chain.account(account_id);
    const code_hash = code ? hashOf(code.bytes) : '1'.repeat(32);
    return [
      { Account: { account_id, account: { amount: String(balance), locked: '0', code_hash, storage_usage } } },
      ...(code ? [{ Contract: { account_id, code: base64.encode(code.bytes) } }] : []),
      ...chain.listStorage(account_id).map(([key, value]) => data(account_id, key, value)),
    ];
  }

  function data(account_id, key, value) {
    const [data_key, encoded] = [key, value].map((each) => Buffer.from(each).toString('base64'));
    return { Data: { account_id, data_key, value: encoded } };
  }

  async function patch(records) {
    const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'sandbox_patch_state', params: { records } });
    const response = await fetch(sandbox.url, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
    });
    assert.equal((await response.json()).error, undefined);
  }

  it('runs a cross-contract call as the original chain does, and leaves the sandbox alone', () => {
    const [forked, local] = [forkChain({ url: sandbox.url }), original()].map((chain) => {
      const { burntGas, logs } = succeeded(depositTokens(chain, 1000n));
      return [burntGas, logs, chain.listStorage('token.near')];
    });
    assert.deepEqual(forked, local);
    assert.equal(tokensOf(forkChain({ url: sandbox.url }), 'alice.near'), '1000');
  });

  it('stays at its block while the sandbox moves on', async () => {
    const { url } = sandbox;
    const early = forkChain({ url });
    await patch([data('alice.near', 'late', 'yes')]);
    const has = (chain) => chain.getStorage('alice.near', 'late') !== undefined;
    assert.deepEqual([early, forkChain({ url, block: early.height }), forkChain({ url })].map(has), [
      false,
      false,
      true,
    ]);
    refuses(() => forkChain({ url, block: 1e9 }), /no such block/);
  });

  it('reads storage and keys of several pages', async () => {
    const numbers = Array.from({ length: 150 }, (_, number) => String(number));
    const access_key = { nonce: 1, permission: 'FullAccess' };
    await patch(
      numbers.flatMap((number) => [
        data('alice.near', `page${number}`, number.padEnd(1000)),
        { AccessKey: { account_id: 'alice.near', public_key: keyOf(number), access_key } },
      ]),
    );
    const chain = forkChain({ url: sandbox.url });
    const values = chain.listStorage('alice.near', 'page').map(([, value]) => Buffer.from(value).toString().trim());
    assert.deepEqual(values, numbers.toSorted());
    assert.deepEqual([...chain.accessKeys('alice.near').keys()], numbers.map(keyOf).sort());
    succeeded(chain.call('token.near', 'ft_total_supply', { signer: 'alice.near', signerKey: keyOf('7') }));
    assert.match(String(chain.call('token.near', 'ft_total_supply', { signerKey: keyOf('7') })), /AccessKeyNotFound/);
  });

  it('runs again from its cache once the sandbox has stopped', async () => {
    function run(block?) {
      const chain = forkChain({ url: sandbox.url, block, cacheDir });
      const { height } = chain;
      succeeded(chain.transfer(sandbox.rootAccount, 'alice.near', NEAR));
      return { height, tree: String(succeeded(depositTokens(chain, 1000n))) };
    }
    const first = run();
    await sandbox.stop();
    assert.deepEqual(run(first.height), first);
  });
});
