// The checks that need no state, in nearcore's order (`action_validation.rs`, `verifier.rs`).
import { Point } from '@noble/ed25519';
import type { Limits } from '../../costs/schedule.js';
import { accountType, isAccountId, universalAccountId } from '../../logic/account-id.js';
import { utf8Length } from '../../logic/text.js';
import { defaultCryptography } from '../../crypto/backend.js';
import { U64_MAX } from '../../support/u64.js';
import {
  totalAttachedGas,
  type ActionOf,
  type AddKey,
  type ChainAction,
  type Delegate,
  type FunctionCall,
  type StorageEntry,
} from '../actions.js';
import { reject, rejectingAs } from '../errors.js';
import { isPostQuantum, keyBytes, KeyTag, type KeyText } from '../keys.js';
import type { Network } from '../network.js';
import type { ActionReceipt } from '../receipts.js';
import { actions as actionsCodec } from '../wire/actions.js';
import { countUniversalState, deterministicAccountId, readUniversalState } from '../wire/state-inits.js';
import { methodNamesLength } from './fees.js';

const MAX_GAS_KEY_NONCES = 1024;
/** In bytes. */
const MAX_SHOWN_ACCOUNT_ID = 128;

/** Rejects with a `ReceiptValidationError`. */
export function checkNewReceipt(receipt: ActionReceipt, network: Network): void {
  const { max_receipt_size, max_number_input_data_dependencies: limit } = network.schedule.limits;
  checkSize('ReceiptSizeExceeded', receipt.actions, envelopeSize(receipt), max_receipt_size);
  const count = receipt.inputs.length;
  if (count > limit) reject('NumberInputDataDependenciesExceeded', { number_of_input_data_dependencies: count, limit });
  rejectingAs('ActionsValidation', () => checkActions(receipt.actions, receipt.receiver, network));
}

/** The Borsh of a receipt, apart from its actions. */
function envelopeSize({ predecessor, receiver, signer, signerKey, refundTo, inputs, outputs }: ActionReceipt): number {
  const fixed = 4 + 4 + 32 + 1 + 4 + 1 + 16 + 4 + 4;
  const names = predecessor.length + receiver.length + signer.length + (refundTo ? 4 + refundTo.length : 0);
  const links = outputs.reduce((sum, output) => sum + 32 + 4 + output.receiver.length, 32 * inputs.length);
  return fixed + names + keyBytes(signerKey).length + links;
}

/** Encodes the actions only if they may be too large. */
export function checkSize(variant: string, actions: readonly ChainAction[], besides: number, limit: number): void {
  const bound = (action: ChainAction): number =>
    action.kind === 'FunctionCall'
      ? 64 + 3 * action.method.length + action.args.length
      : action.kind === 'Transfer'
        ? 64
        : limit;
  if (actions.reduce((sum, action) => sum + bound(action), besides + 4) < limit) return;
  const size = besides + actionsCodec.enc(actions).length;
  if (size > limit) reject(variant, { size, limit });
}

/** Rejects with an `ActionsValidationError`. */
export function checkActions(actions: readonly ChainAction[], receiver: string, network: Network): void {
  const { limits } = network.schedule;
  checkActionCount(actions, limits);
  if (!network.features.postQuantumKeys && actions.some(needsPostQuantumKeys))
    unsupported('PostQuantumSignatures', network);
  const deploys = actions.filter((action) => 'code' in action).length;
  atMost(
    'TotalNumberOfDeployActionsExceeded',
    'number_of_deploy_actions',
    deploys,
    limits.max_deploy_actions_per_receipt,
  );
  const { keys, entries } = countStateInits(actions);
  atMost('TotalNumberOfStateInitEntriesExceeded', 'number_of_entries', entries, limits.max_state_init_entries);
  atMost('TotalNumberOfStateInitKeysExceeded', 'number_of_keys', keys, limits.max_universal_state_init_keys);

  let delegates = 0;
  actions.forEach((action, position) => {
    if (action.kind === 'DeleteAccount' && position < actions.length - 1) reject('DeleteActionMustBeFinal');
    if (action.kind === 'Delegate' && ++delegates > 1) reject('DelegateActionMustBeOnlyOne');
    checkAction(action, receiver, network);
  });

  const gas = totalAttachedGas(actions);
  if (gas > U64_MAX) reject('IntegerOverflow');
  atMost('TotalPrepaidGasExceeded', 'total_prepaid_gas', gas, limits.max_total_prepaid_gas);
}

function atMost(variant: string, field: string, found: number | bigint, limit: number): void {
  if (found > limit) reject(variant, { [field]: found, limit });
}

function checkActionCount({ length }: readonly ChainAction[], limits: Limits): void {
  atMost('TotalNumberOfActionsExceeded', 'total_number_of_actions', length, limits.max_actions_per_receipt);
}

function needsPostQuantumKeys(action: ChainAction): boolean {
  if ('publicKey' in action && isPostQuantum(action.publicKey)) return true;
  if (action.kind === 'UniversalStateInit')
    return readUniversalState(action.stateInit)?.keys.some((key) => keyBytes(key)[0] === KeyTag.MlDsaHash) ?? false;
  if (action.kind !== 'Delegate') return false;
  return action.signature?.[0] === KeyTag.MlDsa || action.actions.some(needsPostQuantumKeys);
}

function countStateInits(actions: readonly ChainAction[], total = { keys: 0, entries: 0 }): typeof total {
  for (const action of actions) {
    if (action.kind === 'Delegate') countStateInits(action.actions, total);
    if (action.kind === 'DeterministicStateInit') total.entries += action.data.length;
    if (action.kind !== 'UniversalStateInit') continue;
    const { keys, entries } = countUniversalState(action.stateInit, false);
    total.keys += keys;
    total.entries += entries;
  }
  return total;
}

function checkAction(action: ChainAction, receiver: string, network: Network): void {
  const { features, schedule } = network;
  switch (action.kind) {
    case 'DeployContract':
    case 'DeployGlobalContract': {
      const [size, limit] = [action.code.length, schedule.limits.max_contract_size];
      if (size > limit) reject('ContractSizeExceeded', { size, limit });
      return;
    }
    case 'FunctionCall':
      return checkFunctionCall(action, network);
    case 'Transfer':
      if (features.rejectUniversalTransfers && accountType(receiver) === 'universal')
        reject('TransferToUniversalAccountNotAllowed', { account_id: receiver });
      return;
    case 'Stake':
      if (!canStakeWith(action.publicKey)) reject('UnsuitableStakingKey', { public_key: action.publicKey });
      return;
    case 'AddKey':
      return checkAddKey(action, network);
    case 'Delegate':
      return checkDelegate(action, receiver, network);
    case 'TransferToGasKey':
    case 'WithdrawFromGasKey':
      if (!features.gasKeys) unsupported('GasKeys', network);
      return;
    case 'DeterministicStateInit':
      checkDerived('Deterministic', receiver, deterministicAccountId(action));
      return checkEntries('Deterministic', action.data, schedule.limits);
    case 'UniversalStateInit':
      return checkUniversalStateInit(action, receiver, network);
  }
}

function unsupported(feature: string, { protocolVersion }: Network, variant = 'UnsupportedProtocolFeature'): never {
  return reject(variant, { protocol_feature: feature, version: protocolVersion });
}

function checkLength(variant: string, length: number, limit: number): void {
  if (length > limit) reject(variant, { length, limit });
}

function checkFunctionCall({ method, args, gas }: FunctionCall, { features, schedule: { limits } }: Network): void {
  if (gas === 0n) reject('FunctionCallZeroAttachedGas');
  if (method === '' && features.rejectEmptyMethodName) reject('FunctionCallEmptyMethodName');
  checkLength('FunctionCallMethodNameLengthExceeded', utf8Length(method), limits.max_length_method_name);
  checkLength('FunctionCallArgumentsLengthExceeded', args.length, limits.max_arguments_length);
}

/** A validator's key must also be a Ristretto point. */
function canStakeWith(publicKey: KeyText): boolean {
  const key = keyBytes(publicKey);
  try {
    return key[0] === KeyTag.Ed25519 && Point.fromBytes(key.subarray(1), true).isTorsionFree();
  } catch {
    return false;
  }
}

function checkAddKey({ permission, gasKey }: AddKey, network: Network): void {
  const { max_length_method_name, max_number_bytes_method_names: limit } = network.schedule.limits;
  if (permission !== undefined) {
    const { receiver, methods } = permission;
    if (!isAccountId(receiver)) {
      const { read } = new TextEncoder().encodeInto(receiver, new Uint8Array(MAX_SHOWN_ACCOUNT_ID));
      reject('InvalidAccountId', { account_id: receiver.slice(0, read) });
    }
    for (const method of methods)
      checkLength('AddKeyMethodNameLengthExceeded', utf8Length(method), max_length_method_name);
    const total = methodNamesLength(methods);
    if (total > limit) reject('AddKeyMethodNamesNumberOfBytesExceeded', { total_number_of_bytes: total, limit });
  }
  if (gasKey === undefined) return;
  if (!network.features.gasKeys) unsupported('GasKeys', network);
  if (permission?.allowance !== undefined) reject('GasKeyFunctionCallAllowanceNotAllowed');
  if (gasKey.nonceCount === 0 || gasKey.nonceCount > MAX_GAS_KEY_NONCES)
    reject('GasKeyInvalidNumNonces', { requested_nonces: gasKey.nonceCount, limit: MAX_GAS_KEY_NONCES });
  if (gasKey.balance !== 0n) reject('AddGasKeyWithNonZeroBalance', { balance: String(gasKey.balance) });
}

function checkDelegate(action: Delegate, receiver: string, network: Network): void {
  const { features } = network;
  if (action.version === 2 && !features.delegateV2) unsupported('DelegateV2', network);
  if (action.version === 2 && features.rejectDelegateV2) unsupported('DelegateV2', network, 'RemovedProtocolFeature');
  checkActionCount(action.actions, network.schedule.limits);
  if (features.rejectDelegatedWithdrawal && action.actions.some(({ kind }) => kind === 'WithdrawFromGasKey'))
    reject('WithdrawFromGasKeyNotAllowedInDelegate');
  checkActions(action.actions, features.fixDelegatedStateInit ? action.receiver : receiver, network);
}

function checkUniversalStateInit(
  { stateInit }: ActionOf<'UniversalStateInit'>,
  receiver: string,
  network: Network,
): void {
  const { rules, limits } = network.schedule;
  if (!rules.universal_accounts) unsupported('UniversalAccounts', network);
  checkDerived('Universal', receiver, universalAccountId(defaultCryptography.sha3_256(stateInit)));
  const state = readUniversalState(stateInit);
  if (state === undefined || (rules.canonical_universal_state_init && !state.isCanonical))
    reject('MalformedUniversalStateInit');
  checkEntries('Universal', state.data, limits);
}

type StateInitKind = 'Deterministic' | 'Universal';

function checkDerived(kind: StateInitKind, receiver: string, derived: string): void {
  if (derived !== receiver) reject(`Invalid${kind}StateInitReceiver`, { receiver_id: receiver, derived_id: derived });
}

function checkEntries(kind: StateInitKind, entries: readonly StorageEntry[], limits: Limits): void {
  for (const [key, value] of entries) {
    checkLength(`${kind}StateInitKeyLengthExceeded`, key.length, limits.max_length_storage_key);
    checkLength(`${kind}StateInitValueLengthExceeded`, value.length, limits.max_length_storage_value);
  }
}
