/** Text, unless the contract gave bytes that are not UTF-8. */
export type MethodName = string | Uint8Array;

/** Borsh form: a byte for the scheme (0 ed25519, 1 secp256k1, 2 ML-DSA-65), then the key. */
export type PublicKey = Uint8Array;

export type GlobalContractId = { readonly codeHash: Uint8Array } | { readonly account: string };

export interface FunctionCallAction {
  readonly kind: 'FunctionCall';
  readonly method: MethodName;
  readonly args: Uint8Array;
  readonly deposit: bigint;
  /** The gas that the contract named. */
  readonly gas: bigint;
  readonly gasWeight: bigint;
  /** What the callee gets: `gas`, plus, in an outcome, the share of the unused gas that its weight earned. */
  readonly attachedGas: bigint;
}

export interface DeterministicStateInitAction {
  readonly kind: 'DeterministicStateInit';
  readonly contract: GlobalContractId;
  /** The account's first storage, in the order in which the contract set it. */
  readonly data: readonly (readonly [key: Uint8Array, value: Uint8Array])[];
  readonly deposit: bigint;
}

/** What a function-call key may do. */
export interface KeyPermission {
  /** Undefined for no limit. */
  readonly allowance: bigint | undefined;
  readonly receiver: string;
  /** Empty for any method. */
  readonly methods: readonly MethodName[];
}

interface AccessKey {
  readonly publicKey: PublicKey;
  readonly nonce: bigint;
}

interface GasKey {
  readonly publicKey: PublicKey;
  readonly nonceCount: number;
}

export type Action =
  | FunctionCallAction
  | { readonly kind: 'Transfer'; readonly deposit: bigint }
  | { readonly kind: 'Stake'; readonly stake: bigint; readonly publicKey: PublicKey }
  | { readonly kind: 'CreateAccount' }
  | { readonly kind: 'DeleteAccount'; readonly beneficiary: string }
  | { readonly kind: 'DeployContract'; readonly code: Uint8Array }
  | { readonly kind: 'DeployGlobalContract'; readonly code: Uint8Array; readonly mode: 'CodeHash' | 'AccountId' }
  | { readonly kind: 'UseGlobalContract'; readonly contract: GlobalContractId }
  | DeterministicStateInitAction
  | { readonly kind: 'UniversalStateInit'; readonly stateInit: Uint8Array; readonly deposit: bigint }
  | ({ readonly kind: 'AddKeyWithFullAccess' } & AccessKey)
  | ({ readonly kind: 'AddKeyWithFunctionCall' } & AccessKey & KeyPermission)
  | ({ readonly kind: 'AddGasKeyWithFullAccess' } & GasKey)
  | ({ readonly kind: 'AddGasKeyWithFunctionCall' } & GasKey & KeyPermission)
  | { readonly kind: 'TransferToGasKey'; readonly publicKey: PublicKey; readonly deposit: bigint }
  | { readonly kind: 'DeleteKey'; readonly publicKey: PublicKey };

/** A batch of actions that a call sends to one account. */
export interface Receipt {
  readonly receiver: string;
  /** The positions, among the call's receipts, of those whose results this one waits for. */
  readonly after: readonly number[];
  readonly actions: readonly Action[];
  /** Who gets the deposits back if the receipt fails, when that is not the sender. */
  readonly refundTo?: string;
  /** Set on a yield: the receipt waits until it is resumed under this id. */
  readonly yieldDataId?: Uint8Array;
  /** The contract's own id for the yield, if it chose one. */
  readonly yieldId?: Uint8Array;
}

/** Data sent to a waiting yield. */
export interface Resume {
  readonly dataId: Uint8Array;
  readonly data: Uint8Array;
}
