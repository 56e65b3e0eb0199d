import assert from 'node:assert/strict';
import { Chain, NEAR, TGAS } from '../../src/node/chain.js';
import { Profiler } from '../../src/profile/index.js';
import { Engine, hostFunction, InMemoryExternal } from '../../src/index.js';
import { contract } from '../vm/contracts.js';
import { depositTokens, succeeded, token, tokenAndVault, tokensOf } from './fixtures.js';

const text = (bytes) => bytes && new TextDecoder().decode(bytes);
const methodsOf = (result) =>
  result.receipts.filter(({ isRefund }) => !isRefund).map(({ actions }) => actions[0].method);

describe('Chain', () => {
  let chain, start;
  before(() => (start = (chain = tokenAndVault()).snapshot()));
  beforeEach(() => chain.restore(start));

  const ask = (question) => chain.call('vault.near', 'ask', { signer: 'alice.near', args: { question } });
  const answer = (question, options) =>
    chain.call('vault.near', 'answer', { args: { question, answer: '42' }, ...options });

  it('runs every receipt of a transfer that is partly refunded', () => {
    const result = depositTokens(chain, 1000n);
    assert.equal(result.json(), '600');
    assert.deepEqual(methodsOf(result), ['ft_transfer_call', 'ft_on_transfer', 'ft_resolve_transfer']);
    assert.deepEqual([tokensOf(chain, 'alice.near'), tokensOf(chain, 'vault.near')], ['400', '600']);
    assert.equal(result.logs[1], 'Kept 600 of 1000 from alice.near');
  });

  it('charges the signer exactly what is burnt and attached', () => {
    const before = chain.balanceOf('alice.near');
    const result = depositTokens(chain, 10n);
    assert.equal(result.burntTokens, result.burntGas * 100_000_000n);
    assert.equal(before - chain.balanceOf('alice.near'), result.burntTokens + 1n);
  });

  it('burns what the engine burns for the same call on the same storage', () => {
    const external = new InMemoryExternal({ entries: chain.listStorage('token.near') });
    const input = '{"receiver_id":"bob.near","amount":"7"}';
    const bare = new Engine().run(token, 'ft_transfer', { external, input, deposit: 1 });
    const result = chain.call('token.near', 'ft_transfer', { signer: 'alice.near', input, deposit: 1 });
    assert.equal(succeeded(result).tree.calls[0].burntGas, bare.burntGas);
  });

  it('succeeds when a callback has handled a failure, and lists that failure', () => {
    const result = depositTokens(chain, 10n, {}, 'refuse');
    assert.equal(result.json(), '0');
    assert.deepEqual(
      result.failures.map(({ receiver, error }) => [receiver, error.kind]),
      [['vault.near', 'GuestPanic']],
    );
    assert.equal(tokensOf(chain, 'alice.near'), '1000');
  });

  it('gives a joint callback its results in order', () => {
    succeeded(depositTokens(chain, 5n));
    const holdings = (first, second) => chain.call('vault.near', 'holdings', { args: { first, second } }).json();
    assert.deepEqual(holdings('token.near', 'nobody.near'), ['5', null]);
    assert.deepEqual(holdings('nobody.near', 'token.near'), [null, '5']);
  });

  it('steps a block at a time', () => {
    const result = depositTokens(chain, 10n, { wait: false });
    const ran = () => result.receipts.filter(({ status, isRefund }) => status !== 'pending' && !isRefund).length;
    const seen = [1, 2, 3, 4].map(() => (chain.runBlock(), [ran(), result.status]));
    assert.deepEqual(seen, [
      [0, 'pending'],
      [1, 'pending'],
      [2, 'pending'],
      [3, 'succeeded'],
    ]);
  });

  it('fails one chosen call, to test its callback', () => {
    chain.failNext({ receiver: 'vault.near', method: 'ft_on_transfer' });
    assert.equal(depositTokens(chain, 10n).json(), '0');
    assert.equal(depositTokens(chain, 10n).json(), '10');
  });

  it('changes nothing in a dry run, which burns what the real one does', () => {
    const state = () => [chain.height, chain.totalSupply, chain.listStorage('token.near'), chain.account('alice.near')];
    const before = state();
    const dry = depositTokens(chain, 10n, { dryRun: true });
    assert.deepEqual(state(), before);
    assert.equal(succeeded(dry).burntGas, depositTokens(chain, 10n).burntGas);
  });

  it('moves the time in both directions', () => {
    succeeded(depositTokens(chain, 10n));
    const withdraw = () =>
      chain.call('vault.near', 'withdraw', { signer: 'alice.near', args: { receiver_id: 'alice.near' }, dryRun: true });
    const { timestamp } = chain;
    chain.runBlocks(3600);
    assert.equal(withdraw().json(), true);
    chain.setBlock({ timestamp, height: 1 });
    assert.match(withdraw().error.message, /Still locked/);
  });

  it('jumps a million blocks, with their time and epochs', () => {
    const { height, timestamp } = chain;
    chain.runBlocks(1_000_000);
    assert.deepEqual([chain.height - height, chain.timestamp - timestamp, chain.epochHeight], [1e6, 10n ** 15n, 24]);
  });

  describe('with a yield', () => {
    it('stays pending until it is resumed', () => {
      const asked = ask('why');
      assert.throws(() => asked.json(), /no result yet/);
      assert.equal(answer('why').json(), true);
      assert.equal(asked.json(), '42');
    });

    it('times out after 200 blocks, even in one jump', () => {
      const asked = ask('why');
      chain.runBlocks(1_000_000);
      assert.equal(asked.json(), null);
      assert.equal(asked.tree.children[0].height - asked.tree.height, 201);
    });

    it('lets a resume in the last block win over the timeout', () => {
      const asked = ask('why');
      chain.runBlocks(asked.tree.height + 199 - chain.height);
      assert.equal(answer('why').json(), true);
      assert.equal(asked.json(), '42');
    });

    it('is pending again after a restore', () => {
      const asked = ask('why');
      const waiting = chain.snapshot();
      answer('why');
      chain.restore(waiting);
      assert.equal(asked.status, 'pending');
      chain.runBlocks(300);
      assert.equal(asked.json(), null);
    });
  });

  it('restores snapshots in any order, and only its own', () => {
    const snapshots = ['a', 'b'].map((value) => (chain.setStorage('bob.near', 'key', value), chain.snapshot()));
    const after = (snapshot) => (chain.restore(snapshot), text(chain.getStorage('bob.near', 'key')));
    assert.deepEqual([snapshots[0], snapshots[1], start, snapshots[0]].map(after), ['a', 'b', undefined, 'a']);
    assert.throws(() => new Chain().restore(start), /this chain's snapshot/);
  });

  it('keeps storage usage true as state is set', () => {
    chain.setStorage('bob.near', 'key', 'value');
    chain.setAccessKey('bob.near', 'ed25519:6E8sCci9badyRkXb3JoRpBj5p8C6Tw41ELDZoiihKEtp');
    assert.equal(chain.account('bob.near').storageUsage, 100 + 48 + 82);
    chain.removeStorage('bob.near', 'key');
    chain.removeAccessKey('bob.near', 'ed25519:6E8sCci9badyRkXb3JoRpBj5p8C6Tw41ELDZoiihKEtp');
    assert.equal(chain.account('bob.near').storageUsage, 100);
  });

  it('copies a key from one account to another, with its nonce', () => {
    const key = 'ed25519:6E8sCci9badyRkXb3JoRpBj5p8C6Tw41ELDZoiihKEtp';
    chain.setAccessKey('bob.near', key, { nonce: 7, permission: { receiver: 'token.near', allowance: NEAR } });
    chain.setAccessKey('alice.near', key, chain.accessKeys('bob.near').get(key));
    assert.deepEqual(chain.accessKeys('alice.near'), chain.accessKeys('bob.near'));
    assert.equal(chain.accessKeys('alice.near').get(key).nonce, 7n);
  });

  it('gives results that can be compared, spread and saved as JSON', () => {
    const [result, again] = [1, 2].map(() => depositTokens(chain, 10n, { dryRun: true }));
    assert.deepEqual(result, again);
    assert.notDeepEqual(result, depositTokens(chain, 11n));
    const { status, value, burntGas } = JSON.parse(JSON.stringify(result));
    assert.deepEqual([status, atob(value), burntGas], ['succeeded', '"10"', String({ ...result }.burntGas)]);
  });

  it('gives a view a status, and says which method it lacks', () => {
    const [found, missing] = ['ft_total_supply', 'ft_total_suply'].map((method) => chain.view('token.near', method));
    assert.deepEqual([found.status, missing.status], ['succeeded', 'failed']);
    assert.throws(() => missing.json(), /ft_total_suply/);
  });

  it('shows gas too small for Tgas as it is', () => {
    assert.match(String(chain.call('token.near', 'ft_total_supply', { gas: 30 })), /call ft_total_supply, 30 gas/);
  });

  it('prints the tree of receipts, with control characters spelt out', () => {
    const lines = String(depositTokens(chain, 10n, { gas: 100n * TGAS }, 'refuse')).split('\n');
    assert.match(lines[0], /^Transaction by alice.near: succeeded, \d\.\d{6} Tgas, 0\.000\d+ NEAR$/);
    assert.match(lines[1], /^└─ token.near: call ft_transfer_call .* 100.000000 Tgas, 1 yoctoNEAR {2}\[burnt /);
    assert.ok(lines.includes('   │  FAILED: Smart contract panicked: Refused on request'));
    assert.match(String(chain.call('token.near', '\u001b[2J')), /call \\u001b\[2J,/);
  });

  it('profiles every call of the tree', () => {
    const profiler = new Profiler();
    const result = depositTokens(chain, 10n, { profiler });
    const burnt = result.receipts.flatMap(({ calls }) => calls).map(({ burntGas }) => Number(burntGas));
    assert.deepEqual(
      profiler.calls.map(({ root }) => root.gas),
      burnt,
    );
  });

  it('is as it was after an exception from a host function', async () => {
    const broken = hostFunction({ name: 'broken', params: [], run: () => assert.fail('out of order') });
    const own = new Chain({ hostFunctions: [broken] });
    own.deploy('a.near', await contract('(func (export "f") (call $broken))', { broken: '' }));
    assert.throws(() => own.call('a.near', 'f'), /out of order/);
    assert.deepEqual([own.height, own.balanceOf('a.near')], [1, 1000n * NEAR]);
    own.runBlock();
  });

  for (const [mistake, message] of [
    [() => chain.call('token.near', 'f', { deposti: 1 }), /did you mean deposit\?/],
    [() => chain.call('Token', 'f'), /The receiver must be an account id/],
    [() => chain.call('token.near', 'f', { args: {}, input: '' }), /not both/],
    [() => chain.call('token.near', 'f', {}, { deposit: 1 }), /^TypeError: call.* takes 3 arguments, not 4/],
    [() => chain.view('token.near', 'f', {}, {}), /^TypeError: view.* takes 3 arguments/],
    [() => chain.deploy('a.near', token, { balance: 1 }), /takes 2 arguments/],
    [() => chain.call('token.near', 'f', { dryRun: 'false' }), /dryRun must be true or false/],
    [() => chain.call('token.near', 'f', { args: { amount: 1e24 } }), /"amount" in args is 1e\+24, which has lost/],
    [() => chain.call('token.near', 'f', { args: [{ amount: NaN }] }), /is NaN/],
    [() => chain.call('token.near', 'f', { args: new Map([['a', 1]]) }), /args is a Map/],
    [() => chain.call('token.near', 'f', { args: { key: new Uint8Array(2) } }), /is a Uint8Array/],
    [() => chain.call('token.near', 'f', { args: { id: Promise.resolve() } }), /needs an await/],
    [() => chain.call('tokn.near', 'f'), /tokn.near does not exist/],
    [() => chain.setStorage('bob.near', 'key'), /A value must be/],
    [() => chain.setBlock({ timestamp: 1_800_000_000_000 }), /looks like milliseconds/],
    [() => chain.runBlock(10), /runBlocks\(count\)/],
    [() => chain.view('nobody.near', 'f'), /nobody.near does not exist/],
    [() => chain.view('bob.near', 'f'), /bob.near has no contract/],
    [() => chain.createAccount('bob.near'), /exists already/],
    [() => chain.deploy('a.near', Uint8Array.of(1)), /cannot run/],
    [() => chain.runBlocks(-1), /whole number/],
    [() => chain.runBlocks(1e12), /time would pass/],
    [() => chain.send(Uint8Array.of(1, 2, 3)), /not a signed transaction: the bytes end early/],
    [() => chain.send({ signer: 'bob.near', receiver: 'bob.near', actions: [{ kind: 'Pay' }] }), /actions\[0\].kind/],
    [() => chain.setAccessKey('bob.near', 'ed25519:abc'), /key in base58/],
  ]) {
    it(`refuses a mistake with ${message}`, () => assert.throws(mistake, message));
  }
});
