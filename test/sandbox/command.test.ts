import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { base58 } from '@scure/base';
import { KeyPair } from 'near-api-js';
import { readHome } from '../../src/sandbox/home/home.js';
import { assertRefused, gasworks, inRepository, startGasworks, withBrokenEngine } from '../cli/gasworks.js';
import { NEW_VAULT, account, call, eachWithHome, rpc } from './homes.js';
import { signedBytes } from './signing.js';
import { runSandbox, sandbox } from './start.js';

const viewAccount = async (url, account_id) =>
  (await rpc(url, 'query', { request_type: 'view_account', account_id, finality: 'final' })).result;

describe('gasworks-sandbox', () => {
  const home = eachWithHome();
  const servers = [];
  const run = async (folder, options?) => servers[servers.push(await runSandbox(folder, options)) - 1];
  const stopAll = () => Promise.all(servers.splice(0).map((server) => server.stop()));
  const test = (name, body) => it(name, () => body().finally(stopAll));

  it('gives its version, under the name near-sandbox too', () => {
    const { stdout } = spawnSync(process.execPath, [inRepository('dist/bin/near-sandbox'), '--version']);
    assert.match(String(stdout), /^gasworks-sandbox \d+\.\d+\.\d+/);
  });

  it('makes a home at an older protocol version', () => {
    const folder = home.path('older');
    assert.equal(sandbox(folder, 'init', '--protocol', '86').status, 0);
    assert.equal(JSON.parse(readFileSync(`${folder}/genesis.json`, 'utf8')).protocol_version, 86);
    assertRefused(sandbox(home.path('oldest'), 'init', '--protocol', '12'), /--protocol/);
  });

  it("dumps over none of the home's own files", () => {
    const before = home.json('genesis.json');
    const dump = (...args) => sandbox(home.folder, 'view-state', 'dump-state', ...args);
    for (const name of ['genesis.json', 'config.json', 'validator_key.json', 'data/any'])
      assertRefused(dump('--file', home.path(name)), /--file: .* would be replaced/);
    assertRefused(dump('--stream', '--file', home.folder), /would be replaced/);
    assert.deepEqual(home.json('genesis.json'), before);
  });

  it('makes a home by its flags, and never over another', () => {
    const init = () => sandbox(home.path('new'), 'init', '--fast', '--account-id', 'root', '--test-seed', 'alice.near');
    assert.deepEqual(init(), { status: 0, stdout: '', stderr: '' });
    const [key, genesis] = [home.json('new/validator_key.json'), home.json('new/genesis.json')];
    assert.equal(
      Buffer.from(base58.decode(key.secret_key.slice(8))).toString('latin1', 0, 32),
      'alice.near'.padEnd(32),
    );
    assert.equal(String(KeyPair.fromString(key.secret_key).getPublicKey()), key.public_key);
    assert.deepEqual([genesis.epoch_length, genesis.validators[0].account_id], [60, 'root']);
    assertRefused(init(), /config.json: exists already/);
  });

  test('takes accounts, rules and limits from files that a client has edited', async () => {
    home.edit('genesis.json', (genesis) => {
      genesis.protocol_version = 85;
      genesis.records.push(account('a.near'));
    });
    home.edit('config.json', ({ rpc: settings }) => (settings.limits_config.json_payload_max_size = 500));
    const { url, stop } = await run(home.folder, { address: '0.0.0.0:0', env: { GASWORKS_EXPOSE: '0' } });
    assert.match(url, /^http:\/\/127.0.0.1:/);
    assert.equal((await viewAccount(url.replace('127.0.0.1', 'localhost'), 'a.near')).storage_usage, 100);
    assert.equal((await rpc(url, 'status', [])).result.protocol_version, 85);
    assert.match((await rpc(url, 'status', ['x'.repeat(500)])).error.data, /limit of 500 bytes/);
    assertRefused(sandbox(home.path('other'), 'run'), /run init first/);
    sandbox(home.path('other'), 'init');
    assertRefused(sandbox(home.path('other'), 'run', '--rpc-addr', new URL(url).host), /address already in use/);
    assert.equal(await stop('SIGINT'), process.platform === 'win32' ? null : 0);
  });

  test('dumps a running chain as a genesis, and as a home', async () => {
    const { url } = await run(home.folder);
    await rpc(url, 'sandbox_patch_state', { records: [account('a.near')] });
    await rpc(url, 'sandbox_fast_forward', { delta_height: 1000 });
    for (const flags of [[], ['--stream']])
      assert.equal(sandbox(home.folder, 'view-state', 'dump-state', ...flags).status, 0);
    assert.deepEqual(home.json('output.json').records[0], account('a.near', { version: 'V1' }));
    const copy = await viewAccount((await run(home.path('output'))).url, 'a.near');
    assert.ok(copy.amount === '5' && copy.block_height > 1000);
  });

  test('answers a fault of the engine as an internal error, and goes on', async () => {
    const { url } = await run(home.folder, { node: withBrokenEngine });
    const blockHash = base58.decode((await rpc(url, 'status', [])).result.sync_info.latest_block_hash);
    const send = (actions) => {
      const bytes = signedBytes(home.json('validator_key.json').secret_key, { nonce: 1, actions, blockHash });
      return rpc(url, 'broadcast_tx_commit', [bytes.toString('base64')]);
    };
    assert.equal((await send([...NEW_VAULT, call('fault')])).error.cause.name, 'INTERNAL_ERROR');
    assert.deepEqual((await send(NEW_VAULT)).result.status, { SuccessValue: '' });
  });

  it('reads files that were saved as UTF-16 with CRLF', async () => {
    const { genesisHash } = await readHome(home.folder);
    for (const path of ['genesis.json', 'config.json', 'validator_key.json'].map((name) => home.path(name)))
      writeFileSync(path, `\uFEFF${readFileSync(path, 'utf8').replaceAll('\n', '\r\n')}`, 'utf16le');
    assert.equal((await readHome(home.folder)).genesisHash, genesisHash);
  });

  for (const [change, message] of [
    [{ protocol_version: 12 }, /genesis.json: protocol_version: version "12" is not supported/],
    [{ epoch_length: 0 }, /epoch_length: must be at least 1/],
    [{ genesis_time: '01/02/2024' }, /genesis_time: "01\/02\/2024" is not a time/],
    [{ records: [account('a.near', { amount: 1.5 })] }, /genesis.json: records\[0\].Account.account.amount/],
  ])
    it(`refuses a genesis with bad ${Object.keys(change)}`, async () => {
      home.edit('genesis.json', (genesis) => Object.assign(genesis, change));
      await assert.rejects(home.open(), { name: 'InputError', message });
    });
});

describe('gasworks node', () => {
  const home = eachWithHome();

  /** Gives `use` what the command printed, by each line's first word. */
  async function withNode(args, use, env = {}) {
    const { child, ended } = startGasworks(['node', '--port', '0', ...args], { env: { ...process.env, ...env } });
    try {
      const shown = {};
      for await (const line of createInterface(child.stdout)) {
        shown[line.split(' ')[0]] = line.replace(/^\w+ +| \(.*\)$/g, '');
        if (shown.home) break;
      }
      await use(shown);
      return shown;
    } finally {
      child.kill();
      await ended;
    }
  }

  it('serves a temporary chain with a schedule, and shows how to use it', async () => {
    writeFileSync(home.path('fees.json'), '{ "storage_amount_per_byte": "7" }');
    const shown = await withNode(['--protocol', '85', '--schedule', home.path('fees.json')], async ({ url, key }) => {
      const public_key = String(KeyPair.fromString(key).getPublicKey());
      const query = { request_type: 'view_access_key', account_id: 'test.near', public_key, finality: 'final' };
      assert.equal((await rpc(url, 'query', query)).result.permission, 'FullAccess');
      const { result } = await rpc(url, 'EXPERIMENTAL_protocol_config', { finality: 'final' });
      assert.deepEqual([result.protocol_version, result.runtime_config.storage_amount_per_byte], [85, '7']);
    });
    // Windows ends a process without telling it.
    if (process.platform === 'win32') rmSync(shown.home, { recursive: true });
    assert.equal(existsSync(shown.home), false);
  });

  it('takes the protocol version from the environment', async () => {
    assert.equal((await withNode([], () => {}, { GASWORKS_PROTOCOL: '86' })).chain, 'localnet, protocol 86');
    assertRefused(gasworks(['node'], { env: { GASWORKS_PROTOCOL: 'new' } }), /GASWORKS_PROTOCOL: /);
  });

  it('keeps a chain in a home', async () => {
    const args = ['--home', home.path('kept')];
    await withNode(args, ({ url }) => rpc(url, 'sandbox_patch_state', { records: [account('a.near')] }));
    await withNode(args, async ({ url }) => assert.equal((await viewAccount(url, 'a.near')).amount, '5'));
    assertRefused(gasworks(['node', ...args, '--protocol', '85']), /--protocol: the chain has version/);
  });

  it('refuses bad options', () => {
    assertRefused(gasworks(['node', '--port', '70000']), /--port: "70000" is not a whole number from 0 to 65535/);
    assertRefused(gasworks(['node', '--allow-origin', 'localhost:5173']), /is not an origin/);
  });
});
