// An outcome in the case format, as tools/reference/near/src/report.rs writes it.
import { bytesToHex as hex } from '@noble/hashes/utils.js';
import { base58, base64 } from '@scure/base';
import { keyText } from '../chain/keys.js';
import type { CallResult, Outcome } from '../logic/outcome.js';
import type { Action, DeterministicStateInitAction, KeyPermission, MethodName, Receipt } from '../logic/receipts.js';
import { encodeUtf8 } from '../logic/text.js';
import { isJsonObject } from '../support/json.js';
import type { RefundChange } from './reference-external.js';

export type JsonObject = { [key: string]: unknown };

export function outcomeJson(outcome: Outcome, refundChanges: readonly RefundChange[]): JsonObject {
  const { error, subsidizedAmount } = outcome;
  const profile = Object.entries(outcome.profile).map(([cost, gas]) => [cost, String(gas)] as const);
  const always = {
    burntGas: String(outcome.burntGas),
    usedGas: String(outcome.usedGas),
    computeUsage: String(outcome.computeUsage),
    logs: outcome.logs,
    profile: sortedObject(profile),
  };
  if (error) return { ...always, error: { group: error.group, kind: error.kind, message: error.message } };
  return {
    ...always,
    result: resultJson(outcome.result),
    balance: String(outcome.balance),
    ...(subsidizedAmount > 0n && { subsidizedAmount: String(subsidizedAmount) }),
    storageUsage: String(outcome.storageUsage),
    stateChanges: Object.fromEntries(
      outcome.stateChanges.map(({ key, value }) => [hex(key), value ? hex(value) : null]),
    ),
    receipts: receiptsJson(outcome.receipts, refundChanges),
    resumes: outcome.resumes.map(({ dataId, data }) => ({ dataId: base58.encode(dataId), data: hex(data) })),
  };
}

/** A reply or an outcome on one line, with its keys in the driver's order, so that `diff` can compare the two. */
export function formatReply(reply: object): string {
  // An object lists a key such as "10" before all others, whatever the order in which they were added.
  const sorted = (changes: object): object => new Proxy(changes, { ownKeys: () => Object.keys(changes).sort() });
  return JSON.stringify(reply, (key, value) => (key === 'stateChanges' && isJsonObject(value) ? sorted(value) : value));
}

function resultJson(result: CallResult): JsonObject | null {
  if (result.kind === 'none') return null;
  return result.kind === 'value' ? { value: hex(result.value) } : { receipt: result.index };
}

function receiptsJson(receipts: readonly Receipt[], refundChanges: readonly RefundChange[]): JsonObject[] {
  const actions = receipts.map((receipt) => receipt.actions.map(actionJson));
  // Last first, so that an insertion leaves the places before it as they were.
  for (const { account, receipt, actionsBefore } of refundChanges.toReversed()) {
    actions[receipt]!.splice(actionsBefore, 0, { kind: 'SetRefundTo', refundTo: account });
  }
  return receipts.map(({ receiver, after, yieldDataId }, position) => ({
    receiver,
    after,
    ...(yieldDataId && { yieldDataId: base58.encode(yieldDataId) }),
    actions: actions[position],
  }));
}

function actionJson(action: Action): JsonObject {
  return { kind: action.kind, ...actionFields(action) };
}

function actionFields(action: Action): JsonObject {
  switch (action.kind) {
    case 'FunctionCall':
      return {
        methodName: methodHex(action.method),
        args: hex(action.args),
        attachedDeposit: String(action.deposit),
        prepaidGas: String(action.gas),
        gasWeight: String(action.gasWeight),
      };
    case 'Transfer':
      return { deposit: String(action.deposit) };
    case 'Stake':
      return { stake: String(action.stake), publicKey: keyText(action.publicKey) };
    case 'CreateAccount':
      return {};
    case 'DeleteAccount':
      return { beneficiaryId: action.beneficiary };
    case 'DeployContract':
      return { code: hex(action.code) };
    case 'DeployGlobalContract':
      return { code: hex(action.code), mode: action.mode };
    case 'UseGlobalContract': {
      const { contract } = action;
      return {
        contractId:
          'account' in contract ? { AccountId: contract.account } : { CodeHash: base58.encode(contract.codeHash) },
      };
    }
    case 'DeterministicStateInit':
      return { stateInit: { V1: stateInitJson(action) }, amount: String(action.deposit) };
    case 'UniversalStateInit':
      return { stateInit: hex(action.stateInit), amount: String(action.deposit) };
    case 'AddKeyWithFullAccess':
    case 'AddKeyWithFunctionCall':
      return { publicKey: keyText(action.publicKey), nonce: String(action.nonce), ...permissionJson(action) };
    case 'AddGasKeyWithFullAccess':
    case 'AddGasKeyWithFunctionCall':
      return {
        publicKey: keyText(action.publicKey),
        numNonces: String(action.nonceCount),
        ...permissionJson(action),
      };
    case 'TransferToGasKey':
      return { publicKey: keyText(action.publicKey), deposit: String(action.deposit) };
    case 'DeleteKey':
      return { publicKey: keyText(action.publicKey) };
  }
}

function permissionJson(key: KeyPermission | { readonly publicKey: Uint8Array }): JsonObject {
  if (!('receiver' in key)) return {};
  return {
    allowance: key.allowance?.toString() ?? null,
    receiverId: key.receiver,
    methodNames: key.methods.map(methodHex),
  };
}

function stateInitJson({ contract, data }: DeterministicStateInitAction): JsonObject {
  const byKey = data.toSorted(([a], [b]) => (hex(a) < hex(b) ? -1 : 1));
  return {
    code: 'account' in contract ? { account_id: contract.account } : { hash: base58.encode(contract.codeHash) },
    data: Object.fromEntries(byKey.map(([key, value]) => [base64.encode(key), base64.encode(value)])),
  };
}

function methodHex(name: MethodName): string {
  return hex(typeof name === 'string' ? encodeUtf8(name) : name);
}

function sortedObject(entries: readonly (readonly [string, string])[]): JsonObject {
  return Object.fromEntries(entries.toSorted(([a], [b]) => (a < b ? -1 : 1)));
}
