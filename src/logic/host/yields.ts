// A yield is a call to the contract itself that waits until the contract resumes it with some data.
import { Cost } from '../../costs/gas-counter.js';
import { HostError } from '../../costs/host-error.js';
import { andThen, type Awaitable } from '../../support/awaitable.js';
import { type U64, U64_MAX } from '../../support/u64.js';
import { receiptCharge } from '../action-fees.js';
import { checkHash } from '../checks.js';
import type { HostCall } from '../host-call.js';
import { hostFunction } from '../host-function.js';
import { appendFunctionCall, payForFunctionCall, readInvocation } from './function-calls.js';

const ID_LENGTH = 32;
const DATA_ID = "The data id from the External's createYield";

export const yieldFunctions = [
  /**
   * Starts a call to this contract that waits to be resumed. Returns its promise, and gives its 32-byte data id.
   * @fee yield_create[method + args] + new_action_receipt + new_data_receipt_base + function_call[method + args]
   *   + gas (promised)
   * @errors EmptyMethodName NumberPromisesExceeded
   */
  hostFunction({
    name: 'promise_yield_create',
    params: ['method: bytes', 'args: bytes', 'gas: gas', 'gasWeight: u64', 'dataId: register'],
    returns: 'u64',
    run(call, methodLen, methodPtr, argsLen, argsPtr, gas, gasWeight, register) {
      call.gas.pay(Cost.base);
      call.prohibitInView('promise_yield_create');
      call.gas.pay(Cost.yield_create_base);
      const invocation = readInvocation(call, methodLen, methodPtr, argsLen, argsPtr);
      call.gas.payPer(Cost.yield_create_byte, invocation.byteLength);
      payForYieldReceipt(call, gas);
      const receiver = call.context.account;
      return andThen(call.promises.yields.createYield(receiver, undefined), (dataId) => {
        const yieldDataId = checkHash(dataId, DATA_ID);
        const draft = call.promises.createReceipt({ receiver, after: [], yieldDataId });
        const promise = call.promises.add(draft);
        payForFunctionCall(call, draft, invocation);
        appendFunctionCall(call, draft, invocation, 0n, gas, gasWeight);
        call.registers.write(register, yieldDataId);
        return promise;
      });
    },
  }),

  /**
   * Starts a yield under a 32-byte id of the contract's choice. Returns its promise, or 2^64 - 1 if that id is pending.
   * @fee yield_create_with_id_base + yield_create_byte * (|method| + |args|) + new_action_receipt
   *   + new_data_receipt_base + function_call[method + args] + gas (promised)
   * @errors BalanceExceeded EmptyMethodName NumberPromisesExceeded YieldIdMalformed
   */
  hostFunction({
    name: 'promise_yield_create_with_id',
    params: ['method: bytes', 'args: bytes', 'deposit: amount', 'gas: gas', 'gasWeight: u64', 'yieldId: bytes'],
    returns: 'u64',
    enabledBy: 'yield_with_id_host_fns',
    run(call, methodLen, methodPtr, argsLen, argsPtr, depositPtr, gas, gasWeight, idLen, idPtr) {
      call.gas.pay(Cost.base);
      call.prohibitInView('promise_yield_create_with_id');
      call.gas.pay(Cost.yield_create_with_id_base);
      const deposit = call.readAmount(depositPtr);
      const invocation = readInvocation(call, methodLen, methodPtr, argsLen, argsPtr);
      const yieldId = call.readCopy(idLen, idPtr);
      if (yieldId.length !== ID_LENGTH) throw new HostError('YieldIdMalformed');
      call.gas.payPer(Cost.yield_create_byte, invocation.byteLength);
      const receiver = call.context.account;
      return andThen(call.promises.yields.createYield(receiver, yieldId), (dataId): U64 => {
        if (dataId === undefined) return U64_MAX;
        const draft = call.promises.createReceipt({
          receiver,
          after: [],
          yieldDataId: checkHash(dataId, DATA_ID),
          yieldId,
        });
        payForYieldReceipt(call, gas);
        const promise = call.promises.add(draft);
        payForFunctionCall(call, draft, invocation);
        appendFunctionCall(call, draft, invocation, deposit, gas, gasWeight);
        return promise;
      });
    },
  }),

  /**
   * Sends data to a yield. Returns 1 if the yield is pending, and otherwise 0.
   * @fee yield_resume[data]
   * @errors DataIdMalformed YieldPayloadLength
   */
  hostFunction({
    name: 'promise_yield_resume',
    params: ['dataId: bytes', 'data: bytes'],
    returns: 'u32',
    run(call, ...args) {
      call.gas.pay(Cost.base);
      call.prohibitInView('promise_yield_resume');
      const { id, data } = readResume(call, ...args);
      if (id.length !== ID_LENGTH) throw new HostError('DataIdMalformed');
      return resume(call, id, data);
    },
  }),

  /**
   * Sends data to the yield that the contract named. Returns 1 if it is pending, and otherwise 0.
   * @fee yield_resume[data]
   * @errors YieldIdMalformed YieldPayloadLength
   */
  hostFunction({
    name: 'promise_yield_resume_with_yield_id',
    params: ['yieldId: bytes', 'data: bytes'],
    returns: 'u32',
    enabledBy: 'yield_with_id_host_fns',
    run(call, ...args) {
      call.gas.pay(Cost.base);
      call.prohibitInView('promise_yield_resume_with_yield_id');
      const { id, data } = readResume(call, ...args);
      if (id.length !== ID_LENGTH) throw new HostError('YieldIdMalformed');
      const found = call.promises.yields.findYield(call.context.account, id);
      return andThen(found, (dataId) => (dataId === undefined ? 0 : resume(call, dataId, data)));
    },
  }),
];

/** The receipt goes to this account, and waits for one piece of data, also from this account. */
function payForYieldReceipt(call: HostCall, gas: U64): void {
  call.gas.prepay(gas);
  call.gas.payAction('new_action_receipt', receiptCharge(call.schedule, true, [true]));
}

function readResume(
  call: HostCall,
  idLen: U64,
  idPtr: U64,
  dataLen: U64,
  dataPtr: U64,
): { id: Uint8Array; data: Uint8Array } {
  call.gas.pay(Cost.yield_resume_base);
  // On the length as given, so data in a register overflows the fee, as it does in nearcore.
  call.gas.payPer(Cost.yield_resume_byte, dataLen);
  const id = call.readCopy(idLen, idPtr);
  const data = call.readCopy(dataLen, dataPtr);
  const limit = call.limits.max_yield_payload_size;
  if (data.length > limit) throw new HostError('YieldPayloadLength', data.length, limit);
  return { id, data };
}

function resume(call: HostCall, dataId: Uint8Array, data: Uint8Array): Awaitable<number> {
  return andThen(call.promises.yields.resumeYield(call.context.account, dataId, data), (isWaiting) => {
    if (isWaiting) call.promises.resumes.push({ dataId, data });
    return isWaiting ? 1 : 0;
  });
}
