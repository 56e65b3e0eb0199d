import { Cost } from '../../costs/gas-counter.js';
import { HostError } from '../../costs/host-error.js';
import { type U64, U64_MAX, u64FromBits } from '../../support/u64.js';
import { receiptCharge } from '../action-fees.js';
import type { HostCall } from '../host-call.js';
import { hostFunction } from '../host-function.js';
import type { Draft } from '../promises.js';

export const promiseFunctions = [
  /**
   * Starts a receipt with no actions, and returns its promise.
   * @fee new_action_receipt
   * @errors NumberPromisesExceeded
   */
  hostFunction({
    name: 'promise_batch_create',
    params: ['receiver: accountId'],
    returns: 'u64',
    run: batchCreate,
  }),

  /**
   * Starts a receipt that waits for a promise, and returns its own promise.
   * @fee new_action_receipt + new_data_receipt_base * receipts awaited
   * @errors NumberPromisesExceeded
   */
  hostFunction({
    name: 'promise_batch_then',
    params: ['after: promise', 'receiver: accountId'],
    returns: 'u64',
    run: batchThen,
  }),

  /**
   * Returns a joint promise, which waits for each in a list of little-endian u64s.
   * @fee promise_and_base + promise_and_per_promise * 8 * count + read_memory[8 * count]
   * @errors InvalidPromiseIndex NumberInputDataDependenciesExceeded NumberPromisesExceeded
   */
  hostFunction({
    name: 'promise_and',
    params: ['promises: pointer', 'count: u64'],
    returns: 'u64',
    run(call, pointer, count) {
      call.gas.pay(Cost.base);
      call.prohibitInView('promise_and');
      call.gas.pay(Cost.promise_and_base);
      const length = lengthOfU64s(count);
      // Whatever its name says, nearcore charges this for each byte.
      call.gas.payPer(Cost.promise_and_per_promise, length);
      const bytes = call.readMemory(length, pointer);
      const indices = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      const limit = call.limits.max_number_input_data_dependencies;
      const joined: Draft[] = [];
      for (let offset = 0; offset < bytes.length; offset += 8) {
        joined.push(...call.promises.draftsOf(u64FromBits(indices.getBigUint64(offset, true))));
        if (joined.length > limit) throw new HostError('NumberInputDataDependenciesExceeded', joined.length, limit);
      }
      return call.promises.add(joined);
    },
  }),

  /**
   * Names the account that gets a receipt's deposits back if it fails.
   * @errors CannotSetRefundToOnJointPromise
   */
  hostFunction({
    name: 'promise_set_refund_to',
    params: ['promise: promise', 'refundTo: accountId'],
    run(call, promise, accountLen, accountPtr) {
      call.gas.pay(Cost.base);
      call.prohibitInView('promise_set_refund_to');
      const account = call.readAccountId(accountLen, accountPtr);
      call.promises.setRefundTo(call.promises.draftOf(promise, 'CannotSetRefundToOnJointPromise'), account);
    },
  }),
];

export function batchCreate(call: HostCall, receiverLen: U64, receiverPtr: U64): number {
  call.gas.pay(Cost.base);
  call.prohibitInView('promise_batch_create');
  return promiseReceipt(call, call.readAccountId(receiverLen, receiverPtr), []);
}

export function batchThen(call: HostCall, after: U64, receiverLen: U64, receiverPtr: U64): number {
  call.gas.pay(Cost.base);
  call.prohibitInView('promise_batch_then');
  return promiseReceipt(call, call.readAccountId(receiverLen, receiverPtr), call.promises.draftsOf(after));
}

function promiseReceipt(call: HostCall, receiver: string, awaited: readonly Draft[]): number {
  const dataToSelf = awaited.map((draft) => draft.head.receiver === receiver);
  call.gas.payAction('new_action_receipt', receiptCharge(call.schedule, receiver === call.context.account, dataToSelf));
  return call.promises.add(call.promises.createReceipt({ receiver, after: awaited.map((draft) => draft.position) }));
}

function lengthOfU64s(count: U64): U64 {
  const length = BigInt(count) * 8n;
  if (length > U64_MAX) throw new HostError('IntegerOverflow');
  return u64FromBits(length);
}
