import assert from 'node:assert/strict';
import { connect, UNKNOWN_HASH } from './connect.js';

describe("the sandbox's JSON-RPC envelope", () => {
  let rpc;
  before(async () => (rpc = await connect()));
  after(() => rpc?.stop());

  function assertUnparsed({ http, error }, message) {
    assert.match(error.data, message);
    const cause = { name: 'PARSE_ERROR', info: { error_message: error.data } };
    const expected = {
      name: 'REQUEST_VALIDATION_ERROR',
      cause,
      code: -32700,
      message: 'Parse error',
      data: error.data,
    };
    assert.deepEqual([http, error], [400, expected]);
  }

  it('gives back an id that a double cannot hold', async () => {
    const { text } = await rpc.post('{"jsonrpc":"2.0","id":18446744073709551615,"method":"health"}');
    assert.equal(text, '{"jsonrpc":"2.0","result":null,"id":18446744073709551615}');
  });

  for (const [body, message] of [
    ['{"jsonrpc":', /not valid JSON/],
    ['['.repeat(300) + ']'.repeat(300), /nested more than/],
    ['[{"jsonrpc":"2.0","id":1,"method":"status"}]', /Request format was expected/],
    ['{"jsonrpc":"2.0","method":"status"}', /Request format was expected/],
    ['{"jsonrpc":"1.0","id":1,"method":"status"}', /Request format was expected/],
  ]) {
    it(`refuses ${body.slice(0, 45)}`, async () => assertUnparsed(await rpc.post(body), message));
  }

  for (const method of ['nothing', 'constructor', 'EXPERIMENTAL_block']) {
    it(`does not know the method ${method}`, async () => {
      const { http, error } = await rpc.request(method, []);
      const cause = { name: 'METHOD_NOT_FOUND', info: { method_name: method } };
      assert.deepEqual([http, error.code, error.cause], [400, -32601, cause]);
    });
  }

  const account = { request_type: 'view_account', finality: 'final' };
  for (const [method, params, message] of [
    ['query', account, /^Failed parsing args: missing field `account_id`$/],
    ['query', { ...account, account_id: 'Upper' }, /account_id: "Upper" is not an account id/],
    ['query', { ...account, account_id: 'a.near', finality: undefined }, /BlockReference/],
    ['query', { ...account, request_type: 'toString' }, /request_type/],
    ['query', ['account', ''], /Not enough query parameters/],
    ['query', ['call/a.near/f', '0'], /not base58/],
    ['query', ['call/a.near/f', '2'.repeat(20_000)], /too large/],
    ['block', null, /Failed parsing args/],
    ['block', { block_id: 1, shard_id: 0 }, /single key/],
    ['block', { block_id: -1 }, /block_id/],
    ['block', { block_id: UNKNOWN_HASH.slice(3) }, /block_id/],
    ['send_tx', { signed_tx_base64: 'not base64' }, /is not base64/],
    ['send_tx', { signed_tx_base64: 'AAAA', wait_until: 'SOON' }, /wait_until/],
    ['broadcast_tx_async', ['AQID'], /^Failed to decode transaction/],
    ['sandbox_fast_forward', { delta_height: 1.5 }, /delta_height/],
    ['sandbox_fast_forward', { delta_height: 1e19 }, /Failed parsing args/],
    ['sandbox_patch_state', { records: [{ Nothing: {} }] }, /Failed parsing args/],
  ]) {
    it(`refuses ${method} with ${JSON.stringify(params).slice(0, 90)}`, async () =>
      assertUnparsed(await rpc.request(method, params), message));
  }
});
