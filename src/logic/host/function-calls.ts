import { Cost } from '../../costs/gas-counter.js';
import { HostError } from '../../costs/host-error.js';
import type { U64 } from '../../support/u64.js';
import type { HostCall } from '../host-call.js';
import { hostFunction } from '../host-function.js';
import type { Draft } from '../promises.js';
import type { MethodName } from '../receipts.js';
import { decodeUtf8 } from '../text.js';
import { batchCreate, batchThen } from './promises.js';

export const functionCallFunctions = [
  /**
   * Does `promise_batch_create` and then `promise_batch_action_function_call`. Returns the promise.
   * @fee base + new_action_receipt + function_call[method + args] + gas (promised)
   * @errors BalanceExceeded EmptyMethodName NumberPromisesExceeded
   */
  hostFunction({
    name: 'promise_create',
    params: ['receiver: accountId', 'method: bytes', 'args: bytes', 'deposit: amount', 'gas: gas'],
    returns: 'u64',
    run(call, receiverLen, receiverPtr, ...functionCall) {
      const promise = batchCreate(call, receiverLen, receiverPtr);
      batchFunctionCall(call, promise, ...functionCall);
      return promise;
    },
  }),

  /**
   * Does `promise_batch_then` and then `promise_batch_action_function_call`. Returns the promise.
   * @fee base + new_action_receipt + new_data_receipt_base * receipts awaited + function_call[method + args]
   *   + gas (promised)
   * @errors BalanceExceeded EmptyMethodName NumberPromisesExceeded
   */
  hostFunction({
    name: 'promise_then',
    params: ['after: promise', 'receiver: accountId', 'method: bytes', 'args: bytes', 'deposit: amount', 'gas: gas'],
    returns: 'u64',
    run(call, after, receiverLen, receiverPtr, ...functionCall) {
      const promise = batchThen(call, after, receiverLen, receiverPtr);
      batchFunctionCall(call, promise, ...functionCall);
      return promise;
    },
  }),

  /**
   * Adds a call of a method to a receipt.
   * @fee function_call[method + args] + gas (promised)
   * @errors BalanceExceeded EmptyMethodName
   */
  hostFunction({
    name: 'promise_batch_action_function_call',
    params: ['promise: promise', 'method: bytes', 'args: bytes', 'deposit: amount', 'gas: gas'],
    run: batchFunctionCall,
  }),

  /**
   * Adds a call that also gets a share, by weight, of the gas that is unused when this one ends.
   * @fee function_call[method + args] + gas (promised)
   * @errors BalanceExceeded EmptyMethodName
   */
  hostFunction({
    name: 'promise_batch_action_function_call_weight',
    params: ['promise: promise', 'method: bytes', 'args: bytes', 'deposit: amount', 'gas: gas', 'gasWeight: u64'],
    run: batchFunctionCall,
  }),
];

function batchFunctionCall(
  call: HostCall,
  promise: U64,
  methodLen: U64,
  methodPtr: U64,
  argsLen: U64,
  argsPtr: U64,
  depositPtr: U64,
  gas: U64,
  gasWeight: U64 = 0,
): void {
  call.gas.pay(Cost.base);
  call.prohibitInView('promise_batch_action_function_call');
  const deposit = call.readAmount(depositPtr);
  const invocation = readInvocation(call, methodLen, methodPtr, argsLen, argsPtr);
  const draft = call.promises.draftOf(promise);
  payForFunctionCall(call, draft, invocation);
  call.gas.prepay(gas);
  appendFunctionCall(call, draft, invocation, deposit, gas, gasWeight);
}

export interface Invocation {
  readonly method: MethodName;
  readonly args: Uint8Array;
  /** Of the name and the arguments together. */
  readonly byteLength: number;
}

export function readInvocation(call: HostCall, methodLen: U64, methodPtr: U64, argsLen: U64, argsPtr: U64): Invocation {
  const name = call.read(methodLen, methodPtr);
  const method = toMethodName(name);
  const args = call.readCopy(argsLen, argsPtr);
  return { method, args, byteLength: name.length + args.length };
}

export function toMethodName(bytes: Uint8Array): MethodName {
  if (bytes.length === 0) throw new HostError('EmptyMethodName');
  return decodeUtf8(bytes) ?? new Uint8Array(bytes);
}

export function payForFunctionCall(call: HostCall, { toSelf }: Draft, { byteLength }: Invocation): void {
  call.payAction('function_call_base', toSelf);
  call.payAction('function_call_byte', toSelf, byteLength);
}

export function appendFunctionCall(
  call: HostCall,
  draft: Draft,
  { method, args }: Invocation,
  deposit: bigint,
  staticGas: U64,
  weight: U64,
): void {
  // Many methods demand one yoctoNEAR as proof of intent. An account that has nothing is given it.
  if (deposit === 1n && call.balance === 0n && call.schedule.rules.one_yocto_on_promise) call.subsidizedAmount += 1n;
  else call.spend(deposit);
  const gas = BigInt(staticGas);
  const gasWeight = BigInt(weight);
  call.promises.append(draft, { kind: 'FunctionCall', method, args, deposit, gas, gasWeight, attachedGas: gas });
}
