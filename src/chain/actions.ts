import { base58 } from '@scure/base';
import type { Action as PromisedAction, GlobalContractId } from '../logic/receipts.js';
import { keyText, type KeyText } from './keys.js';

/** What a function-call key may do. */
export interface Permission {
  readonly receiver: string;
  /** Empty for any method. */
  readonly methods: readonly string[];
  /** The yoctoNEAR that it may still spend on gas. Undefined for no limit. */
  readonly allowance: bigint | undefined;
}

export interface FunctionCall {
  readonly kind: 'FunctionCall';
  readonly method: string;
  readonly args: Uint8Array;
  readonly gas: bigint;
  readonly deposit: bigint;
}

export interface AddKey {
  readonly kind: 'AddKey';
  readonly publicKey: KeyText;
  /** Signed, but the chain chooses another. */
  readonly nonce: bigint;
  /** Undefined for full access. */
  readonly permission: Permission | undefined;
  /** Set for a key that pays for gas from a balance of its own, which must start at 0. */
  readonly gasKey: { readonly balance: bigint; readonly nonceCount: number } | undefined;
}

/** Actions that `sender` has signed, and that the transaction's signer pays for. */
export interface Delegate {
  readonly kind: 'Delegate';
  /** Only the second can name one of a gas key's nonces. */
  readonly version: 1 | 2;
  readonly sender: string;
  readonly receiver: string;
  readonly actions: readonly ChainAction[];
  readonly nonce: bigint;
  readonly nonceIndex: number | undefined;
  readonly maxBlockHeight: bigint;
  readonly publicKey: KeyText;
  /** In Borsh. Undefined if the chain's user vouches for it. */
  readonly signature: Uint8Array | undefined;
}

export type StorageEntry = readonly [key: Uint8Array, value: Uint8Array];

export interface DeterministicStateInit {
  readonly kind: 'DeterministicStateInit';
  readonly contract: GlobalContractId;
  readonly data: readonly StorageEntry[];
  readonly deposit: bigint;
}

/** An action as the chain runs it. */
export type ChainAction =
  | { readonly kind: 'CreateAccount' }
  | { readonly kind: 'DeployContract'; readonly code: Uint8Array }
  | FunctionCall
  | { readonly kind: 'Transfer'; readonly deposit: bigint }
  | { readonly kind: 'Stake'; readonly stake: bigint; readonly publicKey: KeyText }
  | AddKey
  | { readonly kind: 'DeleteKey'; readonly publicKey: KeyText }
  | { readonly kind: 'DeleteAccount'; readonly beneficiary: string }
  | Delegate
  | { readonly kind: 'DeployGlobalContract'; readonly code: Uint8Array; readonly mode: 'CodeHash' | 'AccountId' }
  | { readonly kind: 'UseGlobalContract'; readonly contract: GlobalContractId }
  | DeterministicStateInit
  | { readonly kind: 'TransferToGasKey'; readonly publicKey: KeyText; readonly deposit: bigint }
  | { readonly kind: 'WithdrawFromGasKey'; readonly publicKey: KeyText; readonly amount: bigint }
  | { readonly kind: 'UniversalStateInit'; readonly stateInit: Uint8Array; readonly deposit: bigint };

export type ActionOf<Kind extends ChainAction['kind']> = Extract<ChainAction, { kind: Kind }>;

export function totalDeposit(actions: readonly ChainAction[]): bigint {
  let total = 0n;
  for (const action of actions) {
    if (action.kind === 'Delegate') total += totalDeposit(action.actions);
    else if ('deposit' in action) total += action.deposit;
  }
  return total;
}

export function totalAttachedGas(actions: readonly ChainAction[]): bigint {
  let total = 0n;
  for (const action of actions) {
    if (action.kind === 'Delegate') total += totalAttachedGas(action.actions);
    else if (action.kind === 'FunctionCall') total += action.gas;
  }
  return total;
}

/** The bytes that an account's reference to a global contract takes. */
export function contractIdLength(contract: GlobalContractId): number {
  return 'account' in contract ? contract.account.length : contract.codeHash.length;
}

/** As nearcore's JSON has it. */
export function contractIdJson(contract: GlobalContractId): { account_id: string } | { hash: string } {
  return 'account' in contract ? { account_id: contract.account } : { hash: base58.encode(contract.codeHash) };
}

const lenient = new TextDecoder('utf-8', { ignoreBOM: true });

const nameText = (name: string | Uint8Array): string => (typeof name === 'string' ? name : lenient.decode(name));

/** What a contract's promise asks for, with its share of the unused gas. */
export function toChainAction(action: PromisedAction): ChainAction {
  switch (action.kind) {
    case 'FunctionCall': {
      const { method, args, attachedGas, deposit } = action;
      return { kind: 'FunctionCall', method: nameText(method), args, gas: attachedGas, deposit };
    }
    case 'AddKeyWithFullAccess':
    case 'AddKeyWithFunctionCall':
    case 'AddGasKeyWithFullAccess':
    case 'AddGasKeyWithFunctionCall':
      return {
        kind: 'AddKey',
        publicKey: keyText(action.publicKey),
        nonce: 'nonce' in action ? action.nonce : 0n,
        permission:
          'methods' in action
            ? { receiver: action.receiver, methods: action.methods.map(nameText), allowance: action.allowance }
            : undefined,
        gasKey: 'nonceCount' in action ? { balance: 0n, nonceCount: action.nonceCount } : undefined,
      };
    case 'Stake':
    case 'DeleteKey':
    case 'TransferToGasKey':
      return { ...action, publicKey: keyText(action.publicKey) };
    default:
      return action;
  }
}
