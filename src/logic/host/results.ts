// What a method returns, and what was returned to it.
import { Cost } from '../../costs/gas-counter.js';
import { HostError } from '../../costs/host-error.js';
import { resultCharge } from '../action-fees.js';
import { hostFunction } from '../host-function.js';

export const resultFunctions = [
  /**
   * Sets the method's result.
   * @fee new_data_receipt_byte * |value| * data receivers
   * @errors ReturnedValueLengthExceeded
   */
  hostFunction({
    name: 'value_return',
    params: ['value: bytes'],
    run(call, valueLen, valuePtr) {
      call.gas.pay(Cost.base);
      const value = call.readCopy(valueLen, valuePtr);
      const limit = call.limits.max_length_returned_data;
      if (value.length > limit) throw new HostError('ReturnedValueLengthExceeded', value.length, limit);
      const { account, dataReceivers } = call.context;
      if (dataReceivers.length > 0) {
        const dataToSelf = dataReceivers.map((receiver) => receiver === account);
        call.gas.payAction('new_data_receipt_byte', resultCharge(call.schedule, value.length, dataToSelf));
      }
      call.result = { kind: 'value', value };
    },
  }),

  /**
   * Makes a promise's result the method's own.
   * @fee promise_return
   * @errors CannotReturnJointPromise
   */
  hostFunction({
    name: 'promise_return',
    params: ['promise: promise'],
    run(call, promise) {
      call.gas.pay(Cost.base);
      call.gas.pay(Cost.promise_return);
      call.prohibitInView('promise_return');
      call.result = { kind: 'receipt', index: call.promises.draftOf(promise, 'CannotReturnJointPromise').position };
    },
  }),

  /** Returns the number of promises that this call waited for. */
  hostFunction({
    name: 'promise_results_count',
    params: [],
    returns: 'u64',
    run(call) {
      call.gas.pay(Cost.base);
      call.prohibitInView('promise_results_count');
      return call.context.promiseResults.length;
    },
  }),

  /**
   * Returns how one of those promises ended: 0 not yet, 1 with a value, which it gives, and 2 in failure.
   * @fee write_register_base (with a value)
   * @errors InvalidPromiseResultIndex MemoryAccessViolation
   * @unpriced value
   */
  hostFunction({
    name: 'promise_result',
    params: ['index: u64', 'value: register'],
    returns: 'u64',
    run(call, index, register) {
      call.gas.pay(Cost.base);
      call.prohibitInView('promise_result');
      const result = call.context.promiseResults[Number(index)];
      if (result === undefined) throw new HostError('InvalidPromiseResultIndex', index);
      if (result.kind === 'value') call.registers.share(register, result.value);
      return { notReady: 0, value: 1, failed: 2 }[result.kind];
    },
  }),
];
