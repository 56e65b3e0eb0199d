// What actions cost, by nearcore's `config.rs`. The sender burns each one's send fee, and prepays its execution fee.
import type { ActionCostName } from '../../costs/names.js';
import type { Schedule } from '../../costs/schedule.js';
import {
  actionCharge,
  gasKeyRecordSize,
  gasKeyTransferSize,
  GAS_KEY_INFO_SIZE,
  transferCharge,
} from '../../logic/action-fees.js';
import { utf8Length } from '../../logic/text.js';
import { contractIdLength, type AddKey, type ChainAction } from '../actions.js';
import { isPostQuantum, storedKeyLength, type KeyText } from '../keys.js';
import { countUniversalState } from '../wire/state-inits.js';

export interface Fees {
  readonly send: bigint;
  readonly execution: bigint;
}

/** A cost, how many units of it are sent, and how many executed if that differs. */
type Term = readonly [cost: ActionCostName, sent?: number, executed?: number];

function termsOf(action: Exclude<ChainAction, { kind: 'Transfer' }>, receiver: string): Term[] {
  switch (action.kind) {
    case 'CreateAccount':
      return [['create_account']];
    case 'DeleteAccount':
      return [['delete_account']];
    case 'Stake':
      return [['stake']];
    case 'DeleteKey':
      return [['delete_key']];
    case 'Delegate':
      return [['delegate']];
    case 'AddKey':
      return keyTerms(action, receiver);
    case 'FunctionCall':
      return [['function_call_base'], ['function_call_byte', utf8Length(action.method) + action.args.length]];
    case 'DeployContract':
      return [['deploy_contract_base'], ['deploy_contract_byte', action.code.length]];
    case 'DeployGlobalContract':
      return [['deploy_global_contract_base'], ['deploy_global_contract_byte', action.code.length]];
    case 'UseGlobalContract':
      return [['use_global_contract_base'], ['use_global_contract_byte', contractIdLength(action.contract)]];
    case 'TransferToGasKey':
    case 'WithdrawFromGasKey': {
      const keyLength = storedKeyLength(action.publicKey);
      return [['gas_key_transfer_base'], ['gas_key_byte', keyLength, gasKeyTransferSize(receiver, keyLength)]];
    }
    case 'DeterministicStateInit':
      return [
        ['deterministic_state_init_base'],
        ['deterministic_state_init_entry', action.data.length],
        [
          'deterministic_state_init_byte',
          action.data.reduce((sum, [key, value]) => sum + key.length + value.length, 0),
        ],
      ];
    case 'UniversalStateInit': {
      const { entries, keys } = countUniversalState(action.stateInit, false);
      return [
        ['universal_state_init_base'],
        ['universal_state_init_byte', action.stateInit.length],
        ['universal_state_init_entry', entries],
        ['add_full_access_key', keys],
      ];
    }
  }
}

function keyTerms({ publicKey, permission, gasKey }: AddKey, receiver: string): Term[] {
  const terms: Term[] = permission
    ? [['add_function_call_key_base'], ['add_function_call_key_byte', methodNamesLength(permission.methods)]]
    : [['add_full_access_key']];
  if (gasKey === undefined) return terms;
  const stored = gasKeyRecordSize(receiver, storedKeyLength(publicKey)) * gasKey.nonceCount;
  return [...terms, ['gas_key_nonce_write_base', 0, gasKey.nonceCount], ['gas_key_byte', GAS_KEY_INFO_SIZE, stored]];
}

/** Each name counts for one byte more. */
export function methodNamesLength(methods: readonly string[]): number {
  return methods.reduce((sum, method) => sum + utf8Length(method) + 1, 0);
}

/** The action's own fees, without those of any that it delegates. */
export function feesOf(action: ChainAction, receiver: string, toSelf: boolean, schedule: Schedule): Fees {
  if (action.kind === 'Transfer') {
    const { burnt, promised } = transferCharge(schedule, toSelf, receiver);
    return { send: burnt, execution: promised };
  }
  let [send, execution] = [0n, 0n];
  for (const [cost, sent, executed] of termsOf(action, receiver)) {
    const { burnt, promised } = actionCharge(schedule.actionFees[cost], toSelf, sent, executed);
    send += burnt;
    execution += promised;
  }
  return { send, execution };
}

export function receiptFees(toSelf: boolean, { actionFees }: Schedule): Fees {
  const { burnt, promised } = actionCharge(actionFees.new_action_receipt, toSelf);
  return { send: burnt, execution: promised };
}

/** The fees for sending the actions, without that of their receipt. */
export function sendFees(
  actions: readonly ChainAction[],
  receiver: string,
  toSelf: boolean,
  schedule: Schedule,
): bigint {
  let total = 0n;
  for (const action of actions) {
    total += feesOf(action, receiver, toSelf, schedule).send;
    if (action.kind === 'Delegate') total += sendFees(action.actions, action.receiver, toSelf, schedule);
  }
  return total;
}

/** All the gas that a receipt carries: its fees, what its calls are given, and what its delegate action will send. */
export function prepaidGas(actions: readonly ChainAction[], receiver: string, schedule: Schedule): bigint {
  let total = receiptFees(false, schedule).execution;
  for (const action of actions) {
    total += feesOf(action, receiver, false, schedule).execution;
    if (action.kind === 'FunctionCall') total += action.gas;
    if (action.kind !== 'Delegate') continue;
    total += sendFees(action.actions, action.receiver, action.sender === action.receiver, schedule);
    total += prepaidGas(action.actions, action.receiver, schedule);
  }
  return total;
}

/** Only a post-quantum signature has a fee. */
export function signatureFees(key: KeyText | undefined, actions: readonly ChainAction[], schedule: Schedule): bigint {
  let count = Number(key !== undefined && isPostQuantum(key));
  for (const action of actions) if (action.kind === 'Delegate' && isPostQuantum(action.publicKey)) count++;
  return count === 0 ? 0n : BigInt(count) * BigInt(schedule.economics.ml_dsa_65_verification_cost);
}
