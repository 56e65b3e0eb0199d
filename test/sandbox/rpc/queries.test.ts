import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { base58 } from '@scure/base';
import { contract } from '../../vm/contracts.js';
import { base64, connect, newKey, UNKNOWN_HASH } from './connect.js';

const hashOf = (code) => base58.encode(createHash('sha256').update(code).digest());

const CONTRACT = String.raw`
  (data (i32.const 0) "a \"b\"\n")
  (func (export "say") (call $log_utf8 (i64.const 1) (i64.const 0)) (call $value_return (i64.const 2) (i64.const 0)))
  (func (export "panic") (call $panic_utf8 (i64.const 6) (i64.const 0)))
  (func (export "trap") unreachable)
  (func (export "misread") (call $read_register (i64.const 7) (i64.const 0)))
  (func (export "write") (drop (call $storage_remove (i64.const 1) (i64.const 0) (i64.const 0))))`;

describe("the sandbox's queries", () => {
  let rpc, code, account_id;
  before(async () => {
    rpc = await connect();
    code = await contract(CONTRACT, { panic_utf8: '(param i64 i64)' });
    account_id = await rpc.create('app', code);
    await store({ a1: 'x', a2: 'y', a3: 'z', b: 'w' });
  });
  after(() => rpc?.stop());

  const store = (entries) => {
    const record = ([key, value]) => ({ Data: { account_id, data_key: base64(key), value: base64(value) } });
    return rpc.result('sandbox_patch_state', { records: Object.entries(entries).map(record) });
  };
  const unplaced = ({ block_height, block_hash, ...rest }) => {
    assert.deepEqual([typeof block_height, base58.decode(block_hash).length], ['number', 32]);
    return rest;
  };
  const params = (request_type, more) => ({ request_type, finality: 'final', account_id, ...more });
  const query = async (kind, more) => unplaced(await rpc.result('query', params(kind, more)));
  const keysOf = ({ values }) => values.map(({ key }) => atob(key));

  it('views an account and its code', async () => {
    const { storage_usage, ...account } = await query('view_account');
    assert.deepEqual(account, { amount: `${10n ** 26n}`, locked: '0', code_hash: hashOf(code), storage_paid_at: 0 });
    assert.ok(storage_usage > code.length);
    assert.deepEqual(await query('view_code'), { code_base64: base64(code), hash: hashOf(code) });
  });

  it('views state by prefix, and in pages', async () => {
    const page = (more) => query('view_state', { prefix_base64: base64('a'), ...more });
    assert.deepEqual(keysOf(await page()), ['a1', 'a2', 'a3']);
    const first = await page({ limit: 2 });
    assert.deepEqual([keysOf(first), first.last_key], [['a1', 'a2'], base64('a2')]);
    const rest = await page({ limit: 1, after_key_base64: first.last_key });
    assert.deepEqual(rest, { values: [{ key: base64('a3'), value: base64('z') }] });
  });

  it('ends a page of state with the entry that passes 50,000 bytes', async () => {
    await store({ c1: 'x'.repeat(30_000), c2: 'x'.repeat(30_000), c3: 'x' });
    assert.deepEqual(keysOf(await query('view_state', { prefix_base64: base64('c'), limit: 9 })), ['c1', 'c2']);
  });

  it('views the state as it was at an earlier block', async () => {
    const { block_height: block_id } = await rpc.result('query', params('view_account'));
    await store({ later: 'x' });
    const prefix_base64 = base64('later');
    assert.deepEqual(keysOf(await query('view_state', { prefix_base64, finality: undefined, block_id })), []);
    assert.deepEqual(keysOf(await query('view_state', { prefix_base64 })), ['later']);
  });

  it("lists keys of each kind in the order of their bytes, and a gas key's nonces", async () => {
    const owner = { account_id: await rpc.create('keys') };
    const [limited, gas] = [newKey(), newKey()];
    const calls = { receiverId: account_id, methodNames: ['say'] };
    const builder = rpc.from(owner.account_id).addKey(limited, { type: 'functionCall', ...calls, allowance: 5n });
    await rpc.send(builder.addKey(gas, { type: 'gasKeyFunctionCall', numNonces: 3, ...calls }));

    const allowed = { receiver_id: account_id, method_names: ['say'] };
    const permission = async (public_key) => (await query('view_access_key', { ...owner, public_key })).permission;
    assert.deepEqual(await permission(limited), { FunctionCall: { allowance: '5', ...allowed } });
    const gasKey = { balance: '0', num_nonces: 3, allowance: null, ...allowed };
    assert.deepEqual(await permission(gas), { GasKeyFunctionCall: gasKey });
    assert.equal((await query('view_gas_key_nonces', { ...owner, public_key: gas })).nonces.length, 3);

    const { keys } = await query('view_access_key_list', owner);
    const bytes = keys.map(({ public_key }) => Buffer.from(base58.decode(public_key.split(':')[1])));
    assert.deepEqual([bytes.length, bytes], [3, bytes.toSorted(Buffer.compare)]);
    const page = await query('view_access_key_list', { ...owner, after_key: keys[0].public_key, limit: 1 });
    assert.deepEqual(page, { keys: [keys[1]], last_key: keys[1].public_key });
  });

  it('views global contracts, and an account that uses one', async () => {
    const [publisher, user] = [await rpc.create('publisher'), await rpc.create('user')];
    for (const identifiedBy of ['hash', 'account'])
      await rpc.send(rpc.from(publisher).publishContract(code, { identifiedBy }));
    await rpc.send(rpc.from(user).deployFromPublished({ accountId: publisher }));
    const expected = { code_base64: base64(code), hash: hashOf(code) };
    assert.deepEqual(await query('view_global_contract_code', { code_hash: hashOf(code) }), expected);
    assert.deepEqual(await query('view_global_contract_code_by_account_id', { account_id: publisher }), expected);
    assert.deepEqual(await query('view_code', { account_id: user }), expected);
    assert.equal((await query('view_account', { account_id: user })).global_contract_account_id, publisher);
  });

  it('gives the same answers by path and by the newer methods', async () => {
    const [{ public_key }] = (await query('view_access_key_list')).keys;
    for (const [kind, more, path, data = ''] of [
      ['view_account', {}, `account/${account_id}`],
      ['view_code', {}, `code/${account_id}`],
      ['view_state', { prefix_base64: base64('a') }, `contract/${account_id}`, base58.encode(Buffer.from('a'))],
      ['view_access_key', { public_key }, `access_key/${account_id}/${public_key}`],
      ['view_access_key_list', {}, `access_key/${account_id}`],
      ['call_function', { method_name: 'say', args_base64: '' }, `call/${account_id}/say`],
    ]) {
      const expected = await query(kind, more);
      assert.deepEqual(unplaced(await rpc.result('query', [path, data])), expected);
      assert.deepEqual(unplaced(await rpc.result(`EXPERIMENTAL_${kind}`, params(undefined, more))), expected);
    }
  });

  it('calls a view, with its logs', async () => {
    const answer = await query('call_function', { method_name: 'say', args_base64: '' });
    assert.deepEqual(answer, { result: [97, 32], logs: ['a'] });
  });

  for (const [method_name, debug, vm_error] of [
    [
      'panic',
      String.raw`HostError(GuestPanic { panic_msg: "a \"b\"\n" })`,
      { ExecutionError: 'Smart contract panicked: a "b"\n' },
    ],
    ['trap', 'WasmTrap(Unreachable)', { ExecutionError: 'WebAssembly trap: An `unreachable` opcode was executed.' }],
    [
      'misread',
      'HostError(InvalidRegisterId { register_id: 7 })',
      { ExecutionError: 'Accessed invalid register id: 7' },
    ],
    [
      'write',
      'HostError(ProhibitedInView { method_name: "storage_remove" })',
      { ExecutionError: 'storage_remove is not allowed in view calls' },
    ],
    ['absent', 'MethodResolveError(MethodNotFound)', { MethodResolveError: 'MethodNotFound' }],
  ]) {
    it(`reports ${debug} as a result of query, and an error of call_function`, async () => {
      const call = { method_name, args_base64: '' };
      const error = `wasm execution failed with error: ${debug}`;
      assert.deepEqual(await query('call_function', call), { error, logs: [] });
      const { name, info } = await rpc.failure('EXPERIMENTAL_call_function', params(undefined, call));
      assert.deepEqual([name, unplaced(info)], ['CONTRACT_EXECUTION_ERROR', { vm_error }]);
    });
  }

  it('reports a missing key or missing code in the same two ways', async () => {
    const key = { public_key: newKey() };
    assert.equal(
      (await query('view_access_key', key)).error,
      `access key ${key.public_key} does not exist while viewing`,
    );
    assert.equal(
      (await rpc.failure('EXPERIMENTAL_view_access_key', params(undefined, key))).name,
      'UNKNOWN_ACCESS_KEY',
    );
    const call = { account_id: rpc.root, method_name: 'f', args_base64: '' };
    assert.match((await query('call_function', call)).error, /CompilationError\(CodeDoesNotExist \{ account_id: "/);
    const { info } = await rpc.failure('EXPERIMENTAL_call_function', params(undefined, call));
    assert.deepEqual(info.vm_error, { CompilationError: { CodeDoesNotExist: { account_id: rpc.root } } });
  });

  it('names what it could not find', async () => {
    const public_key = newKey();
    for (const [kind, more, name, info] of [
      ['view_account', { account_id: 'no.near' }, 'UNKNOWN_ACCOUNT', { requested_account_id: 'no.near' }],
      ['view_code', { account_id: rpc.root }, 'NO_CONTRACT_CODE', { contract_account_id: rpc.root }],
      ['view_gas_key_nonces', { public_key }, 'UNKNOWN_GAS_KEY', { public_key }],
      [
        'view_global_contract_code',
        { code_hash: UNKNOWN_HASH },
        'NO_GLOBAL_CONTRACT_CODE',
        { identifier: { hash: UNKNOWN_HASH } },
      ],
      ['view_global_contract_code_by_account_id', {}, 'NO_GLOBAL_CONTRACT_CODE', { identifier: { account_id } }],
    ]) {
      const failure = await rpc.failure('query', params(kind, more));
      assert.deepEqual([failure.name, unplaced(failure.info)], [name, info]);
    }
    for (const block_id of [1e9, UNKNOWN_HASH]) {
      const { name, info } = await rpc.failure('query', params('view_account', { finality: undefined, block_id }));
      assert.deepEqual([name, info], ['UNKNOWN_BLOCK', { block_reference: { block_id } }]);
    }
  });
});
