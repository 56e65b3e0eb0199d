import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { forkChain } from 'gasworks/chain';
import { depositTokens, succeeded, tokensOf } from './fixtures.js';
import { BIG_NONCE, HASH, hashOf, HEIGHT, keyOf, refuses, startMock } from './fork-mock.js';

describe("a fork's cache", () => {
  let node, cacheDir;
  beforeEach(async () => {
    node = await startMock();
    cacheDir = fs.mkdtempSync(join(tmpdir(), 'gasworks-fork-'));
  });
  afterEach(async () => {
    await node.stop();
    fs.rmSync(cacheDir, { recursive: true });
  });

  const fork = (options = {}) => forkChain({ url: node.url, block: HASH, cacheDir, retries: 0, ...options });
  const files = () =>
    fs
      .readdirSync(cacheDir, { recursive: true })
      .map((name) => join(cacheDir, name))
      .filter((path) => fs.statSync(path).isFile());

  function exercise(chain) {
    assert.equal(succeeded(depositTokens(chain, 1000n)).json(), '600');
    assert.equal(chain.account('nobody.near'), undefined);
    assert.equal(chain.accessKeys('alice.near').get(keyOf('full')).nonce, BIG_NONCE);
  }

  it('runs a fork again with the server gone, by height or by hash', async () => {
    exercise(fork({ block: 'final' }));
    await node.stop();
    exercise(fork({ block: HEIGHT }));
    exercise(fork({ url: `${node.url}/another-key` }));
    refuses(() => fork().account('bob.near'), /the account bob.near.*connection failed \([A-Z_]+\). Check url/);
    refuses(() => fork({ block: 'final' }), /the final block/);
    refuses(() => fork({ block: HEIGHT, url: `${node.url}/another-network` }), /block 170000000/);
  });

  it('asks nothing for a hash, and for a height only whether it is the same block', async () => {
    exercise(fork({ block: HEIGHT }));
    await node.requests();
    exercise(fork());
    assert.equal((await node.requests()).length, 0);
    exercise(fork({ block: HEIGHT }));
    assert.equal((await node.requests()).length, 1);

    await node.set([{ on: 'view_account', change: { amount: '5' } }], { header: { hash: hashOf('after a reset') } });
    assert.equal(fork({ block: HEIGHT }).balanceOf('alice.near'), 5n);
  });

  it('keeps no error, no wrong answer and no secret', async () => {
    const options = { block: HEIGHT, url: `${node.url}/my-secret`, headers: { key: 'my-secret' } };
    for (const fault of [{ cause: 'INTERNAL_ERROR' }, { change: { code_base64: '' } }]) {
      fork(options).account('token.near');
      const before = files();
      await node.set([{ on: 'view_code', ...fault }]);
      refuses(() => tokensOf(fork(options), 'alice.near'), /the code of token.near/);
      assert.deepEqual(files(), before);
    }
    await node.set();
    exercise(fork(options));
    assert.ok(files().every((path) => !(path + fs.readFileSync(path)).includes('my-secret')));
  });

  const damages = {
    'cut short': (contents) => contents.slice(0, -9),
    'changed but well formed': (contents) => contents.replace(/\n(.*?)[2-8]/, '\n$19'),
    'in a later format': (contents) => contents.replace('"format":1', '"format":2'),
    "another's": (_, other) => other,
  };
  for (const [name, damage] of Object.entries(damages)) {
    it(`fetches and mends entries that are ${name}`, async () => {
      exercise(fork());
      const count = (await node.requests()).length;
      const read = () => files().map((path) => fs.readFileSync(path, 'utf8'));
      const sound = read();
      files().forEach((path, at) => fs.writeFileSync(path, damage(sound[at], sound.at(at - 1))));
      const damaged = read().filter((contents, at) => contents !== sound[at]).length;
      assert.ok(damaged > count / 2, `${damaged} of ${count}`);
      exercise(fork());
      assert.equal((await node.requests()).length, damaged);
      assert.deepEqual(read(), sound);
    });
  }

  it('reads entries that a checkout has given CRLF and a BOM', async () => {
    exercise(fork());
    for (const path of files())
      fs.writeFileSync(path, `\ufeff${fs.readFileSync(path, 'utf8').replaceAll('\n', '\r\n')}`);
    await node.stop();
    exercise(fork());
  });

  it('is shared by processes that fill it at once', async () => {
    const script = `
      import { forkChain } from 'gasworks/chain';
      const chain = forkChain(${JSON.stringify({ url: node.url, block: HEIGHT, cacheDir })});
      console.log(chain.view('token.near', 'ft_balance_of', { args: { account_id: 'alice.near' } }).json());`;
    const run = () => promisify(execFile)(process.execPath, ['--input-type=module', '-e', script]);
    for (const { stdout } of await Promise.all([run(), run(), run()])) assert.equal(stdout, '1000\n');
    await node.stop();
    assert.equal(tokensOf(fork({ block: HEIGHT }), 'alice.near'), '1000');
    assert.ok(files().every((path) => !path.endsWith('.tmp')));
  });

  it('says so when it cannot be written', () => {
    fs.writeFileSync(join(cacheDir, 'file'), '');
    refuses(() => fork({ cacheDir: join(cacheDir, 'file') }), /Cannot write to the cache in .*file \(E[A-Z]+\)/);
  });
});
