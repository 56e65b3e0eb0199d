// The actions that create, fund and delete accounts.
import { Cost } from '../../costs/gas-counter.js';
import { transferCharge } from '../action-fees.js';
import { hostFunction } from '../host-function.js';
import { checkPublicKey } from '../public-key.js';

export const actionFunctions = [
  /**
   * Adds an action that creates the receiver's account.
   * @fee create_account
   */
  hostFunction({
    name: 'promise_batch_action_create_account',
    params: ['promise: promise'],
    run(call, promise) {
      call.gas.pay(Cost.base);
      call.prohibitInView('promise_batch_action_create_account');
      const draft = call.promises.draftOf(promise);
      call.payAction('create_account', draft.toSelf);
      call.promises.append(draft, { kind: 'CreateAccount' });
    },
  }),

  /**
   * Adds a transfer. One to an implicit account also pays for creating it, whether or not it exists.
   * @fee transfer + create_account (to an implicit account) + add_full_access_key (to one named after its key)
   * @errors BalanceExceeded
   */
  hostFunction({
    name: 'promise_batch_action_transfer',
    params: ['promise: promise', 'deposit: amount'],
    run(call, promise, depositPtr) {
      call.gas.pay(Cost.base);
      call.prohibitInView('promise_batch_action_transfer');
      const deposit = call.readAmount(depositPtr);
      const draft = call.promises.draftOf(promise);
      call.gas.payAction('transfer', transferCharge(call.schedule, draft.toSelf, draft.head.receiver));
      call.spend(deposit);
      call.promises.append(draft, { kind: 'Transfer', deposit });
    },
  }),

  /**
   * Adds an action that sets the receiver's stake and validator key.
   * @fee stake
   */
  hostFunction({
    name: 'promise_batch_action_stake',
    params: ['promise: promise', 'stake: amount', 'key: publicKey'],
    run(call, promise, stakePtr, keyLen, keyPtr) {
      call.gas.pay(Cost.base);
      call.prohibitInView('promise_batch_action_stake');
      const stake = call.readAmount(stakePtr);
      const key = call.readCopy(keyLen, keyPtr);
      const draft = call.promises.draftOf(promise);
      call.payAction('stake', draft.toSelf);
      call.promises.append(draft, { kind: 'Stake', stake, publicKey: checkPublicKey(key) });
    },
  }),

  /**
   * Adds an action that deletes the receiver's account, and sends its balance to the beneficiary.
   * @fee delete_account
   */
  hostFunction({
    name: 'promise_batch_action_delete_account',
    params: ['promise: promise', 'beneficiary: accountId'],
    run(call, promise, beneficiaryLen, beneficiaryPtr) {
      call.gas.pay(Cost.base);
      call.prohibitInView('promise_batch_action_delete_account');
      const beneficiary = call.readAccountId(beneficiaryLen, beneficiaryPtr);
      const draft = call.promises.draftOf(promise);
      call.payAction('delete_account', draft.toSelf);
      call.promises.append(draft, { kind: 'DeleteAccount', beneficiary });
    },
  }),
];
