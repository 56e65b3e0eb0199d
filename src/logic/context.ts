import type { U64 } from '../support/u64.js';
import {
  checkAccountId,
  checkBytes,
  checkData,
  checkHash,
  checkList,
  checkU128,
  checkU64,
  describe,
  U128_MAX,
} from './checks.js';

/** The result of a promise that this call waited for. Text is taken as UTF-8. */
export type PromiseResult<Value = string | Uint8Array> =
  { readonly kind: 'value'; readonly value: Value } | { readonly kind: 'failed' } | { readonly kind: 'notReady' };

/** Where the account's code comes from. */
export type AccountContract =
  | { readonly kind: 'none' }
  | { readonly kind: 'local' | 'global'; readonly codeHash: Uint8Array }
  | { readonly kind: 'globalByAccount'; readonly account: string };

/** Who calls, with what, and when. Amounts are in yoctoNEAR. */
export interface CallContext {
  /** The account that the contract runs on. Default: "contract.near". */
  readonly account?: string;
  /** Default: "alice.near". */
  readonly signer?: string;
  /** Default: the signer. */
  readonly predecessor?: string;
  /** Default: the predecessor. */
  readonly refundTo?: string;
  /** In Borsh form. Default: an ed25519 key of 32 ones. */
  readonly signerKey?: Uint8Array;
  /** Text is taken as UTF-8. Default: empty. */
  readonly input?: string | Uint8Array;
  /** Default: 0. */
  readonly deposit?: bigint | number;
  /** The prepaid gas. Default: 300 Tgas. A view gets the schedule's burn limit instead. */
  readonly gas?: bigint | number;
  /** Default: false. */
  readonly view?: boolean;
  /** Default: 1. */
  readonly blockHeight?: bigint | number;
  /** In nanoseconds since 1970. Default: 1.7e18. */
  readonly blockTimestamp?: bigint | number;
  /** Default: 1. */
  readonly epochHeight?: bigint | number;
  /** Default: 32 twos. */
  readonly randomSeed?: Uint8Array;
  readonly promiseResults?: readonly PromiseResult[];
  /** The accounts that wait for this call's result. Sending it to each of them costs gas. */
  readonly dataReceivers?: readonly string[];
  /** The account's balance without the deposit. Default: 1,000 NEAR. */
  readonly balance?: bigint | number;
  /** Default: 0. */
  readonly lockedBalance?: bigint | number;
  /** In bytes. Default: 1,000,000. */
  readonly storageUsage?: bigint | number;
  /** Default: the running code, as a local contract. */
  readonly accountContract?: AccountContract;
}

/** A context that has been checked and filled in. */
export interface FullContext {
  readonly account: string;
  readonly signer: string;
  readonly predecessor: string;
  readonly refundTo: string;
  readonly signerKey: Uint8Array;
  readonly input: Uint8Array;
  readonly deposit: bigint;
  readonly gas: U64;
  readonly view: boolean;
  readonly blockHeight: U64;
  readonly blockTimestamp: U64;
  readonly epochHeight: U64;
  readonly randomSeed: Uint8Array;
  readonly promiseResults: readonly PromiseResult<Uint8Array>[];
  readonly dataReceivers: readonly string[];
  readonly balance: bigint;
  readonly lockedBalance: bigint;
  readonly storageUsage: number;
  readonly accountContract: AccountContract;
}

const SIGNER_KEY = new Uint8Array(33).fill(1, 1);
const RANDOM_SEED = new Uint8Array(32).fill(2);
const NO_BYTES = new Uint8Array(0);
const NONE: readonly never[] = [];
const THOUSAND_NEAR = 10n ** 27n;

export function fillContext(given: CallContext, codeHash: Uint8Array | undefined): FullContext {
  const { account, signerKey, input, deposit, gas, view, blockHeight, blockTimestamp, epochHeight } = given;
  const { randomSeed, promiseResults, dataReceivers, balance, lockedBalance, storageUsage, accountContract } = given;
  const signer = given.signer === undefined ? 'alice.near' : checkAccountId(given.signer, 'signer');
  const predecessor = given.predecessor === undefined ? signer : checkAccountId(given.predecessor, 'predecessor');
  const context: FullContext = {
    account: account === undefined ? 'contract.near' : checkAccountId(account, 'account'),
    signer,
    predecessor,
    refundTo: given.refundTo === undefined ? predecessor : checkAccountId(given.refundTo, 'refundTo'),
    signerKey: signerKey === undefined ? SIGNER_KEY : checkBytes(signerKey, 'signerKey'),
    input: input === undefined ? NO_BYTES : checkData(input, 'input'),
    deposit: deposit === undefined ? 0n : checkU128(deposit, 'deposit'),
    gas: gas === undefined ? 300e12 : checkU64(gas, 'gas'),
    view: view === undefined ? false : checkView(view),
    blockHeight: blockHeight === undefined ? 1 : checkU64(blockHeight, 'blockHeight'),
    blockTimestamp:
      blockTimestamp === undefined ? 1_700_000_000_000_000_000n : checkU64(blockTimestamp, 'blockTimestamp'),
    epochHeight: epochHeight === undefined ? 1 : checkU64(epochHeight, 'epochHeight'),
    randomSeed: randomSeed === undefined ? RANDOM_SEED : checkBytes(randomSeed, 'randomSeed'),
    promiseResults: promiseResults === undefined ? NONE : checkList(promiseResults, 'promiseResults', checkResult),
    dataReceivers: dataReceivers === undefined ? NONE : checkList(dataReceivers, 'dataReceivers', checkAccountId),
    balance: balance === undefined ? THOUSAND_NEAR : checkU128(balance, 'balance'),
    lockedBalance: lockedBalance === undefined ? 0n : checkU128(lockedBalance, 'lockedBalance'),
    storageUsage: storageUsage === undefined ? 1_000_000 : checkStorageUsage(storageUsage),
    accountContract: accountContract === undefined ? localContract(codeHash) : checkContract(accountContract),
  };
  if (deposit !== undefined && context.balance + context.deposit > U128_MAX) {
    throw new RangeError('balance and deposit together must be less than 2^128');
  }
  return context;
}

function checkView(view: boolean): boolean {
  if (typeof view !== 'boolean') throw new TypeError(`view must be true or false, not ${describe(view)}`);
  return view;
}

function checkStorageUsage(given: bigint | number): number {
  const usage = checkU64(given, 'storageUsage');
  if (typeof usage !== 'number') throw new RangeError(`storageUsage must be less than 2^53, not ${usage}`);
  return usage;
}

function checkResult(result: PromiseResult, name: string): PromiseResult<Uint8Array> {
  if (result?.kind === 'value') return { kind: 'value', value: checkData(result.value, `${name}.value`) };
  if (result?.kind === 'failed' || result?.kind === 'notReady') return result;
  throw new TypeError(`${name} must be an object whose kind is "value", "failed" or "notReady"`);
}

function localContract(codeHash: Uint8Array | undefined): AccountContract {
  return codeHash === undefined ? { kind: 'none' } : { kind: 'local', codeHash: checkHash(codeHash, 'codeHash') };
}

function checkContract(contract: AccountContract): AccountContract {
  switch (contract?.kind) {
    case 'none':
      return contract;
    case 'local':
    case 'global':
      checkHash(contract.codeHash, 'accountContract.codeHash');
      return contract;
    case 'globalByAccount':
      checkAccountId(contract.account, 'accountContract.account');
      return contract;
    default:
      throw new TypeError('accountContract.kind must be "none", "local", "global" or "globalByAccount"');
  }
}
