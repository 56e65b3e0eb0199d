import { base58 } from '@scure/base';
import type { GlobalContractId } from '../logic/receipts.js';
import { formatGas, formatTokens, showBytes } from '../logic/show.js';
import { withThousands } from '../support/show.js';
import type { ChainAction, Permission } from './actions.js';

/** Enough for an ed25519 key. A post-quantum one would fill the screen. */
const MAX_KEY_LENGTH = 60;

export function showAction(action: ChainAction): string {
  switch (action.kind) {
    case 'FunctionCall':
      return joined([
        `call ${action.method}${action.args.length > 0 ? ` ${showBytes(action.args)}` : ''}`,
        action.gas < 1_000_000n ? `${action.gas} gas` : formatGas(action.gas),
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
    case 'AddKey':
      return `add the ${action.gasKey ? 'gas key' : 'key'} ${showKey(action.publicKey)} ${showPermission(action.permission)}`;
    case 'TransferToGasKey':
      return `transfer ${formatTokens(action.deposit)} to the gas key ${showKey(action.publicKey)}`;
    case 'WithdrawFromGasKey':
      return `withdraw ${formatTokens(action.amount)} from the gas key ${showKey(action.publicKey)}`;
    case 'DeleteKey':
      return `delete the key ${showKey(action.publicKey)}`;
    case 'Delegate':
      return `delegate to ${action.receiver}`;
  }
}

function showPermission(permission: Permission | undefined): string {
  if (permission === undefined) return 'with full access';
  const { methods, receiver, allowance } = permission;
  return joined([
    `for ${methods.join(', ') || 'any method'} on ${receiver}`,
    allowance !== undefined && `up to ${formatTokens(allowance)}`,
  ]);
}

function showKey(key: string): string {
  return key.length > MAX_KEY_LENGTH ? `${key.slice(0, MAX_KEY_LENGTH)}...` : key;
}

function showContract(contract: GlobalContractId): string {
  return 'account' in contract ? contract.account : base58.encode(contract.codeHash);
}

export function joined(parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(', ');
}
