// Accounts whose id is a hash of their first state, so that anyone may create them.
import { Cost } from '../../costs/gas-counter.js';
import type { U64 } from '../../support/u64.js';
import { universalAccountId } from '../account-id.js';
import { checkU64 } from '../checks.js';
import type { HostCall } from '../host-call.js';
import { hostFunction } from '../host-function.js';
import type { GlobalContractId } from '../receipts.js';
import { encodeUtf8 } from '../text.js';
import { readCodeHash } from './deploy.js';

export const stateInitFunctions = [
  /**
   * Adds an action that creates a deterministic account from a global contract's hash. Returns the action's number.
   * @fee deterministic_state_init_base
   * @errors BalanceExceeded ContractCodeHashMalformed
   */
  hostFunction({
    name: 'promise_batch_action_state_init',
    params: ['promise: promise', 'codeHash: bytes', 'deposit: amount'],
    returns: 'u64',
    run(call, promise, hashLen, hashPtr, depositPtr) {
      call.gas.pay(Cost.base);
      call.prohibitInView('promise_batch_action_state_init');
      return appendStateInit(call, promise, { codeHash: readCodeHash(call, hashLen, hashPtr) }, depositPtr);
    },
  }),

  /**
   * Adds an action that creates a deterministic account from an owner's global contract. Returns the action's number.
   * @fee deterministic_state_init_base
   * @errors BalanceExceeded
   */
  hostFunction({
    name: 'promise_batch_action_state_init_by_account_id',
    params: ['promise: promise', 'owner: accountId', 'deposit: amount'],
    returns: 'u64',
    run(call, promise, ownerLen, ownerPtr, depositPtr) {
      call.gas.pay(Cost.base);
      call.prohibitInView('promise_batch_action_state_init_by_account_id');
      return appendStateInit(call, promise, { account: call.readAccountId(ownerLen, ownerPtr) }, depositPtr);
    },
  }),

  /**
   * Adds a key and its value to the first storage of such an account.
   * @fee deterministic_state_init_entry + deterministic_state_init_byte * (|key| + |value|)
   * @errors CannotAppendActionToJointPromise DataEntryAlreadyExists InvalidActionIndex
   */
  hostFunction({
    name: 'set_state_init_data_entry',
    params: ['promise: promise', 'action: u64', 'key: bytes', 'value: bytes'],
    run(call, promise, action, keyLen, keyPtr, valueLen, valuePtr) {
      call.gas.pay(Cost.base);
      call.prohibitInView('set_state_init_data_entry');
      const draft = call.promises.draftOf(promise);
      const key = call.readCopy(keyLen, keyPtr);
      const value = call.readCopy(valueLen, valuePtr);
      call.payAction('deterministic_state_init_entry', draft.toSelf);
      call.payAction('deterministic_state_init_byte', draft.toSelf, key.length + value.length);
      call.promises.setStateInitEntry(draft, action, key, value);
    },
  }),

  /**
   * Returns 0 and gives the account that a state init creates. Under the rule `canonical_universal_state_init`, returns
   * 1 for a malformed one and 2 for one that is not canonical.
   * @fee universal_state_init_to_account_id[stateInit]
   */
  hostFunction({
    name: 'universal_state_init_to_account_id',
    params: ['stateInit: bytes', 'account: register'],
    returns: 'u64',
    enabledBy: 'universal_accounts',
    run(call, length, pointer, register) {
      call.gas.pay(Cost.universal_state_init_to_account_id_base);
      const stateInit = call.readCopy(length, pointer);
      call.gas.payPer(Cost.universal_state_init_to_account_id_byte, stateInit.length);
      if (call.schedule.rules.canonical_universal_state_init) {
        const verdict = call.external.checkStateInit?.(stateInit);
        if (verdict === 'malformed') return 1;
        if (verdict === 'nonCanonical') return 2;
      }
      call.registers.write(register, encodeUtf8(universalAccountId(call.cryptography.sha3_256(stateInit))));
      return 0;
    },
  }),

  /**
   * Adds an action that creates a universal account.
   * @fee universal_state_init[stateInit] + universal_state_init_entry * entries + add_full_access_key * keys
   * @errors BalanceExceeded
   */
  hostFunction({
    name: 'promise_batch_action_universal_state_init',
    params: ['promise: promise', 'stateInit: bytes', 'deposit: amount'],
    enabledBy: 'universal_accounts',
    run(call, promise, length, pointer, depositPtr) {
      call.gas.pay(Cost.base);
      call.prohibitInView('promise_batch_action_universal_state_init');
      const stateInit = call.readCopy(length, pointer);
      const deposit = call.readAmount(depositPtr);
      const draft = call.promises.draftOf(promise);
      call.payAction('universal_state_init_base', draft.toSelf);
      call.payAction('universal_state_init_byte', draft.toSelf, stateInit.length);
      const strict = call.schedule.rules.canonical_universal_state_init;
      const { entries, keys } = call.external.countStateInit?.(stateInit, strict) ?? { entries: 0, keys: 0 };
      call.payAction('universal_state_init_entry', draft.toSelf, checkU64(entries, 'The count of entries'));
      call.payAction('add_full_access_key', draft.toSelf, checkU64(keys, 'The count of keys'));
      call.spend(deposit);
      call.promises.append(draft, { kind: 'UniversalStateInit', stateInit, deposit });
    },
  }),
];

function appendStateInit(call: HostCall, promise: U64, contract: GlobalContractId, depositPtr: U64): number {
  const deposit = call.readAmount(depositPtr);
  const draft = call.promises.draftOf(promise);
  call.payAction('deterministic_state_init_base', draft.toSelf);
  call.spend(deposit);
  return call.promises.appendStateInit(draft, contract, deposit);
}
