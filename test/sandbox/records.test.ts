import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { base58 } from '@scure/base';
import { dumpRecords } from '../../src/sandbox/dump-records.js';
import { account, eachWithHome } from './homes.js';

const CODE = 'AGFzbQEAAAA=';
const HASH = base58.encode(createHash('sha256').update(CODE, 'base64').digest());
const keyOf = (byte) => `ed25519:${base58.encode(new Uint8Array(32).fill(byte))}`;
const key = (byte, permission, nonce = 0n) => ({
  AccessKey: { account_id: 'a.near', public_key: keyOf(byte), access_key: { nonce, permission } },
});
const gasNonce = (byte, index, nonce) => ({
  GasKeyNonce: { account_id: 'a.near', public_key: keyOf(byte), index, nonce },
});
const calls = { allowance: '9', receiver_id: 'b.near', method_names: ['f'] };

/** In the order of a dump. */
const RECORDS = [
  account('a.near', { code_hash: HASH, version: 'V1' }),
  { Contract: { account_id: 'a.near', code: CODE } },
  key(1, 'FullAccess', 2n ** 64n - 1n),
  key(2, { FunctionCall: { ...calls, allowance: null } }),
  key(3, { GasKeyFullAccess: { balance: '100', num_nonces: 2 } }),
  gasNonce(3, 0, 4n),
  gasNonce(3, 1, 5n),
  key(4, { GasKeyFunctionCall: [{ balance: '1000', num_nonces: 1 }, calls] }),
  gasNonce(4, 0, 6n),
  { Data: { account_id: 'a.near', data_key: '/wA=', value: '' } },
  account('b.near', { version: 'V2', global_contract_hash: HASH }),
  account('c.near', { version: 'V2', global_contract_account_id: 'a.near' }),
  account('d.near', { version: 'V1', state: 'uninitialized', bootstrap_nonce: 3n }),
  { GlobalContract: { account_id: undefined, code: CODE } },
  { GlobalContract: { account_id: 'a.near', code: CODE } },
];

describe('state records', () => {
  const home = eachWithHome();
  const codeOf = (id) => home.state().code(id, home.state().account(id));
  const isGenesis = (record) => ['near', 'test.near'].includes(Object.values(record)[0].account_id);
  beforeEach(() => home.open());

  it('are dumped as they were patched in, in any order and after a restart', async () => {
    const supply = home.node.latest.totalSupply;
    home.node.patch(RECORDS.toReversed());
    await home.open();
    assert.deepEqual(
      [...dumpRecords(home.state())].filter((record) => !isGenesis(record)),
      RECORDS,
    );
    assert.equal(home.node.latest.totalSupply - supply, 1120n);
    for (const id of ['a.near', 'b.near', 'c.near']) assert.equal(Buffer.from(codeOf(id)).toString('base64'), CODE);
  });

  it("find an account's code by its hash", () => {
    home.node.patch(RECORDS);
    home.node.patch([account('e.near', { code_hash: HASH })]);
    home.node.patch([account('a.near', { code_hash: base58.encode(new Uint8Array(32).fill(9)) })]);
    assert.deepEqual([codeOf('e.near').length, codeOf('a.near')], [8, undefined]);
  });

  for (const [record, message] of [
    [null, /^records\[1\]: must be an object$/],
    [{ DelayedReceipt: {} }, /"DelayedReceipt" is not supported/],
    [{ Account: { account_id: 'a.near' } }, /^records\[1\].Account.account.amount: is missing$/],
    [account('A'), /account_id: "A" is not an account id/],
    [account('a.near', { amount: '-1' }), /amount: "-1" is not a whole number/],
    [account('a.near', { amount: String(2n ** 128n) }), /does not fit in 128 bits/],
    [account('a.near', { code_hash: 'abc' }), /not 32 bytes in base58/],
    [account('a.near', { code_hash: HASH, global_contract_hash: HASH }), /more than one contract/],
    [{ Contract: { account_id: 'z.near', code: CODE } }, /z.near does not exist/],
    [{ Data: { account_id: 'a.near', data_key: 'a b!', value: '' } }, /data_key: "a b!" is not base64/],
    [key(1, 'Full'), /permission: must be "FullAccess"/],
    [key(1, { GasKeyFullAccess: { balance: '0', num_nonces: 1e9 } }), /at most 1024/],
    [gasNonce(1, 0, 0), /no such gas key/],
  ])
    it(`are all refused for one that is bad: ${message.source}`, () => {
      assert.throws(() => home.node.patch([account('a.near'), record]), { name: 'InputError', message });
      home.node.tick();
      assert.equal(home.state().account('a.near'), undefined);
    });
});
