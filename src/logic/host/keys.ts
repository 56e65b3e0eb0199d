// Access keys, and gas keys, which hold a balance to pay for gas and have several nonces.
import { Cost } from '../../costs/gas-counter.js';
import { HostError } from '../../costs/host-error.js';
import type { U64 } from '../../support/u64.js';
import { GAS_KEY_INFO_SIZE, gasKeyRecordSize, gasKeyTransferSize } from '../action-fees.js';
import type { HostCall } from '../host-call.js';
import { hostFunction } from '../host-function.js';
import type { Draft } from '../promises.js';
import { checkPublicKey, pricedLengths } from '../public-key.js';
import type { KeyPermission, MethodName } from '../receipts.js';
import { utf8Length } from '../text.js';
import { toMethodName } from './function-calls.js';

const COMMA = 0x2c;

export const keyFunctions = [
  /**
   * Adds an action that gives the receiver a full-access key.
   * @fee add_full_access_key
   */
  hostFunction({
    name: 'promise_batch_action_add_key_with_full_access',
    params: ['promise: promise', 'key: publicKey', 'nonce: u64'],
    run(call, promise, keyLen, keyPtr, nonce) {
      call.gas.pay(Cost.base);
      call.prohibitInView('promise_batch_action_add_key_with_full_access');
      const key = call.readCopy(keyLen, keyPtr);
      const draft = call.promises.draftOf(promise);
      call.payAction('add_full_access_key', draft.toSelf);
      const publicKey = checkPublicKey(key);
      call.promises.append(draft, { kind: 'AddKeyWithFullAccess', publicKey, nonce: BigInt(nonce) });
    },
  }),

  /**
   * Adds an action that gives the receiver a key for calling some methods, named with commas between them. No names
   * means any method, and an allowance of 0 means no limit.
   * @fee add_function_call_key[each method name and a zero]
   * @errors EmptyMethodName
   */
  hostFunction({
    name: 'promise_batch_action_add_key_with_function_call',
    params: [
      'promise: promise',
      'key: publicKey',
      'nonce: u64',
      'allowance: amount',
      'receiver: accountId',
      'methods: bytes',
    ],
    run(call, promise, keyLen, keyPtr, nonce, ...permissionArgs) {
      call.gas.pay(Cost.base);
      call.prohibitInView('promise_batch_action_add_key_with_function_call');
      const key = call.readCopy(keyLen, keyPtr);
      const permission = readPermission(call, ...permissionArgs);
      const draft = call.promises.draftOf(promise);
      payForPermission(call, draft, permission);
      const publicKey = checkPublicKey(key);
      call.promises.append(draft, { kind: 'AddKeyWithFunctionCall', publicKey, nonce: BigInt(nonce), ...permission });
    },
  }),

  /**
   * Adds an action that deletes one of the receiver's keys.
   * @fee delete_key
   */
  hostFunction({
    name: 'promise_batch_action_delete_key',
    params: ['promise: promise', 'key: publicKey'],
    run(call, promise, keyLen, keyPtr) {
      call.gas.pay(Cost.base);
      call.prohibitInView('promise_batch_action_delete_key');
      const key = call.readCopy(keyLen, keyPtr);
      const draft = call.promises.draftOf(promise);
      call.payAction('delete_key', draft.toSelf);
      call.promises.append(draft, { kind: 'DeleteKey', publicKey: checkPublicKey(key) });
    },
  }),

  /**
   * Adds an action that gives the receiver a full-access gas key, with up to 65,535 nonces.
   * @fee add_full_access_key + gas_key_nonce_write_base * nonceCount + gas_key_byte * bytes sent or stored
   */
  hostFunction({
    name: 'promise_batch_action_add_gas_key_with_full_access',
    params: ['promise: promise', 'key: publicKey', 'nonceCount: u64'],
    enabledBy: 'gas_key_host_fns',
    run(call, promise, keyLen, keyPtr, nonces) {
      call.gas.pay(Cost.base);
      call.prohibitInView('promise_batch_action_add_gas_key_with_full_access');
      const key = call.readCopy(keyLen, keyPtr);
      const nonceCount = checkNonceCount(nonces);
      const draft = call.promises.draftOf(promise);
      call.payAction('add_full_access_key', draft.toSelf);
      payForNonces(call, draft, key, nonceCount);
      call.promises.append(draft, { kind: 'AddGasKeyWithFullAccess', publicKey: checkPublicKey(key), nonceCount });
    },
  }),

  /**
   * Adds an action that gives the receiver a gas key for calling some methods, with up to 65,535 nonces.
   * @fee add_function_call_key[each method name and a zero] + gas_key_nonce_write_base * nonceCount
   *   + gas_key_byte * bytes sent or stored
   * @errors EmptyMethodName
   */
  hostFunction({
    name: 'promise_batch_action_add_gas_key_with_function_call',
    params: [
      'promise: promise',
      'key: publicKey',
      'nonceCount: u64',
      'allowance: amount',
      'receiver: accountId',
      'methods: bytes',
    ],
    enabledBy: 'gas_key_host_fns',
    run(call, promise, keyLen, keyPtr, nonces, ...permissionArgs) {
      call.gas.pay(Cost.base);
      call.prohibitInView('promise_batch_action_add_gas_key_with_function_call');
      const key = call.readCopy(keyLen, keyPtr);
      const nonceCount = checkNonceCount(nonces);
      const permission = readPermission(call, ...permissionArgs);
      const draft = call.promises.draftOf(promise);
      payForPermission(call, draft, permission);
      payForNonces(call, draft, key, nonceCount);
      const publicKey = checkPublicKey(key);
      call.promises.append(draft, { kind: 'AddGasKeyWithFunctionCall', publicKey, nonceCount, ...permission });
    },
  }),

  /**
   * Adds a transfer to the balance of one of the receiver's gas keys.
   * @fee gas_key_transfer_base + gas_key_byte * bytes sent or stored
   * @errors BalanceExceeded
   */
  hostFunction({
    name: 'promise_batch_action_transfer_to_gas_key',
    params: ['promise: promise', 'key: publicKey', 'deposit: amount'],
    enabledBy: 'gas_key_host_fns',
    run(call, promise, keyLen, keyPtr, depositPtr) {
      call.gas.pay(Cost.base);
      call.prohibitInView('promise_batch_action_transfer_to_gas_key');
      const key = call.readCopy(keyLen, keyPtr);
      const deposit = call.readAmount(depositPtr);
      const draft = call.promises.draftOf(promise);
      const { sent, stored } = pricedLengths(key, call.schedule.rules);
      call.payAction('gas_key_transfer_base', draft.toSelf);
      call.payAction('gas_key_byte', draft.toSelf, sent, gasKeyTransferSize(draft.head.receiver, stored));
      call.spend(deposit);
      call.promises.append(draft, { kind: 'TransferToGasKey', publicKey: checkPublicKey(key), deposit });
    },
  }),
];

function readPermission(
  call: HostCall,
  allowancePtr: U64,
  receiverLen: U64,
  receiverPtr: U64,
  methodsLen: U64,
  methodsPtr: U64,
): KeyPermission {
  const allowance = call.readAmount(allowancePtr);
  const receiver = call.readAccountId(receiverLen, receiverPtr);
  const methods = splitMethodNames(call.read(methodsLen, methodsPtr));
  return { allowance: allowance === 0n ? undefined : allowance, receiver, methods };
}

function splitMethodNames(list: Uint8Array): MethodName[] {
  const names: MethodName[] = [];
  if (list.length === 0) return names;
  for (let start = 0; start <= list.length;) {
    const comma = list.indexOf(COMMA, start);
    const end = comma === -1 ? list.length : comma;
    names.push(toMethodName(list.subarray(start, end)));
    start = end + 1;
  }
  return names;
}

/** Each name is priced with a closing zero. */
function payForPermission(call: HostCall, { toSelf }: Draft, { methods }: KeyPermission): void {
  const lengths = methods.map((name) => (typeof name === 'string' ? utf8Length(name) : name.length) + 1);
  const total = lengths.reduce((sum, length) => sum + length, 0);
  call.payAction('add_function_call_key_base', toSelf);
  call.payAction('add_function_call_key_byte', toSelf, total);
}

function checkNonceCount(count: U64): number {
  if (count > 0xffff) throw new HostError('IntegerOverflow');
  return Number(count);
}

/** Only a count is sent, but each nonce becomes a record of its own in the trie. */
function payForNonces(call: HostCall, draft: Draft, key: Uint8Array, count: number): void {
  const { stored } = pricedLengths(key, call.schedule.rules);
  const recordSize = gasKeyRecordSize(draft.head.receiver, stored);
  call.payAction('gas_key_nonce_write_base', draft.toSelf, 0, count);
  call.payAction('gas_key_byte', draft.toSelf, GAS_KEY_INFO_SIZE, recordSize * count);
}
