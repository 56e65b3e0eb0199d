// An action has two forms in JSON: its view, and inside a delegate action the form in which it was signed.
import { base58 } from '@scure/base';
import { contractIdJson, type ChainAction, type Delegate, type DeterministicStateInit } from '../../chain/actions.js';
import { keySchemes } from '../../chain/keys.js';
import { defaultCryptography } from '../../crypto/backend.js';
import { toBase58 } from './long-base58.js';
import { allowedCalls, gasKeyInfo, permissionView, toBase64 } from './state-views.js';

export const NO_SIGNATURE = `ed25519:${'1'.repeat(64)}`;

/** From Borsh. */
export function signatureText(signature: Uint8Array): string {
  return `${keySchemes[signature[0]!]!.name}:${toBase58(signature.subarray(1))}`;
}

/** A view gives the hash of code, under the name `code`. */
export function codeDigest(code: Uint8Array): string {
  return toBase64(defaultCryptography.sha256(code));
}

export function actionView(action: ChainAction): object | string {
  switch (action.kind) {
    case 'CreateAccount':
      return 'CreateAccount';
    case 'DeployContract':
      return { DeployContract: { code: codeDigest(action.code) } };
    case 'FunctionCall': {
      const { method, args, gas, deposit } = action;
      return { FunctionCall: { method_name: method, args: toBase64(args), gas, deposit: String(deposit) } };
    }
    case 'Transfer':
      return { Transfer: { deposit: String(action.deposit) } };
    case 'Stake':
      return { Stake: { stake: String(action.stake), public_key: action.publicKey } };
    case 'AddKey': {
      const { publicKey, nonce, gasKey } = action;
      const permission = permissionView(action.permission, gasKey && gasKeyInfo(gasKey.balance, gasKey.nonceCount));
      return { AddKey: { public_key: publicKey, access_key: { nonce, permission } } };
    }
    case 'DeleteKey':
      return { DeleteKey: { public_key: action.publicKey } };
    case 'DeleteAccount':
      return { DeleteAccount: { beneficiary_id: action.beneficiary } };
    case 'Delegate':
      return delegateView(action);
    case 'DeployGlobalContract': {
      const content = { code: codeDigest(action.code) };
      return action.mode === 'CodeHash'
        ? { DeployGlobalContract: content }
        : { DeployGlobalContractByAccountId: content };
    }
    case 'UseGlobalContract':
      return 'account' in action.contract
        ? { UseGlobalContractByAccountId: { account_id: action.contract.account } }
        : { UseGlobalContract: { code_hash: base58.encode(action.contract.codeHash) } };
    case 'DeterministicStateInit':
      return { DeterministicStateInit: { ...firstState(action), deposit: String(action.deposit) } };
    case 'TransferToGasKey':
      return { TransferToGasKey: { public_key: action.publicKey, deposit: String(action.deposit) } };
    case 'WithdrawFromGasKey':
      return { WithdrawFromGasKey: { public_key: action.publicKey, amount: String(action.amount) } };
    case 'UniversalStateInit':
      return { UniversalStateInit: { state_init: toBase64(action.stateInit), deposit: String(action.deposit) } };
  }
}

function delegateView(action: Delegate): object {
  const { nonce, nonceIndex } = action;
  const signature = action.signature === undefined ? NO_SIGNATURE : signatureText(action.signature);
  const payload = {
    sender_id: action.sender,
    receiver_id: action.receiver,
    actions: action.actions.map(signedForm),
    nonce,
    max_block_height: action.maxBlockHeight,
    public_key: action.publicKey,
  };
  if (action.version === 1) return { Delegate: { delegate_action: payload, signature } };
  const indexed = nonceIndex === undefined ? { Nonce: { nonce } } : { GasKeyNonce: { nonce, nonce_index: nonceIndex } };
  return { DelegateV2: { delegate_action: { V2: { ...payload, nonce: indexed } }, signature } };
}

function signedForm(action: ChainAction): object | string {
  switch (action.kind) {
    case 'CreateAccount':
      return { CreateAccount: {} };
    case 'DeployContract':
      return { DeployContract: { code: toBase64(action.code) } };
    case 'DeployGlobalContract':
      return { DeployGlobalContract: { code: toBase64(action.code), deploy_mode: action.mode } };
    case 'UseGlobalContract':
      return { UseGlobalContract: { contract_identifier: contractIdJson(action.contract) } };
    case 'DeterministicStateInit':
      return { DeterministicStateInit: { state_init: { V1: firstState(action) }, deposit: String(action.deposit) } };
    case 'AddKey': {
      const { publicKey, nonce, permission, gasKey } = action;
      if (gasKey === undefined || permission === undefined) return actionView(action);
      const pair = [gasKeyInfo(gasKey.balance, gasKey.nonceCount), allowedCalls(permission)];
      return { AddKey: { public_key: publicKey, access_key: { nonce, permission: { GasKeyFunctionCall: pair } } } };
    }
    default:
      return actionView(action);
  }
}

function firstState({ contract, data }: DeterministicStateInit): object {
  return { code: contractIdJson(contract), data: Object.fromEntries(data.map((entry) => entry.map(toBase64))) };
}
