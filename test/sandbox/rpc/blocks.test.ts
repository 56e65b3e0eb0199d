import assert from 'node:assert/strict';
import { base64, connect, UNKNOWN_HASH } from './connect.js';

describe("the sandbox's blocks", () => {
  let rpc, receiver, sent;
  before(async () => {
    rpc = await connect();
    receiver = await rpc.create('bob');
    sent = await rpc.send(rpc.from(rpc.root).transfer(receiver, 7n));
  });
  after(() => rpc?.stop());

  const latest = async () => (await rpc.result('block', { finality: 'final' })).header;

  it('are found by hash and by height, and name the one before', async () => {
    const block = await rpc.result('block', { block_id: sent.receipts_outcome[0].block_hash });
    assert.deepEqual(await rpc.result('block', [block.header.height]), block);
    assert.equal(block.header.prev_hash, sent.transaction_outcome.block_hash);
  });

  it('have a chunk with their transactions, whose receipts and gas are in the next', async () => {
    const { block_hash: block_id, outcome } = sent.transaction_outcome;
    const chunk = await rpc.result('chunk', { block_id, shard_id: 0 });
    assert.deepEqual(chunk.transactions, [sent.transaction]);
    assert.deepEqual(await rpc.result('chunk', [chunk.header.chunk_hash]), chunk);
    const { header, receipts } = await rpc.result('chunk', [[chunk.header.height_included + 1, 0]]);
    assert.deepEqual(
      [header.gas_used, receipts.map(({ receipt_id }) => receipt_id)],
      [outcome.gas_burnt, outcome.receipt_ids],
    );
  });

  it('list what they changed', async () => {
    const [{ block_hash: block_id, id }] = sent.receipts_outcome;
    const effects = await rpc.result('block_effects', { block_id });
    assert.deepEqual(effects.changes, [{ type: 'account_touched', account_id: receiver }]);
    const { changes } = await rpc.result('changes', {
      block_id,
      changes_type: 'account_changes',
      account_ids: [receiver],
    });
    assert.deepEqual(
      changes.map(({ cause, type, change }) => [cause, type, change.amount]),
      [[{ type: 'receipt_processing', receipt_hash: id }, 'account_update', `${10n ** 26n + 7n}`]],
    );

    const keys = [{ account_id: rpc.root, public_key: sent.transaction.public_key }];
    const filter = { block_id: sent.transaction_outcome.block_hash, changes_type: 'single_access_key_changes', keys };
    const [used] = (await rpc.result('changes', filter)).changes;
    assert.deepEqual(
      [used.cause.tx_hash, used.change.access_key.nonce],
      [sent.transaction.hash, sent.transaction.nonce],
    );
  });

  it('list what a deleted account held, by prefix', async () => {
    const account_id = await rpc.create('gone');
    const records = ['a 1', 'b'].map((key) => ({ Data: { account_id, data_key: base64(key), value: '' } }));
    await rpc.result('sandbox_patch_state', { records });
    const { receipts_outcome } = await rpc.send(rpc.from(account_id).deleteAccount({ beneficiary: rpc.root }));
    const filter = { changes_type: 'data_changes', account_ids: [account_id], key_prefix_base64: base64('a') };
    const { changes } = await rpc.result('changes', { block_id: receipts_outcome[0].block_hash, ...filter });
    assert.deepEqual(
      changes.map(({ type, change }) => [type, change]),
      [['data_deletion', { account_id, key_base64: base64('a 1') }]],
    );
  });

  it('move on by epochs in a fast-forward, and leave a gap', async () => {
    const { epoch_length } = await rpc.result('EXPERIMENTAL_protocol_config', { finality: 'final' });
    const [before, first] = [await latest(), await rpc.result('validators', [null])];
    await rpc.result('sandbox_fast_forward', { delta_height: 2 * epoch_length });
    const [after, third] = [await latest(), await rpc.result('validators', 'latest')];
    assert.ok(after.height >= before.height + 2 * epoch_length && after.timestamp > before.timestamp);
    assert.deepEqual([third.epoch_height - first.epoch_height, third.epoch_start_height], [2, 2 * epoch_length]);
    assert.equal((await rpc.result('validators', { epoch_id: before.next_epoch_id })).epoch_start_height, epoch_length);
    assert.equal((await rpc.failure('validators', { epoch_id: after.next_epoch_id })).name, 'UNKNOWN_EPOCH');
    assert.equal((await rpc.failure('block', [epoch_length + 7], 422)).name, 'UNKNOWN_BLOCK');
  });

  it('agree with the status, the configs, the validators and the gas price', async () => {
    const [status, genesis] = [await rpc.result('status', []), await rpc.result('genesis_config', null)];
    const { header } = await rpc.result('block', { sync_checkpoint: 'genesis' });
    assert.deepEqual([status.genesis_hash, genesis.genesis_height], [header.hash, header.height]);
    assert.equal(Date.parse(status.sync_info.earliest_block_time), Date.parse(genesis.genesis_time));
    assert.deepEqual(await rpc.result('gas_price', [null]), { gas_price: header.gas_price });
    const [{ account_id, public_key, stake }] = await rpc.result('EXPERIMENTAL_validators_ordered', [null]);
    assert.deepEqual([{ account_id, public_key, amount: stake }], genesis.validators);
    assert.deepEqual(await rpc.result('maintenance_windows', { account_id }), []);
    assert.deepEqual((await rpc.result('network_info', [])).active_peers, []);
  });

  it('are missed in the words of a node', async () => {
    const data = 'DB Not Found Error: BLOCK HEIGHT: 1000000000 \n Cause: Unknown';
    for (const method of ['block', 'gas_price'])
      assert.deepEqual(await rpc.failure(method, [1e9]), { name: 'UNKNOWN_BLOCK', info: {}, data });
    assert.deepEqual((await rpc.failure('chunk', [UNKNOWN_HASH])).info, { chunk_hash: UNKNOWN_HASH });
    const shard = { block_id: sent.transaction_outcome.block_hash, shard_id: 1 };
    assert.equal((await rpc.failure('chunk', shard)).name, 'INVALID_SHARD_ID');
  });
});
