import { checkAccountId, checkList, checkU128, checkU64, describe, isBytes } from '../logic/checks.js';
import type { Outcome } from '../logic/outcome.js';
import { isProfiler, NOT_A_PROFILER, type GasProfiler } from '../support/gas-recorder.js';
import { refuseOthers } from '../support/options.js';
import type { ContractCode } from '../vm/contract-code.js';
import type { ContractInfo } from '../vm/engine.js';
import type { ChainAction } from './actions.js';
import { existingAccount, putAccessKey, putAccount, putCode, putStorage } from './edits.js';
import { deriveId } from './ids.js';
import {
  readAccess,
  readAction,
  readArguments,
  readCall,
  readCode,
  readData,
  readKey,
  readNonceIndex,
  type Data,
  type KeyInput,
} from './inputs.js';
import { networkOf, type Network } from './network.js';
import {
  optionNames,
  readFlag,
  readTimestamp,
  refuseSurplus,
  type AccountSettings,
  type BlockSettings,
  type CallOptions,
  type ChainOptions,
  type SendOptions,
  type SignerOptions,
  type TransactionInput,
  type ViewOptions,
  type WatchOptions,
} from './options.js';
import { SYSTEM, type Transaction } from './receipts.js';
import type { AccessKey, Account, Origin } from './records.js';
import { TransactionResult } from './results.js';
import { newKey } from './runtime/access-keys.js';
import { newAccount } from './runtime/accounts.js';
import { epochAt } from './runtime/blocks.js';
import { view } from './runtime/function-call.js';
import { State } from './state.js';
import { Timeline, type CallPattern, type Moment } from './timeline.js';
import { BorshError } from './wire/borsh.js';
import { decodeTransaction } from './wire/transactions.js';

/** In yoctoNEAR. */
export const NEAR = 10n ** 24n;
export const TGAS = 10n ** 12n;

/** A chain at one moment. Only the chain that took it can read it. */
export interface Snapshot {
  readonly height: number;
}

const FIRST_BLOCK = { height: 1, timestamp: 1_700_000_000_000_000_000n, epochHeight: 1, hash: '\0'.repeat(32) };

/** A NEAR network of one shard, in this process. Nothing happens on it but what its methods do. */
export class Chain {
  readonly #network: Network;
  readonly #state: State;
  readonly #timeline: Timeline;
  readonly #profiler: GasProfiler | undefined;
  readonly #snapshots = new WeakMap<Snapshot, Moment>();

  constructor(options?: ChainOptions);
  /** @internal */
  constructor(options: ChainOptions, origin: Origin);
  constructor(options: ChainOptions = {}, origin?: Origin) {
    refuseOthers(options, optionNames.chain, 'a chain');
    const { height, timestamp, epochHeight = FIRST_BLOCK.epochHeight, blockTime = 1e9, profiler } = options;
    if (profiler !== undefined && !isProfiler(profiler)) throw new TypeError(NOT_A_PROFILER);
    this.#profiler = profiler;
    this.#network = networkOf(options);
    this.#state = new State({ ...FIRST_BLOCK, totalSupply: 0n, inbox: [] }, origin);
    this.#timeline = new Timeline(this.#network, this.#state, BigInt(checkU64(blockTime, 'blockTime')));
    this.setBlock({ height, timestamp, epochHeight });
  }

  /** That of the latest block, which views see. A transaction goes into the next. */
  get height(): number {
    return this.#state.head.height;
  }

  /** In nanoseconds since 1970. */
  get timestamp(): bigint {
    return this.#state.head.timestamp;
  }

  get epochHeight(): number {
    return this.#state.head.epochHeight;
  }

  /** All the yoctoNEAR in accounts, gas keys and receipts. On a fork it counts from 0, and so only its changes matter. */
  get totalSupply(): bigint {
    return this.#state.head.totalSupply;
  }

  /** Makes an account of any name out of nothing, with no keys and by default 1,000 NEAR. Returns the name. */
  createAccount(account: string, settings: AccountSettings = {}): string {
    if (this.account(account) !== undefined) throw new RangeError(`The account ${account} exists already`);
    this.#putAccount(account, newAccount(this.#network.schedule, 1000n * NEAR), settings);
    return account;
  }

  /** As `Engine.prepare`. A browser needs it for each contract, before the first call. */
  async prepare(code: ContractCode | Uint8Array): Promise<ContractInfo> {
    return this.#network.engine.prepare(readCode(code));
  }

  /** Gives an account code, for free, and first creates the account if it does not exist. Returns its name. */
  deploy(account: string, code: ContractCode | Uint8Array): string {
    refuseSurplus(arguments, 'deploy(account, code)', 2);
    const contract = readCode(code);
    const { error } = this.#network.engine.inspect(contract);
    if (error !== undefined)
      throw new TypeError(`The code for ${account} cannot run: ${error.detail ?? error.message}`, { cause: error });
    if (this.account(account) === undefined) this.createAccount(account);
    putCode(this.#state, account, contract);
    return account;
  }

  /** Sends a transaction of one function call, and runs blocks until none of its receipts is on its way. */
  call(account: string, method: string, options: CallOptions = {}): TransactionResult {
    refuseSurplus(arguments, 'call(account, method, { args, signer, deposit, gas })', 3);
    refuseOthers(options, optionNames.call, 'a call');
    if (options.signer === undefined) this.#existing(checkAccountId(account, 'The receiver'));
    const actions = [readCall(method, options)];
    return this.#send(this.#transaction(options.signer ?? account, account, actions, options), options);
  }

  transfer(signer: string, receiver: string, amount: bigint | number, options?: SendOptions): TransactionResult {
    return this.send(
      { signer, receiver, actions: [{ kind: 'Transfer', deposit: checkU128(amount, 'The amount') }] },
      options,
    );
  }

  /** As `call`, for any actions. Bytes are a signed transaction in Borsh, whose signature and nonce are checked. */
  send(transaction: TransactionInput | Uint8Array, options: SendOptions = {}): TransactionResult {
    refuseOthers(options, optionNames.send, 'send');
    if (isBytes(transaction)) return this.#send(decodeSigned(transaction), options);
    refuseOthers(transaction, optionNames.transaction, 'a transaction');
    const actions = checkList(transaction.actions, 'actions', readAction);
    return this.#send(this.#transaction(transaction.signer, transaction.receiver, actions, transaction), options);
  }

  /** Calls a method that changes nothing, in no block and for free. */
  view(account: string, method: string, options: ViewOptions = {}): Outcome {
    refuseSurplus(arguments, 'view(account, method, { args })', 3);
    refuseOthers(options, optionNames.view, 'a view');
    const state = this.#state;
    const block = { network: this.#network, state, header: state.head, probes: this.#watchers(options) };
    const outcome = view(block, account, this.#existing(account), method, readArguments(options));
    if (outcome === undefined) throw new RangeError(`The account ${account} has no contract`);
    return outcome;
  }

  runBlock(options?: WatchOptions): void {
    if (typeof options === 'number') throw new TypeError('runBlock runs one block; runBlocks(count) runs more');
    this.runBlocks(1, options);
  }

  /** Only the blocks that have something to do take time, so a million are as quick as one. */
  runBlocks(count: number, options: WatchOptions = {}): void {
    refuseOthers(options, optionNames.watch, 'runBlocks');
    const height = checkCount(this.height + checkCount(count, 'The count of blocks'), 'The height');
    this.#timeline.atomically(() => this.#timeline.runTo(height, this.#watchers(options)));
  }

  /** Rewrites the latest block's height, time or epoch, in either direction. No block runs. */
  setBlock(settings: BlockSettings): void {
    refuseOthers(settings, optionNames.block, 'a block');
    const { head } = this.#state;
    const height = checkCount(settings.height ?? head.height, 'height');
    const epochHeight = checkCount(settings.epochHeight ?? epochAt(this.#network, this.#state, height), 'epochHeight');
    this.#state.head = { ...head, height, epochHeight, timestamp: readTimestamp(settings.timestamp ?? head.timestamp) };
  }

  /** Makes the next function call that matches fail as a panic would, without running it. */
  failNext(pattern: CallPattern): void {
    refuseOthers(pattern, ['receiver', 'method', 'predecessor'], 'failNext');
    this.#timeline.failNext({ ...pattern });
  }

  /** Takes the same time whatever the size of the state. */
  snapshot(): Snapshot {
    const snapshot = Object.freeze({ height: this.height });
    this.#snapshots.set(snapshot, this.#timeline.save());
    return snapshot;
  }

  /** A snapshot can be restored any number of times, and so can those taken after it. */
  restore(snapshot: Snapshot): void {
    const moment = this.#snapshots.get(snapshot);
    if (moment === undefined) throw new TypeError("restore needs what this chain's snapshot() returned");
    this.#timeline.restore(moment);
  }

  account(account: string): Account | undefined {
    return structuredClone(this.#state.account(checkAccountId(account, 'The account')));
  }

  /** In yoctoNEAR, without what is staked. 0 for an account that does not exist. */
  balanceOf(account: string): bigint {
    return this.#state.account(checkAccountId(account, 'The account'))?.balance ?? 0n;
  }

  setAccount(account: string, settings: AccountSettings): void {
    this.#putAccount(account, this.#existing(account), settings);
  }

  getStorage(account: string, key: Data): Uint8Array | undefined {
    this.#existing(account);
    return this.#state.storageGet(account, readData(key, 'A key'))?.slice();
  }

  /** In order of key. */
  listStorage(account: string, prefix: Data = ''): [key: Uint8Array, value: Uint8Array][] {
    this.#existing(account);
    return this.#state.storage(account, readData(prefix, 'A prefix')).map(([key, value]) => [key, value.slice()]);
  }

  setStorage(account: string, key: Data, value: Data): void {
    this.#existing(account);
    putStorage(this.#network, this.#state, account, readData(key, 'A key'), readData(value, 'A value'));
  }

  removeStorage(account: string, key: Data): void {
    this.#existing(account);
    putStorage(this.#network, this.#state, account, readData(key, 'A key'), undefined);
  }

  /** By public key. A post-quantum key is listed under its hash, as on a node. */
  accessKeys(account: string): Map<string, AccessKey> {
    this.#existing(account);
    return structuredClone(new Map(this.#state.accessKeys(account)));
  }

  /** Adds or replaces a key. By default it has full access, and the nonce that `AddKey` would give it. */
  setAccessKey(account: string, publicKey: string, access: KeyInput & { readonly nonce?: bigint | number } = {}): void {
    this.#existing(account);
    refuseOthers(access, ['permission', 'gasKey', 'nonce'], 'a key');
    const key = newKey(this.height, readAccess(access));
    const nonce = BigInt(checkU64(access.nonce ?? key.nonce, 'nonce'));
    putAccessKey(this.#network, this.#state, account, readKey(publicKey, 'The public key'), { ...key, nonce });
  }

  removeAccessKey(account: string, publicKey: string): void {
    this.#existing(account);
    putAccessKey(this.#network, this.#state, account, readKey(publicKey, 'The public key'), undefined);
  }

  #watchers({ trace, profiler = this.#profiler }: WatchOptions): WatchOptions {
    return { trace, profiler };
  }

  #existing(account: string): Account {
    return existingAccount(this.#state, checkAccountId(account, 'The account'));
  }

  #putAccount(id: string, account: Account, settings: AccountSettings): void {
    refuseOthers(settings, optionNames.account, 'an account');
    if (id === SYSTEM) throw new RangeError(`No account may be called ${SYSTEM}, which is the sender of refunds`);
    putAccount(this.#state, id, {
      ...account,
      balance: checkU128(settings.balance ?? account.balance, 'balance'),
      lockedBalance: checkU128(settings.lockedBalance ?? account.lockedBalance, 'lockedBalance'),
      storageUsage: checkCount(settings.storageUsage ?? account.storageUsage, 'storageUsage'),
    });
  }

  #transaction(
    signer: string,
    receiver: string,
    actions: ChainAction[],
    { signerKey, nonceIndex }: SignerOptions,
  ): Transaction {
    if (signerKey === undefined && nonceIndex !== undefined) throw new TypeError('A nonceIndex needs a signerKey');
    return {
      // Block hashes never repeat, even if the height goes back. A block's own hash has a negative index.
      hash: deriveId(this.#state.head.hash, this.height, 1 + this.#timeline.queueLength),
      receiver: checkAccountId(receiver, 'The receiver'),
      signer: checkAccountId(signer, 'signer'),
      actions,
      key:
        signerKey === undefined
          ? undefined
          : {
              publicKey: readKey(signerKey, 'signerKey'),
              nonce: undefined,
              nonceIndex: nonceIndex === undefined ? undefined : readNonceIndex(nonceIndex, 'nonceIndex'),
              isStrict: false,
            },
    };
  }

  #send(transaction: Transaction, options: SendOptions): TransactionResult {
    const wait = readFlag(options.wait ?? true, 'wait');
    const dryRun = readFlag(options.dryRun ?? false, 'dryRun');
    const timeline = this.#timeline;
    if (dryRun && !wait) throw new TypeError('A dry run must wait for its receipts');
    const before = timeline.save();
    let isKept = false;
    try {
      const result = new TransactionResult(timeline.submit(transaction));
      if (wait) timeline.settle(this.#watchers(options));
      isKept = !dryRun;
      return result;
    } finally {
      if (!isKept) timeline.restore(before);
    }
  }
}

function checkCount(count: number, name: string): number {
  if (Number.isSafeInteger(count) && count >= 0) return count;
  throw new RangeError(`${name} must be a whole number from 0 to 2^53 - 1, not ${describe(count)}`);
}

function decodeSigned(bytes: Uint8Array): Transaction {
  try {
    return decodeTransaction(bytes);
  } catch (cause) {
    throw cause instanceof BorshError
      ? new TypeError(`The bytes are not a signed transaction: ${cause.message}`)
      : cause;
  }
}
