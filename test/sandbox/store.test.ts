import assert from 'node:assert/strict';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { base58 } from '@scure/base';
import fc from 'fast-check';
import { stringify } from 'lossless-json';
import { actions } from 'near-api-js';
import { dumpRecords } from '../../src/sandbox/dump-records.js';
import { readHome } from '../../src/sandbox/home/home.js';
import { SandboxNode } from '../../src/sandbox/node.js';
import { answer } from '../../src/sandbox/rpc/index.js';
import { decode, encode } from '../../src/sandbox/store/values.js';
import { NEW_VAULT, account, call, eachWithHome, rpc } from './homes.js';
import { signedBytes, vault } from './signing.js';
import { runSandbox } from './start.js';

describe("the sandbox's store", () => {
  const home = eachWithHome();
  const log = () => home.path('data', 'chain.log');
  const has = (id) => home.state().account(id) !== undefined;

  /** Returns the log, and where its last two frames begin. */
  async function twoPatches() {
    const node = await home.open();
    const starts = ['a.near', 'b.near'].map((id) => {
      const { size } = fs.statSync(log());
      node.patch([account(id)]);
      return size;
    });
    home.close();
    return { bytes: fs.readFileSync(log()), starts };
  }

  it('keeps what was acknowledged through a kill: a status, a patch, a jump, a yield and the height', async () => {
    let server = await runSandbox(home.folder, { args: ['--block-time', '20'] });
    const result = async (method, params) => {
      const reply = await rpc(server.url, method, params);
      assert.equal(reply.error, undefined);
      return reply.result;
    };
    const latest = async () => (await result('block', { finality: 'final' })).header;
    let nonce = 0;
    const send = async (list, wait_until) => {
      const fields = { nonce: ++nonce, actions: list, blockHash: base58.decode((await latest()).hash) };
      const signed_tx_base64 = signedBytes(home.json('validator_key.json').secret_key, fields).toString('base64');
      return wait_until
        ? result('send_tx', { signed_tx_base64, wait_until })
        : result('broadcast_tx_async', [signed_tx_base64]);
    };
    try {
      await result('sandbox_fast_forward', { delta_height: 1_000_000 });
      await result('sandbox_patch_state', { records: [account('a.near')] });
      const deployed = await send(NEW_VAULT, 'FINAL');
      const { height } = await latest();
      let before;
      do before = await latest();
      while (before.height < height + 2);
      await server.stop('SIGKILL');

      server = await runSandbox(home.folder, { args: ['--block-time', '60000'] });
      const after = await latest();
      assert.ok(after.height > before.height && BigInt(after.timestamp_nanosec) > BigInt(before.timestamp_nanosec));
      assert.deepEqual((await result('block', { block_id: before.hash })).header, before);
      const asked = await send([call('ask', { question: 'why' })]);
      await server.stop('SIGKILL');

      server = await runSandbox(home.folder);
      const status = (tx_hash) => result('tx', { tx_hash, sender_account_id: 'test.near', wait_until: 'FINAL' });
      assert.deepEqual(await status(deployed.transaction.hash), deployed);
      const query = { request_type: 'view_account', account_id: 'a.near', finality: 'final' };
      assert.equal((await result('query', query)).amount, '5');
      await send([call('answer', { question: 'why', answer: '42' })], 'FINAL');
      assert.deepEqual((await status(asked)).status, { SuccessValue: btoa('"42"') });
    } finally {
      await server.stop();
    }
  });

  it('opens a home of format 1, and goes on from it', async () => {
    fs.cpSync(new URL('format-1', import.meta.url), home.folder, { recursive: true });
    const { hashes, height, statuses, records } = home.json('expected.json');
    const node = await home.open();
    assert.equal(node.latest.height, height + 1);
    assert.deepEqual(JSON.parse(stringify([...dumpRecords(home.state())])), records);
    node.fastForward(200);
    for (const [index, hash] of hashes.entries()) {
      const request = { jsonrpc: '2.0', id: 1, method: 'EXPERIMENTAL_tx_status', params: [hash, 'test.near'] };
      assert.deepEqual(JSON.parse((await answer(node, JSON.stringify(request))).body).result.status, statuses[index]);
    }
    assert.equal(home.resultOf(home.send([actions.transfer(1n)])), '');
  });

  it('stores a contract once', async () => {
    for (let count = 0; count < 3; count++) {
      await home.open();
      home.send([actions.deployContract(vault)]);
      home.send([actions.deployContract(vault)]);
    }
    assert.equal(Math.floor(fs.statSync(log()).size / vault.length), 1);
    await home.open();
    assert.deepEqual(home.state().code('test.near', home.state().account('test.near')), new Uint8Array(vault));
  });

  it('drops a last frame that was cut anywhere, or left blank', async () => {
    const { bytes, starts } = await twoPatches();
    const cuts = [1, 7, 15, 16, 17, 100].map((kept) => bytes.subarray(0, starts[1] + kept));
    for (const torn of [...cuts, bytes.subarray(0, -1), Buffer.from(bytes).fill(0, starts[1])]) {
      fs.writeFileSync(log(), torn);
      (await home.open()).patch([account('c.near')]);
      await home.open();
      assert.deepEqual(['a.near', 'b.near', 'c.near'].map(has), [true, false, true]);
      home.close();
    }
  });

  it('refuses damage and a later format, and leaves the file alone', async () => {
    const { bytes, starts } = await twoPatches();
    const flipped = (at) => bytes.with(at, bytes[at] ^ 0x40);
    for (const [contents, message] of [
      ...[2, 5, 9, 50].map((offset) => [flipped(starts[0] + offset), RegExp(`damaged at byte ${starts[0]}`)]),
      [flipped(bytes.length - 1), RegExp(`damaged at byte ${starts[1]}`)],
      [Buffer.from(bytes.toString('latin1').replace('format 1', 'format 2'), 'latin1'), /has format 2.*upgrade/],
      [Buffer.alloc(0), /chain.log: is not a gasworks chain log/],
    ]) {
      fs.writeFileSync(log(), contents);
      await assert.rejects(home.open(), { name: 'InputError', message });
      assert.ok(fs.readFileSync(log()).equals(contents));
    }
  });

  it('does not acknowledge a write that failed half way, and goes on', async () => {
    const node = await home.open();
    const [{ latest }, deploy, { writeSync }] = [node, home.sign(NEW_VAULT), fs];
    fs.writeSync = (file, bytes, offset, length, position) => {
      writeSync(file, bytes, offset, length >> 1, position);
      throw new Error('no space left on device');
    };
    try {
      syncBuiltinESMExports();
      assert.throws(() => node.submit(deploy), { name: 'StoreError', message: /data: no space left/ });
    } finally {
      fs.writeSync = writeSync;
      syncBuiltinESMExports();
    }
    assert.deepEqual([node.latest, node.transaction(deploy.hash)], [latest, undefined]);
    node.patch([account('a.near')]);
    assert.equal(node.submit(deploy), undefined);
    await home.open();
    assert.deepEqual([has('a.near'), home.resultOf(deploy)], [true, '']);
    assert.equal(home.state().code('test.near', home.state().account('test.near')).length, vault.length);
  });

  it('refuses a second server on one home', async () => {
    await home.open();
    await assert.rejects(SandboxNode.open(await readHome(home.folder)), /data: is in use by another server/);
  });

  it('refuses a genesis with other records, but not the same one saved another way', async () => {
    await twoPatches();
    home.edit('genesis.json', ({ records: [{ Account }] }) => {
      Account.account = Object.fromEntries(Object.entries(Account.account).toReversed());
    });
    await home.open();
    home.edit('genesis.json', ({ records }) => records.push(account('z.near')));
    await assert.rejects(home.open(), /was made from another genesis/);
    fs.rmSync(home.path('data'), { recursive: true });
    await home.open();
    assert.deepEqual(['a.near', 'z.near'].map(has), [false, true]);
  });

  it('reads back any plain data', () => {
    const large = fc.nat(2).map((byte) => new Uint8Array(3000 + byte).fill(byte));
    const leaf = fc.oneof(fc.bigInt(), fc.uint8Array(), large, fc.string({ unit: 'binary' }), fc.constant(null));
    const list = fc.array(fc.oneof(leaf, fc.record({ a: leaf, length: fc.array(leaf) }, { noNullPrototype: true })));
    const [hashes, read] = [new Set(), new Map()];
    const property = fc.property(list, (value) => {
      const { payload, added } = encode(value, hashes);
      for (const hash of added) hashes.add(hash);
      assert.deepEqual(decode(payload, read), value);
    });
    fc.assert(property, { seed: 1 });
  });
});
