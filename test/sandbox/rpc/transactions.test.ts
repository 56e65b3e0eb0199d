import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { base64, connect, newKey, UNKNOWN_HASH, vault } from './connect.js';

describe("the sandbox's transactions", () => {
  let rpc, vaultId;
  before(async () => {
    rpc = await connect();
    vaultId = await rpc.create('vault', vault);
    await rpc.send(call('new', { token_id: 'no.near', limit: '1', lock_ns: '0' }));
  });
  after(() => rpc?.stop());

  const call = (method, args) => rpc.from(rpc.root).functionCall(vaultId, method, args, { gas: '100 Tgas' });
  const transfer = () => rpc.from(rpc.root).transfer(vaultId, 1n);
  const status = (tx_hash, wait_until, method = 'tx') =>
    rpc.result(method, { tx_hash, sender_account_id: rpc.root, wait_until });

  for (const wait_until of ['INCLUDED', 'INCLUDED_FINAL', 'EXECUTED_OPTIMISTIC', 'EXECUTED', 'FINAL', undefined]) {
    it(`sends one and waits until ${wait_until}`, async () => {
      const sent = await rpc.result('send_tx', { signed_tx_base64: await rpc.signed(transfer()), wait_until });
      assert.equal(sent.final_execution_status, wait_until ?? 'EXECUTED_OPTIMISTIC');
      assert.deepEqual(
        [sent.status, sent.transaction.actions],
        [{ SuccessValue: '' }, [{ Transfer: { deposit: '1' } }]],
      );
    });
  }

  it('sends one without waiting, and finds it by its bytes or its hash', async () => {
    const signed_tx_base64 = await rpc.signed(transfer());
    const sent = await rpc.result('send_tx', { signed_tx_base64, wait_until: 'NONE' });
    assert.deepEqual(sent, { final_execution_status: 'NONE' });
    const found = await rpc.result('tx', { signed_tx_base64, wait_until: 'FINAL' });
    assert.deepEqual(await status(found.transaction.hash, 'NONE'), found);
    assert.deepEqual((await rpc.result('tx', [found.transaction.hash, rpc.root])).transaction, found.transaction);
  });

  it('runs one once, however often it is broadcast', async () => {
    const params = [await rpc.signed(transfer())];
    const hash = await rpc.result('broadcast_tx_async', params);
    const { transaction_outcome } = await status(hash);
    assert.deepEqual((await rpc.result('broadcast_tx_commit', params)).transaction_outcome, transaction_outcome);
  });

  it('refuses a forged one', async () => {
    const bytes = Buffer.from(await rpc.signed(transfer()), 'base64');
    bytes[bytes.length - 40] ^= 1;
    const data = { TxExecutionError: { InvalidTxError: 'InvalidSignature' } };
    assert.deepEqual(await rpc.failure('send_tx', [base64(bytes)]), { name: 'INVALID_TRANSACTION', info: {}, data });
  });

  it('lists receipts before their children, and leads from each back to the transaction', async () => {
    const { transaction } = await rpc.send(call('holdings', { first: 'a.near', second: 'b.near' }));
    const found = await status(transaction.hash, 'FINAL', 'EXPERIMENTAL_tx_status');
    assert.equal(atob(found.status.SuccessValue), '[null,null]');
    const children = new Map(found.receipts_outcome.map(({ id, outcome }) => [id, outcome.receipt_ids]));
    const tree = (id) => [id, ...children.get(id).flatMap(tree)];
    assert.deepEqual(
      found.receipts.map(({ receipt_id }) => receipt_id),
      tree(found.transaction_outcome.outcome.receipt_ids[0]),
    );

    const source = { transaction_hash: transaction.hash, sender_account_id: rpc.root };
    for (const receipt of found.receipts) {
      const { receipt_id } = receipt;
      assert.deepEqual(await rpc.result('EXPERIMENTAL_receipt', { receipt_id }), receipt);
      assert.deepEqual(await rpc.result('EXPERIMENTAL_receipt_to_tx', { receipt_id }), source);
    }
  });

  it("gives a call's gas profile, actions first, and the contract that ran", async () => {
    const { receipts_outcome } = await rpc.send(call('holdings', { first: 'a.near', second: 'b.near' }));
    const { gas_profile, contracts } = receipts_outcome[0].outcome.metadata;
    const names = gas_profile.map(({ cost_category, cost }) => `${cost_category} ${cost}`);
    assert.deepEqual(names, names.toSorted());
    assert.ok(names.includes('ACTION_COST NEW_ACTION_RECEIPT') && names.includes('WASM_HOST_COST WASM_INSTRUCTION'));
    assert.deepEqual(contracts, [{ local: (await rpc.result('query', [`account/${vaultId}`, ''])).code_hash }]);
  });

  it('shows code as its hash, but whole inside a delegate action', async () => {
    const [id, code] = [await rpc.create('delegator'), Uint8Array.of(1, 2, 3)];
    const deploy = () => rpc.from(id).deployContract(id, code);
    const digest = createHash('sha256').update(code).digest('base64');
    assert.deepEqual((await rpc.send(deploy())).transaction.actions, [{ DeployContract: { code: digest } }]);

    const gasKey = { type: 'gasKeyFunctionCall', numNonces: 2, receiverId: id };
    const { signedDelegateAction } = await deploy().addKey(newKey(), gasKey).delegate();
    const relayed = await rpc.send(rpc.from(rpc.root).signedDelegateAction(signedDelegateAction));
    const [deployed, added] = relayed.transaction.actions[0].Delegate.delegate_action.actions;
    assert.deepEqual(deployed, { DeployContract: { code: 'AQID' } });
    assert.deepEqual(added.AddKey.access_key.permission.GasKeyFunctionCall, [
      { balance: '0', num_nonces: 2 },
      { allowance: null, receiver_id: id, method_names: [] },
    ]);
  });

  it('says that one which has yielded has only started, until the yield times out', async () => {
    const hash = await rpc.result('broadcast_tx_async', [await rpc.signed(call('ask', { question: 'why' }))]);
    const pending = await status(hash, 'INCLUDED');
    assert.deepEqual([pending.final_execution_status, pending.status], ['INCLUDED_FINAL', 'Started']);
    await rpc.result('sandbox_fast_forward', { delta_height: 1000 });
    const ended = await status(hash, 'NONE', 'EXPERIMENTAL_tx_status');
    assert.deepEqual([ended.final_execution_status, ended.status], ['FINAL', { SuccessValue: base64('null') }]);
    assert.equal(ended.receipts[1].receipt.Action.is_promise_yield, true);
  });

  it('names a transaction or a receipt that it has never seen', async () => {
    const sought = { tx_hash: UNKNOWN_HASH, sender_account_id: rpc.root, wait_until: 'NONE' };
    assert.deepEqual(await rpc.failure('tx', sought), {
      name: 'UNKNOWN_TRANSACTION',
      info: { requested_transaction_hash: UNKNOWN_HASH },
      data: `Transaction ${UNKNOWN_HASH} doesn't exist`,
    });
    const cause = { name: 'UNKNOWN_RECEIPT', info: { receipt_id: UNKNOWN_HASH } };
    for (const method of ['EXPERIMENTAL_receipt', 'EXPERIMENTAL_receipt_to_tx'])
      assert.deepEqual(await rpc.failure(method, cause.info), { ...cause, data: cause });
  });
});
