import { base58 } from '@scure/base';
import type { Action, GlobalContractId, KeyPermission, MethodName, Receipt, Resume } from '../logic/receipts.js';
import { publicKeyText } from '../replay/near-reply.js';
import { formatGas, formatTokens, withThousands } from './amounts.js';
import { showBytes } from './show-bytes.js';

/** Enough for an ed25519 key. A post-quantum one would fill the screen. */
const MAX_KEY_LENGTH = 60;

export function receiptLines({ receiver, after, actions, refundTo, yieldDataId }: Receipt, position: number): string[] {
  const heading = [
    `#${position} to ${receiver}`,
    after.length > 0 && `after ${after.map((index) => `#${index}`).join(' and ')}`,
    yieldDataId && `once ${base58.encode(yieldDataId)} is resumed`,
    refundTo && `refunds to ${refundTo}`,
  ];
  return [joined(heading), ...actions.map((action) => `   ${actionLine(action)}`)];
}

export function resumeLine({ dataId, data }: Resume): string {
  return `${base58.encode(dataId)} with ${showBytes(data)}`;
}

function actionLine(action: Action): string {
  switch (action.kind) {
    case 'FunctionCall':
      return joined([
        `call ${showMethod(action.method)}${action.args.length > 0 ? ` ${showBytes(action.args)}` : ''}`,
        formatGas(action.attachedGas),
        action.deposit > 0n && formatTokens(action.deposit),
      ]);
    case 'Transfer':
      return `transfer ${formatTokens(action.deposit)}`;
    case 'Stake':
      return `stake ${formatTokens(action.stake)} with ${showKey(action.publicKey)}`;
    case 'CreateAccount':
      return 'create the account';
    case 'DeleteAccount':
      return `delete the account, paying ${action.beneficiary}`;
    case 'DeployContract':
      return `deploy ${withThousands(action.code.length)} bytes of code`;
    case 'DeployGlobalContract': {
      const name = action.mode === 'CodeHash' ? 'hash' : 'account';
      return `deploy ${withThousands(action.code.length)} bytes of global code, known by its ${name}`;
    }
    case 'UseGlobalContract':
      return `use the global contract ${showContract(action.contract)}`;
    case 'DeterministicStateInit':
      return `initialise with the global contract ${showContract(action.contract)}, ${action.data.length} keys, ${formatTokens(action.deposit)}`;
    case 'UniversalStateInit':
      return `initialise with ${showBytes(action.stateInit)}, ${formatTokens(action.deposit)}`;
    case 'AddKeyWithFullAccess':
      return `add the key ${showKey(action.publicKey)} with full access`;
    case 'AddKeyWithFunctionCall':
      return `add the key ${showKey(action.publicKey)} ${showPermission(action)}`;
    case 'AddGasKeyWithFullAccess':
      return `add the gas key ${showKey(action.publicKey)} with full access`;
    case 'AddGasKeyWithFunctionCall':
      return `add the gas key ${showKey(action.publicKey)} ${showPermission(action)}`;
    case 'TransferToGasKey':
      return `transfer ${formatTokens(action.deposit)} to the gas key ${showKey(action.publicKey)}`;
    case 'DeleteKey':
      return `delete the key ${showKey(action.publicKey)}`;
  }
}

function showPermission({ methods, receiver, allowance }: KeyPermission): string {
  return joined([
    `for ${methods.map(showMethod).join(', ') || 'any method'} on ${receiver}`,
    allowance !== undefined && `up to ${formatTokens(allowance)}`,
  ]);
}

function showMethod(name: MethodName): string {
  return typeof name === 'string' ? name : showBytes(name);
}

function showKey(key: Uint8Array): string {
  const text = publicKeyText(key);
  return text.length > MAX_KEY_LENGTH ? `${text.slice(0, MAX_KEY_LENGTH)}...` : text;
}

function showContract(contract: GlobalContractId): string {
  return 'account' in contract ? contract.account : base58.encode(contract.codeHash);
}

function joined(parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(', ');
}
