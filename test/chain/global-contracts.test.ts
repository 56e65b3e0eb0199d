import assert from 'node:assert/strict';
import { sha256 } from '@noble/hashes/sha2.js';
import { base58 } from '@scure/base';
import { NEAR } from '../../src/node/chain.js';
import { ALICE, assertFailed, BOB, call, CAROL, FUNDS, newChain, own, PRICE, send, succeeded, text } from './rules.js';
import { amount, returning, script } from './scripts.js';

const publish = (code, mode = 'AccountId') => ({ kind: 'DeployGlobalContract', code, mode });
const use = (contract) => ({ kind: 'UseGlobalContract', contract });

describe('global contracts', () => {
  let chain, first, second;
  before(
    async () => ([first, second] = [await script({ main: returning('1') }), await script({ main: returning('2') })]),
  );
  beforeEach(() => (chain = newChain()));

  it('burn 0.0001 NEAR for each byte', () => {
    const result = succeeded(own(chain, publish(new Uint8Array(1000))));
    assert.equal(result.burntTokens, result.burntGas * PRICE + NEAR / 10n);
    assert.deepEqual([chain.balanceOf(ALICE), chain.account(ALICE).storageUsage], [FUNDS - result.burntTokens, 100]);
  });

  it('need that price, which a failed batch does not burn', () => {
    chain.setAccount(ALICE, { balance: NEAR / 10n });
    assertFailed(own(chain, publish(new Uint8Array(1000))), {
      LackBalanceForState: { account_id: ALICE, amount: String(NEAR / 10n) },
    });
    const result = own(chain, publish(first), use({ account: ALICE }));
    assertFailed(result, { GlobalContractDoesNotExist: { identifier: { account_id: ALICE } } }, 1);
    assert.equal(result.burntTokens, result.burntGas * PRICE);
  });

  it('are found only in the way in which they were published', () => {
    succeeded(own(chain, publish(first, 'AccountId')));
    const codeHash = sha256(first);
    assertFailed(own(chain, use({ codeHash })), {
      GlobalContractDoesNotExist: { identifier: { hash: base58.encode(codeHash) } },
    });
  });

  it('follow their publisher by account, and never change by hash', () => {
    succeeded(own(chain, publish(first, 'AccountId'), publish(first, 'CodeHash')));
    succeeded(send(chain, BOB, BOB, use({ account: ALICE })));
    succeeded(send(chain, CAROL, CAROL, use({ codeHash: sha256(first) })));
    succeeded(own(chain, publish(second, 'AccountId'), publish(second, 'CodeHash')));
    assert.deepEqual(
      [BOB, CAROL].map((id) => [chain.call(id, 'main').json(), chain.view(id, 'main').json()]),
      [
        [2, 2],
        [1, 1],
      ],
    );
  });

  it('take the place of local code, and count only their name', () => {
    succeeded(own(chain, publish(first, 'AccountId'), publish(first, 'CodeHash')));
    const local = { kind: 'DeployContract', code: second };
    for (const [action, size, result] of [
      [local, second.length, 2],
      [use({ account: ALICE }), 10, 1],
      [use({ codeHash: sha256(first) }), 32, 1],
      [local, second.length, 2],
    ])
      assert.deepEqual(
        [own(chain, action, call('main')).json(), chain.account(ALICE).storageUsage],
        [result, 100 + size],
      );
  });

  it('can be used and called in the block in which they arrive', async () => {
    const main = [
      ['promise_batch_create', BOB],
      ['promise_batch_action_use_global_contract_by_account_id', 0, ALICE],
      ['promise_batch_action_function_call', 0, 'main', '', amount(0), 1e13],
    ];
    chain.deploy(BOB, await script({ main }));
    chain.send({ signer: ALICE, receiver: ALICE, actions: [publish(first)] }, { wait: false });
    const [user] = chain.call(BOB, 'main').tree.children;
    assert.deepEqual([user.height, text(user.value)], [102, '1']);
  });
});
