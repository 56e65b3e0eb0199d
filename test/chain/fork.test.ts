import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { Chain, forkChain, NEAR } from 'gasworks/chain';
import { depositTokens, succeeded, token, tokensOf } from './fixtures.js';
import { BIG_NONCE, HASH, hashOf, HEIGHT, keyOf, original, refuses, startMock } from './fork-mock.js';
import { contract } from '../vm/contracts.js';

const text = (bytes) => bytes && new TextDecoder().decode(bytes);

describe('forkChain', () => {
  let node;
  before(async () => (node = await startMock()));
  beforeEach(() => node.set());
  after(() => node.stop());

  const fork = (options = {}) => forkChain({ url: node.url, ...options });
  const kinds = async () => (await node.requests()).map(({ kind }) => kind);

  it('pins the final block, a height or a hash, however it is spelt', async () => {
    for (const block of [undefined, 'final', HEIGHT, BigInt(HEIGHT), `${HEIGHT}\r\n`, HASH]) {
      const chain = fork({ block, url: `\ufeff ${node.url}\r\n` });
      assert.ok(chain instanceof Chain);
      assert.deepEqual([chain.height, chain.timestamp, chain.epochHeight], [HEIGHT, 1760000000123456789n, 3456]);
    }
    assert.deepEqual(new Set(await kinds()), new Set(['block', 'EXPERIMENTAL_protocol_config', 'validators']));
  });

  it("takes the network's gas price, chain id, validators and epoch length, unless told otherwise", async () => {
    const probe = await contract(
      `
      (func (export "stake") (call $validator_total_stake (i64.const 0)) (call $value_return (i64.const 1) (i64.const 0)))
      (func (export "id") (call $chain_id (i64.const 0)) (call $value_return (i64.const -1) (i64.const 0)))`,
      { validator_total_stake: '(param i64)', chain_id: '(param i64)' },
    );
    function settingsOf(chain) {
      const { burntTokens, burntGas } = chain.transfer('alice.near', 'bob.near', 1);
      chain.deploy('probe.near', probe);
      const [stake, id] = ['stake', 'id'].map((method) => succeeded(chain.call('probe.near', method)).value);
      chain.runBlocks(1000);
      return [burntTokens / burntGas, text(id), stake[0], chain.epochHeight];
    }
    const header = {
      height: HEIGHT,
      hash: HASH,
      epoch_id: hashOf('epoch'),
      timestamp_nanosec: '1',
      gas_price: '200000000',
    };
    await node.set([{ on: 'block', change: { header } }]);
    assert.deepEqual(settingsOf(fork({ chainId: undefined })), [200_000_000n, 'mocknet', 77, 3458]);

    await node.set([{ on: 'validators', cause: 'VALIDATOR_INFO_UNAVAILABLE' }]);
    refuses(fork, /VALIDATOR_INFO_UNAVAILABLE.*pass both epochHeight and validators/);
    const own = { gasPrice: 300_000_000, chainId: 'mine', validators: {}, epochHeight: 7, epochLength: 1000 };
    assert.deepEqual(settingsOf(fork(own)), [300_000_000n, 'mine', 0, 8]);
  });

  it('refuses a protocol version that it lacks, until one is chosen', async () => {
    for (const protocol_version of [40, 999]) {
      await node.set([{ on: 'EXPERIMENTAL_protocol_config', change: { protocol_version } }]);
      refuses(fork, new RegExp(`protocol version ${protocol_version}, .* Pass protocolVersion: \\d+`));
      assert.equal(tokensOf(fork({ protocolVersion: 88 }), 'alice.near'), '1000');
    }
  });

  it("runs under the network's protocol version", async () => {
    await node.set([{ on: 'EXPERIMENTAL_protocol_config', change: { protocol_version: 86 } }]);
    assert.match(String(depositTokens(fork(), 1n)), /imports "promise_batch_action_universal_state_init"/);
  });

  it('runs a cross-contract call as the original chain does', () => {
    const [forked, local] = [fork(), original()].map((chain) => {
      const result = succeeded(depositTokens(chain, 1000n));
      const accounts = ['alice.near', 'token.near', 'vault.near'].map((id) => chain.account(id));
      return [result.json(), result.burntGas, result.logs, accounts, chain.listStorage('token.near')];
    });
    assert.deepEqual(forked, local);
    assert.equal(tokensOf(fork(), 'alice.near'), '1000');
  });

  it('asks for what a call needs, once, even across a restore', async () => {
    const chain = fork();
    const start = chain.snapshot();
    await node.requests();
    tokensOf(chain, 'alice.near');
    assert.deepEqual(await kinds(), ['view_account', 'view_code', 'view_state', 'view_state']);
    chain.restore(start);
    tokensOf(chain, 'alice.near');
    assert.deepEqual(await kinds(), []);

    chain.setStorage(chain.createAccount('new.near'), 'key', 'value');
    chain.setAccessKey('new.near', keyOf('new'));
    assert.deepEqual([chain.listStorage('new.near').length, chain.accessKeys('new.near').size], [1, 1]);
    assert.deepEqual(await kinds(), ['view_account']);
  });

  for (const isOld of [false, true]) {
    it(`tells a key from those that start with it, on a node that ${isOld ? 'does not page' : 'pages'}`, async () => {
      await node.set([], { isOld });
      const chain = fork();
      const values = ['', 'a', 'ab', 'abc', 'abcd', 'b'].map((key) => text(chain.getStorage('nested.near', key)));
      assert.deepEqual(values, ['', 'A', 'AB', 'ABC', undefined, undefined]);
      chain.removeStorage('nested.near', 'ab');
      chain.setStorage('nested.near', 'aa', 'new');
      const list = (prefix) => chain.listStorage('nested.near', prefix).map((entry) => entry.map(text).join('='));
      assert.deepEqual(list(''), ['=', 'a=A', 'aa=new', 'abc=ABC', 'bc=BC']);
      assert.deepEqual(list('a'), ['a=A', 'aa=new', 'abc=ABC']);
    });
  }

  it('reads every kind of key, with nonces past 2^53', () => {
    const permission = { receiver: 'token.near', methods: ['ft_transfer'], allowance: NEAR };
    const gasKey = (nonces, terms) => ({ nonce: 0n, permission: terms, gasKey: { balance: NEAR, nonces } });
    assert.deepEqual(
      fork().accessKeys('alice.near'),
      new Map([
        [keyOf('full'), { nonce: BIG_NONCE, permission: undefined, gasKey: undefined }],
        [keyOf('calls'), { nonce: BIG_NONCE, permission, gasKey: undefined }],
        [keyOf('gas'), gasKey([5n, BIG_NONCE], undefined)],
        [keyOf('gas calls'), gasKey([1n, 2n], { ...permission, allowance: undefined })],
        [`ml-dsa-65-hash:${hashOf('quantum')}`, gasKey([0n, 0n], undefined)],
      ]),
    );
  });

  it("applies a key's permission, and knows a missing key in both of its forms", async () => {
    const send = (name) => String(depositTokens(fork(), 1n, { signerKey: keyOf(name) }));
    assert.match(send('calls'), /DepositWithFunctionCall/);
    assert.match(send('none'), /AccessKeyNotFound/);
    await node.set([{ on: 'view_access_key', cause: 'UNKNOWN_ACCESS_KEY' }]);
    assert.match(send('none'), /AccessKeyNotFound/);
  });

  it('runs global contracts, and knows one that is missing', () => {
    const chain = fork();
    const args = { account_id: 'alice.near' };
    for (const id of ['by-hash.near', 'by-account.near'])
      assert.equal(chain.view(id, 'ft_balance_of', { args }).json(), '1000');
    const use = (contract) =>
      chain.send({ signer: 'bob.near', receiver: 'bob.near', actions: [{ kind: 'UseGlobalContract', contract }] });
    assert.match(String(use({ account: 'nobody.near' })), /GlobalContractDoesNotExist/);
    assert.match(String(use({ codeHash: new Uint8Array(32) })), /GlobalContractDoesNotExist/);
    succeeded(use({ codeHash: token.hash }));
  });

  it('reads an uninitialised account, and one that does not exist', () => {
    const chain = fork();
    assert.equal(chain.account('waiting.near').bootstrapNonce, BIG_NONCE);
    assert.equal(chain.account('nobody.near'), undefined);
  });

  it('does not bring back what a deleted account had', () => {
    const chain = fork();
    const actions = [{ kind: 'DeleteAccount', beneficiary: 'bob.near' }];
    succeeded(chain.send({ signer: 'nested.near', receiver: 'nested.near', actions }));
    assert.equal(chain.account('nested.near'), undefined);
    assert.deepEqual(chain.listStorage(chain.createAccount('nested.near')), []);
  });

  it('undoes a call when a read fails at any point of it, and can then make it again', async () => {
    const summary = (chain) => [chain.height, chain.balanceOf('alice.near'), tokensOf(chain, 'vault.near')];
    const whole = fork();
    const before = summary(fork());
    await node.requests();
    succeeded(depositTokens(whole, 10n));
    const reads = (await kinds()).filter((kind) => kind === 'view_state').length;
    assert.ok(reads > 3);
    for (let skip = 0; skip < reads; skip++) {
      await node.set([{ on: 'view_state', skip, times: 1, cause: 'UNAVAILABLE_SHARD' }]);
      const chain = fork();
      refuses(() => depositTokens(chain, 10n), /^Cannot read the storage of \w+.near from http/);
      assert.deepEqual(summary(chain), before);
      succeeded(depositTokens(chain, 10n));
      assert.deepEqual(summary(chain), summary(whole));
    }
  });

  it('refuses bad options before any request', async () => {
    for (const [options, pattern] of [
      [{ url: undefined }, /there is no default/],
      [{ url: '127.0.0.1/secret' }, /^url must be a whole URL that starts with http:\/\/ or https:\/\/$/],
      [{ blok: 1 }, /did you mean block/],
      ...[-1, 1.5, 2 ** 60, 'latest', '', null, [1]].map((block) => [{ block }, /block must be/]),
      [{ retries: -1 }, /retries must be/],
      [{ timeout: Infinity }, /timeout must be/],
      [{ cacheDir: '' }, /cacheDir must be/],
      [{ headers: new Map() }, /plain object/],
      [{ headers: { 'x-key': undefined } }, /The header x-key must be a string/],
      [{ headers: { 'x-key': 'sec\nret' } }, /^The header x-key must be a string of one line, in ASCII$/],
      [{ headers: { 'x-key: secret': '' } }, /with no colon$/],
    ])
      assert.throws(() => fork(options), { message: pattern });
    assert.deepEqual(await kinds(), []);
  });

  it('starts one worker, at the first fork, and lets the process end', () => {
    const input = `
      const seen = [];
      process.on('worker', () => seen.push('worker'));
      const { forkChain } = await import('gasworks/chain');
      await new Promise(setImmediate);
      seen.push('loaded');
      for (const _ of [1, 2]) forkChain({ url: '${node.url}' });
      process.on('exit', () => console.log(seen.join()));`;
    const output = execFileSync(process.execPath, ['--input-type=module'], {
      input,
      encoding: 'utf8',
      timeout: 60_000,
    });
    assert.equal(output, 'loaded,worker\n');
  });
});
