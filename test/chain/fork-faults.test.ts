import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { forkChain } from 'gasworks/chain';
import { Bridge } from '../../src/node/fork/bridge.js';
import { tokensOf } from './fixtures.js';
import { hashOf, HEIGHT, keyOf, refuses, startMock } from './fork-mock.js';

describe("a fork's failures", () => {
  let node;
  before(async () => (node = await startMock()));
  after(() => node.stop());

  const fork = (options = {}) => forkChain({ url: node.url, retries: 1, ...options });
  const triesOf = async (on) => (await node.requests()).filter(({ kind }) => kind === on);

  for (const fault of [
    { reset: true },
    { status: 429, body: '{"error":{"code":-429,"message":"slow down"}}' },
    { status: 502, body: '<html>' },
    { status: 503, cause: 'UNKNOWN_ACCOUNT' },
    { status: 408, cause: 'TIMEOUT_ERROR' },
    { status: 500, cause: 'INTERNAL_ERROR' },
    { status: 422, cause: 'UNKNOWN_BLOCK' },
    { cause: 'NO_SYNCED_BLOCKS' },
  ]) {
    it(`tries again after ${JSON.stringify(fault)}`, async () => {
      await node.set([{ on: 'view_account', times: 1, ...fault }]);
      assert.equal(fork().account('nested.near').storageUsage, 182);
      assert.equal((await triesOf('view_account')).length, 2);
    });
  }

  it('waits as long as Retry-After asks', async () => {
    await node.set([{ on: 'block', times: 1, status: 429, headers: { 'retry-after': '1' }, body: '' }]);
    fork();
    const [first, second] = await triesOf('block');
    assert.ok(second.time - first.time >= 990);
  });

  it('gives up after its retries', async () => {
    await node.set([{ on: 'block', status: 429, body: '' }]);
    refuses(
      () => fork({ retries: 2 }),
      /^Cannot read the final block from http:.*, in 3 tries: the server limits.*API key/,
    );
    assert.equal((await triesOf('block')).length, 3);
    await node.set([{ on: 'block', hang: true }]);
    refuses(() => fork({ timeout: 50 }), /in 2 tries: no answer came in 50 ms. Raise timeout/);
  });

  const other = hashOf('other');
  const lasting = [
    ['view_account', { status: 400, cause: 'GARBAGE_COLLECTED_BLOCK' }, /discarded.*use an archival node/],
    ['view_account', { status: 401, body: '' }, /HTTP 401.*Check the API key/],
    ['view_account', { status: 404, cause: 'UNKNOWN_ACCOUNT' }, /HTTP 404.*Check that url/],
    ['view_account', { status: 307, headers: { location: '/elsewhere' } }, /No redirect is followed/],
    ['view_account', { status: 429, headers: { 'retry-after': '3600' } }, /a wait of 3600 s/],
    [
      'view_account',
      { status: 503, headers: { 'retry-after': 'Fri, 01 Jan 2100 00:00:00 GMT' } },
      /a wait of \d{9,} s/,
    ],
    ['view_account', { body: '<html>' }, /it is not JSON/],
    ['view_account', { body: '{"result":null}' }, /it has no result/],
    ['view_account', { body: '{"error":"no\\u001b[2J"}' }, /refused \(no\\u001b\[2J\)/],
    ['view_account', { body: '{"error":{"code":-32000,"data":"does not exist"}}' }, /refused \(does not exist\)/],
    [
      'view_account',
      { body: `{"error":{"cause":{"name":"UNKNOWN_ACCOUNT","info":{"block_hash":"${other}"}}}}` },
      /another block/,
    ],
    ['view_account', { mebibytes: 65 }, /over 64 MiB/],
    ['view_account', { change: { block_hash: other } }, /about another block/],
    ['view_account', { change: { amount: String(2n ** 128n) } }, /its amount is missing or malformed/],
    ['view_account', { change: { locked: 'none' } }, /its locked is/],
    ['view_account', { change: { code_hash: '0' } }, /its code_hash is/],
    ['view_account', { change: { state: 'uninitialized' } }, /its bootstrap_nonce is/],
    ['view_code', { cause: 'NO_CONTRACT_CODE' }, /the code of token.near.*no code for it/],
    ['view_code', { change: { code_base64: 'other===' } }, /its code_base64 is/],
    ['view_code', { change: { code_base64: btoa('other'), hash: other } }, new RegExp(`has the hash ${other}, not`)],
    ['view_global_contract_code_by_account_id', { change: { code_base64: btoa('other') } }, /has the hash/],
    ['view_state', { cause: 'TOO_LARGE_CONTRACT_STATE' }, /so large a state.*pages/],
    ['view_state', { cause: 'UNKNOWN_ACCOUNT' }, /the storage of token.near.*UNKNOWN_ACCOUNT/],
    ['view_state', { change: { values: [{ key: btoa('OTHER'), value: '' }] } }, /outside the prefix/],
    ['view_state', { change: { values: [], last_key: '' } }, /a last_key but no values/],
    ['view_access_key', { change: { error: 'storage is broken' } }, /refused \(storage is broken\)/],
    ['view_access_key', { change: { permission: 'Novel' } }, /its permission is/],
    ['view_gas_key_nonces', { change: { nonces: [1] } }, /1 nonces, not 2/],
  ];
  for (const [on, fault, pattern] of lasting) {
    it(`stops at once, and takes nothing for absent, when ${on} meets ${JSON.stringify(fault).slice(0, 70)}`, async () => {
      await node.set([{ on, ...fault }]);
      const chain = fork();
      refuses(() => {
        tokensOf(chain, 'alice.near');
        chain.view('by-account.near', 'ft_total_supply');
        chain.setAccessKey('alice.near', keyOf('gas'));
      }, pattern);
      assert.equal((await triesOf(on)).length, 1);
    });
  }

  it('does not page for ever', async () => {
    await node.set([
      { on: 'view_state', change: { last_key: btoa('a') } },
      { on: 'view_access_key_list', change: { last_key: keyOf('full') } },
    ]);
    refuses(() => fork().listStorage('nested.near'), /does not move on/);
    refuses(() => fork().accessKeys('alice.near'), /does not move on/);
  });

  it('explains a block that the node lacks', async () => {
    await node.set();
    refuses(
      () => fork({ block: HEIGHT + 1 }),
      /block 170000001 from [^,]*: the node has no such block.*skipped.*archival/,
    );
  });

  it('sends secrets, and never shows them', async () => {
    const secrets = ['p@ssword', 'path-key', 'query/key', 'query%2Fkey', 'header-key', btoa('user:p@ssword')];
    const url = `${node.url.replace('//', '//user:p%40ssword@')}/v1/path-key?key=query%2Fkey`;
    const message = `${'.'.repeat(172)} ${secrets.join(' ')}`;
    for (const status of [200, 403]) {
      await node.set([{ on: 'block', status, body: JSON.stringify({ error: { message } }) }]);
      assert.throws(
        () => fork({ url, headers: { 'X-Key': 'Bearer header-key\n' } }),
        (error) => {
          assert.match(error.message, /\.\.\. (\*\*\* ){5}\*\*\*\)/);
          assert.deepEqual(
            secrets.filter((secret) => inspect(error).includes(secret)),
            [],
          );
          return true;
        },
      );
    }
    const [{ url: path, headers }] = await node.requests();
    assert.deepEqual(
      [path, headers.authorization, headers['x-key']],
      ['/v1/path-key?key=query%2Fkey', `Basic ${secrets.at(-1)}`, 'Bearer header-key'],
    );
  });
});

describe("a fork's worker", () => {
  const script = (source) => new URL(`data:text/javascript,${encodeURIComponent(source)}`);
  const died = { name: 'ForkError', message: /has died or did not start/ };

  it('is given up if it never starts', () => {
    assert.throws(() => new Bridge(new URL('no-such-worker.js', import.meta.url), 300).ask(1), died);
  });

  it('is replaced when it dies, and passes on its own faults', () => {
    const serving = script(`
      import { workerData } from 'node:worker_threads';
      import { register } from '${new URL('../../node_modules/tsx/dist/esm/api/index.mjs', import.meta.url)}';
      register();
      const { serve } = await import('${new URL('../../src/node/fork/bridge.ts', import.meta.url)}');
      serve(workerData, async (question) => {
        if (question === 'die') await new Promise(() => setImmediate(() => { throw new Error('dead'); }));
        return question.toUpperCase();
      });`);
    const bridge = new Bridge(serving, 100_000);
    assert.equal(bridge.ask('a'), 'A');
    assert.throws(() => bridge.ask(1), TypeError);
    assert.throws(() => bridge.ask('die'), died);
    assert.equal(bridge.ask('b'), 'B');
  });
});
