import assert from 'node:assert/strict';
import { InMemoryExternal } from '../../../src/logic/in-memory-external.js';
import { assertFails, bytes, hostCosts, MAX, setUp, text } from '../set-up.js';

describe('context and economics', () => {
  it('lets the predecessor and the refund account follow the signer', () => {
    const { logic, register } = setUp({ context: { signer: 'bob.near' } });
    const names = [
      'current_account_id',
      'signer_account_id',
      'predecessor_account_id',
      'refund_to_account_id',
      'chain_id',
    ];
    names.forEach((name, id) => logic[name](id));
    const answers = names.map((_, id) => text(register(id)));
    assert.deepEqual(answers, ['contract.near', 'bob.near', 'bob.near', 'bob.near', 'test']);
  });

  it('hands over input and promise results with no fee per byte', () => {
    const promiseResults = [{ kind: 'notReady' }, { kind: 'value', value: 'done' }, { kind: 'failed' }];
    const { logic, register, charges } = setUp({ context: { input: 'héllo', promiseResults } });
    const fees = charges(() => {
      logic.input(9);
      assert.deepEqual(
        [0, 1, 2].map((index) => logic.promise_result(index, index)),
        [0n, 1n, 2n],
      );
    });
    assert.deepEqual(fees, { base: 4, write_register_base: 2 });
    assert.deepEqual(
      [9, 0, 1, 2].map((id) => text(register(id))),
      ['héllo', undefined, 'done', undefined],
    );
    assertFails(() => logic.promise_result(3, 0), 'InvalidPromiseResultIndex');
  });

  it('reports full-width numbers exactly', () => {
    const context = { blockTimestamp: MAX, gas: MAX - 1n, balance: 2n ** 127n, deposit: 2n ** 64n + 1n };
    const { logic, amountAt } = setUp({ context });
    assert.equal(logic.used_gas(), BigInt(hostCosts.base.gas));
    assert.deepEqual([logic.block_timestamp(), logic.prepaid_gas()], [MAX, MAX - 1n]);
    logic.account_balance(0);
    logic.attached_deposit(16);
    assert.deepEqual([amountAt(0), amountAt(16)], [context.balance + context.deposit, context.deposit]);
  });

  it('asks the External about validators', () => {
    const external = new InMemoryExternal({ validators: { 'a.near': 7n, 'b.near': 1n } });
    const { logic, put, amountAt } = setUp({ external });
    logic.validator_stake(...put('a.near'), 0);
    logic.validator_stake(...put('c.near'), 16);
    logic.validator_total_stake(32);
    assert.deepEqual([0, 16, 32].map(amountAt), [7n, 0n, 8n]);
    assertFails(() => logic.validator_stake(...put('a..near'), 0), 'InvalidAccountId');
    assertFails(() => logic.validator_stake(...put([0xff, 0xff]), 0), 'BadUTF8');
  });

  it('tells where the code comes from', () => {
    const [codeHash, other] = [new Uint8Array(32).fill(1), new Uint8Array(32).fill(2)];
    const answer = (options) => {
      const { logic, register } = setUp(options);
      return [logic.current_contract_code(0), register(0)];
    };
    const given = (accountContract) => answer({ codeHash, context: { accountContract } });
    assert.deepEqual(answer({}), [0n, undefined]);
    assert.deepEqual(answer({ codeHash }), [1n, codeHash]);
    assert.deepEqual(given({ kind: 'global', codeHash: other }), [2n, other]);
    assert.deepEqual(given({ kind: 'globalByAccount', account: 'lib.near' }), [3n, bytes('lib.near')]);
  });
});
