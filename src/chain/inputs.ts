// Actions as people write them, checked and turned into those that the chain runs. Bytes are copied.
import {
  checkAccountId,
  checkBytes,
  checkData,
  checkHash,
  checkList,
  checkU128,
  checkU64,
  describe,
} from '../logic/checks.js';
import type { GlobalContractId } from '../logic/receipts.js';
import { refuseOthers } from '../support/options.js';
import { U64_MAX } from '../support/u64.js';
import { ContractCode } from '../vm/contract-code.js';
import type { AddKey, ChainAction, FunctionCall, Permission, StorageEntry } from './actions.js';
import { keyBytes, KeyTag, keyText, type KeyText } from './keys.js';
import { inKeyOrder } from './wire/values.js';

type Amount = bigint | number;
/** Text is taken as UTF-8. */
export type Data = string | Uint8Array;

export interface Arguments {
  /** Sent as JSON, with each bigint as a string. */
  readonly args?: unknown;
  /** Sent as it is, in place of `args`. */
  readonly input?: Data;
}

export interface CallInput extends Arguments {
  /** In yoctoNEAR. Default: 0. */
  readonly deposit?: Amount;
  /** Default: 300 Tgas. */
  readonly gas?: Amount;
}

export interface KeyInput {
  /** Left out for full access. */
  readonly permission?: {
    readonly receiver: string;
    readonly methods?: readonly string[];
    readonly allowance?: Amount;
  };
  /** Makes it a gas key. */
  readonly gasKey?: { readonly nonceCount: number; readonly balance?: Amount };
}

export type ActionInput =
  | { readonly kind: 'CreateAccount' }
  | { readonly kind: 'DeployContract'; readonly code: Uint8Array | ContractCode }
  | ({ readonly kind: 'FunctionCall'; readonly method: string } & CallInput)
  | { readonly kind: 'Transfer'; readonly deposit: Amount }
  | { readonly kind: 'Stake'; readonly stake: Amount; readonly publicKey: string }
  | ({ readonly kind: 'AddKey'; readonly publicKey: string } & KeyInput)
  | { readonly kind: 'DeleteKey'; readonly publicKey: string }
  | { readonly kind: 'DeleteAccount'; readonly beneficiary: string }
  | {
      /** It needs no signature, but the sender must have the key. */
      readonly kind: 'Delegate';
      readonly sender: string;
      readonly receiver: string;
      readonly actions: readonly ActionInput[];
      readonly publicKey: string;
      readonly nonce: Amount;
      readonly nonceIndex?: number;
      /** Default: no limit. */
      readonly maxBlockHeight?: Amount;
    }
  | {
      readonly kind: 'DeployGlobalContract';
      readonly code: Uint8Array | ContractCode;
      readonly mode: 'CodeHash' | 'AccountId';
    }
  | { readonly kind: 'UseGlobalContract'; readonly contract: GlobalContractId }
  | {
      readonly kind: 'DeterministicStateInit';
      readonly contract: GlobalContractId;
      readonly data?: readonly (readonly [key: Data, value: Data])[];
      readonly deposit?: Amount;
    }
  | { readonly kind: 'TransferToGasKey'; readonly publicKey: string; readonly deposit: Amount }
  | { readonly kind: 'WithdrawFromGasKey'; readonly publicKey: string; readonly amount: Amount }
  | { readonly kind: 'UniversalStateInit'; readonly stateInit: Uint8Array; readonly deposit?: Amount };

const DEFAULT_GAS = 300_000_000_000_000n;
const NO_BYTES = new Uint8Array();

const fields = {
  CreateAccount: [],
  DeployContract: ['code'],
  FunctionCall: ['method', 'args', 'input', 'deposit', 'gas'],
  Transfer: ['deposit'],
  Stake: ['stake', 'publicKey'],
  AddKey: ['publicKey', 'permission', 'gasKey'],
  DeleteKey: ['publicKey'],
  DeleteAccount: ['beneficiary'],
  Delegate: ['sender', 'receiver', 'actions', 'publicKey', 'nonce', 'nonceIndex', 'maxBlockHeight'],
  DeployGlobalContract: ['code', 'mode'],
  UseGlobalContract: ['contract'],
  DeterministicStateInit: ['contract', 'data', 'deposit'],
  TransferToGasKey: ['publicKey', 'deposit'],
  WithdrawFromGasKey: ['publicKey', 'amount'],
  UniversalStateInit: ['stateInit', 'deposit'],
} satisfies { [Kind in ActionInput['kind']]: (keyof Extract<ActionInput, { kind: Kind }>)[] };

export function readAction(given: ActionInput, name: string): ChainAction {
  if (!Object.hasOwn(fields, given?.kind))
    throw new TypeError(`${name}.kind must be one of ${Object.keys(fields).join(', ')}, not ${describe(given?.kind)}`);
  const { kind, ...rest } = given;
  refuseOthers(rest, fields[kind], `a ${kind} action`);
  const amount = (value: Amount, field: string): bigint => checkU128(value, `${name}.${field}`);
  const key = (publicKey: string): KeyText => readKey(publicKey, `${name}.publicKey`);

  switch (given.kind) {
    case 'CreateAccount':
      return { kind: given.kind };
    case 'DeployContract':
      return { ...given, code: readCode(given.code).bytes };
    case 'FunctionCall':
      return readCall(given.method, given);
    case 'Transfer':
      return { ...given, deposit: amount(given.deposit, 'deposit') };
    case 'Stake':
      return { ...given, stake: amount(given.stake, 'stake'), publicKey: key(given.publicKey) };
    case 'AddKey':
      return { kind: given.kind, publicKey: key(given.publicKey), nonce: 0n, ...readAccess(given) };
    case 'DeleteKey':
      return { ...given, publicKey: key(given.publicKey) };
    case 'DeleteAccount':
      return { ...given, beneficiary: checkAccountId(given.beneficiary, `${name}.beneficiary`) };
    case 'Delegate':
      return readDelegate(given, name);
    case 'DeployGlobalContract':
      if (given.mode !== 'CodeHash' && given.mode !== 'AccountId')
        throw new TypeError(`${name}.mode must be "CodeHash" or "AccountId", not ${describe(given.mode)}`);
      return { ...given, code: readCode(given.code).bytes };
    case 'UseGlobalContract':
      return { ...given, contract: readContractId(given.contract, `${name}.contract`) };
    case 'DeterministicStateInit':
      return { kind: given.kind, ...readFirstState(given, `${name}.`), deposit: amount(given.deposit ?? 0, 'deposit') };
    case 'TransferToGasKey':
      return { ...given, publicKey: key(given.publicKey), deposit: amount(given.deposit, 'deposit') };
    case 'WithdrawFromGasKey':
      return { ...given, publicKey: key(given.publicKey), amount: amount(given.amount, 'amount') };
    case 'UniversalStateInit': {
      const stateInit = new Uint8Array(checkBytes(given.stateInit, `${name}.stateInit`));
      return { kind: given.kind, stateInit, deposit: amount(given.deposit ?? 0, 'deposit') };
    }
  }
}

export function readCall(method: string, call: CallInput): FunctionCall {
  if (typeof method !== 'string') throw new TypeError(`The method's name must be a string, not ${describe(method)}`);
  const gas = call.gas === undefined ? DEFAULT_GAS : BigInt(checkU64(call.gas, 'gas'));
  const deposit = call.deposit === undefined ? 0n : checkU128(call.deposit, 'deposit');
  return { kind: 'FunctionCall', method, args: readArguments(call), gas, deposit };
}

export function readArguments({ args, input }: Arguments): Uint8Array {
  if (args === undefined) return input === undefined ? NO_BYTES : readData(input, 'input');
  if (input !== undefined) throw new TypeError('Give args or input, not both');
  if (ArrayBuffer.isView(args)) throw new TypeError('args is sent as JSON; give bytes as input');
  return readData(JSON.stringify(args, asJson), 'args');
}

/** Refuses what `JSON.stringify` would quietly turn into something else. */
function asJson(key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  const refuse = (help: string): never => {
    throw new TypeError(`${key === '' ? 'args' : `${describe(key)} in args`} is ${describe(value)}, ${help}`);
  };
  if (typeof value === 'number' && !(Math.abs(value) <= Number.MAX_SAFE_INTEGER))
    refuse(Number.isFinite(value) ? 'which has lost digits: give a bigint or a string' : 'which JSON cannot hold');
  if (value instanceof Promise) refuse('which needs an await');
  if (value instanceof Map || value instanceof Set || value instanceof ArrayBuffer || ArrayBuffer.isView(value))
    refuse('which JSON cannot hold: give an array, an object or a string');
  return value;
}

export function readData(data: Data, name: string): Uint8Array {
  return typeof data === 'string' ? checkData(data, name) : new Uint8Array(checkData(data, name));
}

export function readCode(code: Uint8Array | ContractCode): ContractCode {
  return code instanceof ContractCode ? code : new ContractCode(code);
}

/** In the one spelling under which the state keeps it. */
export function readKey(publicKey: string, name: string): KeyText {
  const bytes = keyBytes(publicKey, name);
  if (bytes[0] === KeyTag.MlDsaHash) throw new TypeError(`${name} must be the key itself, not its hash`);
  return keyText(bytes);
}

export function readNonceIndex(index: number, name: string): number {
  if (Number.isInteger(index) && index >= 0 && index <= 0xffff) return index;
  throw new RangeError(`${name} must be a whole number from 0 to 65535, not ${describe(index)}`);
}

export function readAccess({ permission, gasKey }: KeyInput): Pick<AddKey, 'permission' | 'gasKey'> {
  if (gasKey !== undefined) refuseOthers(gasKey, ['nonceCount', 'balance'], 'a gas key');
  return {
    permission: permission && readPermission(permission),
    gasKey: gasKey && {
      nonceCount: readNonceIndex(gasKey.nonceCount, 'gasKey.nonceCount'),
      balance: checkU128(gasKey.balance ?? 0, 'gasKey.balance'),
    },
  };
}

function readPermission(permission: NonNullable<KeyInput['permission']>): Permission {
  refuseOthers(permission, ['receiver', 'methods', 'allowance'], 'a permission');
  const { receiver, methods = [], allowance } = permission;
  return {
    receiver: checkAccountId(receiver, 'permission.receiver'),
    methods: checkList(methods, 'permission.methods', String),
    allowance: allowance === undefined ? undefined : checkU128(allowance, 'permission.allowance'),
  };
}

function readDelegate(given: Extract<ActionInput, { kind: 'Delegate' }>, name: string): ChainAction {
  const { nonceIndex } = given;
  const actions = checkList(given.actions, `${name}.actions`, (inner, innerName) => {
    if (inner?.kind === 'Delegate') throw new TypeError(`${innerName}: a Delegate action cannot hold another`);
    return readAction(inner, innerName);
  });
  return {
    kind: 'Delegate',
    version: nonceIndex === undefined ? 1 : 2,
    sender: checkAccountId(given.sender, `${name}.sender`),
    receiver: checkAccountId(given.receiver, `${name}.receiver`),
    actions,
    nonce: BigInt(checkU64(given.nonce, `${name}.nonce`)),
    nonceIndex: nonceIndex === undefined ? undefined : readNonceIndex(nonceIndex, `${name}.nonceIndex`),
    maxBlockHeight: BigInt(checkU64(given.maxBlockHeight ?? U64_MAX, `${name}.maxBlockHeight`)),
    publicKey: readKey(given.publicKey, `${name}.publicKey`),
    signature: undefined,
  };
}

function readContractId(contract: GlobalContractId, name: string): GlobalContractId {
  if (typeof contract !== 'object' || contract === null)
    throw new TypeError(`${name} must be { codeHash } or { account }`);
  return 'account' in contract
    ? { account: checkAccountId(contract.account, `${name}.account`) }
    : { codeHash: new Uint8Array(checkHash(contract.codeHash, `${name}.codeHash`)) };
}

export type FirstState = Pick<Extract<ActionInput, { kind: 'DeterministicStateInit' }>, 'contract' | 'data'>;

export function readFirstState(
  { contract, data = [] }: FirstState,
  prefix = '',
): { contract: GlobalContractId; data: StorageEntry[] } {
  const entries = checkList(
    data,
    `${prefix}data`,
    ([key, value], name) => [readData(key, `${name}[0]`), readData(value, `${name}[1]`)] as const,
  );
  return { contract: readContractId(contract, `${prefix}contract`), data: inKeyOrder(entries) };
}
