// Giving an account code: its own, or a global contract, which is deployed once and named by its hash or its owner.
import { Cost } from '../../costs/gas-counter.js';
import { HostError } from '../../costs/host-error.js';
import type { U64 } from '../../support/u64.js';
import type { HostCall } from '../host-call.js';
import { hostFunction } from '../host-function.js';
import type { GlobalContractId } from '../receipts.js';
import { utf8Length } from '../text.js';

export const deployFunctions = [
  /**
   * Adds an action that gives the receiver code of its own.
   * @fee deploy_contract[code]
   * @errors ContractSizeExceeded
   */
  hostFunction({
    name: 'promise_batch_action_deploy_contract',
    params: ['promise: promise', 'code: bytes'],
    run(call, promise, codeLen, codePtr) {
      call.gas.pay(Cost.base);
      call.prohibitInView('promise_batch_action_deploy_contract');
      const code = readCode(call, codeLen, codePtr);
      const draft = call.promises.draftOf(promise);
      call.payAction('deploy_contract_base', draft.toSelf);
      call.payAction('deploy_contract_byte', draft.toSelf, code.length);
      call.promises.append(draft, { kind: 'DeployContract', code });
    },
  }),

  /**
   * Adds an action that publishes a global contract under its hash.
   * @fee deploy_global_contract[code]
   * @errors ContractSizeExceeded
   */
  hostFunction({
    name: 'promise_batch_action_deploy_global_contract',
    params: ['promise: promise', 'code: bytes'],
    enabledBy: 'global_contract_host_fns',
    run(call, promise, codeLen, codePtr) {
      call.gas.pay(Cost.base);
      call.prohibitInView('promise_batch_action_deploy_global_contract');
      deployGlobal(call, promise, readCode(call, codeLen, codePtr), 'CodeHash');
    },
  }),

  /**
   * Adds an action that publishes a global contract under the receiver's name.
   * @fee deploy_global_contract[code]
   * @errors ContractSizeExceeded
   */
  hostFunction({
    name: 'promise_batch_action_deploy_global_contract_by_account_id',
    params: ['promise: promise', 'code: bytes'],
    enabledBy: 'global_contract_host_fns',
    run(call, promise, codeLen, codePtr) {
      call.gas.pay(Cost.base);
      call.prohibitInView('promise_batch_action_deploy_global_contract_by_account_id');
      deployGlobal(call, promise, readCode(call, codeLen, codePtr), 'AccountId');
    },
  }),

  /**
   * Adds an action that gives the receiver the global contract with a 32-byte hash.
   * @fee use_global_contract[codeHash]
   * @errors ContractCodeHashMalformed
   */
  hostFunction({
    name: 'promise_batch_action_use_global_contract',
    params: ['promise: promise', 'codeHash: bytes'],
    enabledBy: 'global_contract_host_fns',
    run(call, promise, hashLen, hashPtr) {
      call.gas.pay(Cost.base);
      call.prohibitInView('promise_batch_action_use_global_contract');
      useGlobal(call, promise, { codeHash: readCodeHash(call, hashLen, hashPtr) });
    },
  }),

  /**
   * Adds an action that gives the receiver the global contract that an account published.
   * @fee use_global_contract[owner]
   */
  hostFunction({
    name: 'promise_batch_action_use_global_contract_by_account_id',
    params: ['promise: promise', 'owner: accountId'],
    enabledBy: 'global_contract_host_fns',
    run(call, promise, ownerLen, ownerPtr) {
      call.gas.pay(Cost.base);
      call.prohibitInView('promise_batch_action_use_global_contract_by_account_id');
      useGlobal(call, promise, { account: call.readAccountId(ownerLen, ownerPtr) });
    },
  }),
];

function readCode(call: HostCall, length: U64, pointer: U64): Uint8Array {
  const code = call.readCopy(length, pointer);
  const limit = call.limits.max_contract_size;
  if (code.length > limit) throw new HostError('ContractSizeExceeded', code.length, limit);
  return code;
}

export function readCodeHash(call: HostCall, length: U64, pointer: U64): Uint8Array {
  const hash = call.readCopy(length, pointer);
  if (hash.length !== 32) throw new HostError('ContractCodeHashMalformed');
  return hash;
}

function deployGlobal(call: HostCall, promise: U64, code: Uint8Array, mode: 'CodeHash' | 'AccountId'): void {
  const draft = call.promises.draftOf(promise);
  call.payAction('deploy_global_contract_base', draft.toSelf);
  call.payAction('deploy_global_contract_byte', draft.toSelf, code.length);
  call.promises.append(draft, { kind: 'DeployGlobalContract', code, mode });
}

function useGlobal(call: HostCall, promise: U64, contract: GlobalContractId): void {
  const draft = call.promises.draftOf(promise);
  const idLength = 'codeHash' in contract ? contract.codeHash.length : utf8Length(contract.account);
  call.payAction('use_global_contract_base', draft.toSelf);
  call.payAction('use_global_contract_byte', draft.toSelf, idLength);
  call.promises.append(draft, { kind: 'UseGlobalContract', contract });
}
