import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { actions } from 'near-api-js';
import { fromBinary } from '../../src/chain/ids.js';
import { STATES_KEPT } from '../../src/sandbox/history.js';
import { IDLE_BLOCKS_KEPT } from '../../src/sandbox/store/idle-blocks.js';
import { NEW_VAULT, account, call, eachWithHome } from './homes.js';

const SECOND = 1_000_000_000n;
const NEAR = 10n ** 24n;

describe('a sandbox node', () => {
  const home = eachWithHome();
  const pay = (fields?) => home.sign([actions.transfer(1n)], { receiver: 'near', ...fields });
  const paid = () => home.state().account('near').balance - 10n ** 9n * NEAR;
  const { now } = Date;
  let node;
  beforeEach(async () => (node = await home.open()));
  afterEach(() => (Date.now = now));
  const setClock = (time) => (Date.now = () => time);

  it("starts with near-sandbox's accounts, stake and storage usage", () => {
    const { balance, lockedBalance, storageUsage } = home.state().account('test.near');
    assert.deepEqual([balance, lockedBalance, storageUsage], [10n ** 9n * NEAR, 50_000_000n * NEAR, 182]);
    assert.equal(node.latest.totalSupply, BigInt(home.json('genesis.json').total_supply));
    assert.equal(node.network.minimumStake / NEAR, 800n);
  });

  it('runs a transaction once, with all its receipts, and keeps the state before it', () => {
    const [transaction, before] = [pay(), node.latest];
    assert.equal(node.submit(transaction), undefined);
    assert.equal(node.submit(transaction), undefined);
    assert.deepEqual([home.resultOf(transaction), paid()], ['', 1n]);
    assert.equal(node.stateAfter(before).account('near').balance, 10n ** 9n * NEAR);
  });

  it('makes no block for a refusal, and does not take a known hash for a good signature', () => {
    const transaction = pay();
    node.submit(transaction);
    const { latest } = node;
    const signature = transaction.signature.with(5, transaction.signature[5] ^ 1);
    assert.equal(node.submit({ ...transaction, signature }).kind, 'InvalidSignature');
    assert.equal(node.submit(pay({ nonce: 1 })).kind, 'InvalidNonce');
    assert.equal(node.latest, latest);
  });

  it('lets a block hash expire only when both its blocks and its time are up', () => {
    assert.deepEqual(node.submit(pay({ blockHash: new Uint8Array(32) })).json, { InvalidTxError: 'Expired' });
    setClock(now() + 1000);
    node.tick();
    const blockHash = fromBinary(node.latest.hash);
    for (let count = 0; count < 150; count++) node.tick();
    assert.equal(node.submit(pay({ blockHash })), undefined);
    node.fastForward(50);
    assert.equal(node.submit(pay({ blockHash })).kind, 'Expired');
  });

  it('follows the wall clock, but never backwards', () => {
    const later = now() + 5000;
    setClock(later);
    node.tick();
    assert.equal(node.latest.timestamp, BigInt(later) * 1_000_000n);
    setClock(0);
    node.tick();
    assert.equal(node.latest.timestamp, BigInt(later) * 1_000_000n + 1n);
  });

  it('jumps a million blocks of 1.3 seconds, and times a yield out on the way', () => {
    setClock(now() + 5000);
    home.send(NEW_VAULT);
    const asked = home.send([call('ask', { question: 'why' })]);
    assert.equal(home.resultOf(asked), undefined);
    const { height } = node.latest;
    node.fastForward(1_000_000);
    assert.equal(node.latest.height, height + 1_000_000);
    assert.equal(node.latest.timestamp, BigInt(Date.now()) * 1_000_000n + 1_300_000n * SECOND);
    assert.equal(node.latest.epochHeight, 2001);
    assert.equal(home.resultOf(asked), 'null');
  });

  it('times a yield out by idle blocks too', () => {
    home.send(NEW_VAULT);
    const asked = home.send([call('ask', { question: 'why' })]);
    for (let count = 0; count < 200; count++) node.tick();
    assert.equal(home.resultOf(asked), 'null');
  });

  it('refuses a jump past the end of time', () => {
    const { latest } = node;
    assert.throws(() => node.fastForward(1e10), { name: 'InputError', message: /past the year 2262/ });
    assert.equal(node.latest, latest);
  });

  it('is as it was after a fault of the engine', () => {
    const [{ latest }, deploy] = [node, home.sign(NEW_VAULT)];
    node.network.engine.run = () => assert.fail('broken on purpose');
    assert.throws(() => node.submit(deploy), /broken on purpose/);
    assert.deepEqual([node.latest, node.transaction(deploy.hash)], [latest, undefined]);
    delete node.network.engine.run;
    assert.equal(node.submit(deploy), undefined);
  });

  it('wakes those who wait for a block', async () => {
    let isAwake = false;
    const waiting = node.nextBlock().then(() => (isAwake = true));
    await new Promise(setImmediate);
    assert.equal(isAwake, false);
    node.tick();
    await waiting;
  });

  it('keeps only so many idle blocks, in memory and on disk', async () => {
    const [first, logSize] = [node.latest, statSync(home.path('data', 'chain.log')).size];
    for (let count = 0; count < IDLE_BLOCKS_KEPT + 10; count++) node.tick();
    const { latest } = node;
    assert.deepEqual([node.blockWith(first.hash), node.blockAt(first.height)], [undefined, undefined]);
    assert.equal(statSync(home.path('data', 'chain.log')).size, logSize);
    assert.equal(statSync(home.path('data', 'idle.ring')).size, 120 * IDLE_BLOCKS_KEPT);
    assert.deepEqual((await home.open()).blockWith(latest.hash), latest);
    assert.deepEqual((await home.open()).blockWith(latest.hash), latest);
    assert.equal(home.node.latest.height, latest.height + 2);
  });

  it('keeps only so many states', () => {
    node.patch([account('a.near')]);
    const first = node.latest;
    for (let count = 1; count < STATES_KEPT; count++) node.patch([account('a.near', { amount: String(count) })]);
    assert.equal(node.stateAfter(first).account('a.near').balance, 5n);
    node.patch([]);
    assert.equal(node.stateAfter(first), undefined);
  });
});
