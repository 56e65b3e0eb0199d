import { HostError } from '../../costs/host-error.js';
import type { External } from '../../logic/external.js';
import type { Action, Receipt } from '../../logic/receipts.js';
import { deriveId, fromBinary, toBinary, type Id } from '../ids.js';
import { ofAccount, Table } from '../state.js';
import { countUniversalState, readUniversalState } from '../wire/state-inits.js';
import type { BlockContext } from './context.js';

/** The chain, as one call sees it. It has no trie, and so reports no trie nodes. */
export class ChainExternal implements External {
  /** For each of the call's receipts, the ids of the data that it will wait for. */
  readonly inputs: Id[][] = [];
  private dataIds = 0;

  constructor(
    private readonly block: BlockContext,
    private readonly account: string,
    private readonly actionId: Id,
  ) {}

  storageGet(key: Uint8Array): Uint8Array | undefined {
    return this.block.state.storageGet(this.account, key);
  }

  storageSet(key: Uint8Array, value: Uint8Array | undefined): Uint8Array | undefined {
    const previous = this.storageGet(key);
    this.block.state.storageSet(this.account, key, value);
    return previous;
  }

  storageRemove(key: Uint8Array): Uint8Array | undefined {
    return this.storageSet(key, undefined);
  }

  /** A failed receipt is undone as a whole, so the engine need not undo the call. */
  endCall(): void {}

  validatorStake(account: string): bigint | undefined {
    return this.block.network.validators.get(account);
  }

  validatorTotalStake(): bigint {
    return [...this.block.network.validators.values()].reduce((total, stake) => total + stake, 0n);
  }

  chainId(): string {
    return this.block.network.chainId;
  }

  createYield(account: string, ownId: Uint8Array | undefined): Uint8Array | undefined {
    const { state } = this.block;
    if (ownId !== undefined && this.findYield(account, ownId) !== undefined) return undefined;
    const [dataId, yieldId] = [this.nextDataId(), ownId && toBinary(ownId)];
    state.set(Table.Yields, ofAccount(account, dataId), { receipt: undefined, yieldId, isResumed: false });
    if (yieldId !== undefined) state.set(Table.YieldIds, ofAccount(account, yieldId), dataId);
    return fromBinary(dataId);
  }

  findYield(account: string, yieldId: Uint8Array): Uint8Array | undefined {
    const dataId = this.block.state.get(Table.YieldIds, ofAccount(account, toBinary(yieldId)));
    return dataId === undefined ? undefined : fromBinary(dataId);
  }

  resumeYield(account: string, dataId: Uint8Array): boolean {
    const name = ofAccount(account, toBinary(dataId));
    const waiting = this.block.state.get(Table.Yields, name);
    if (waiting !== undefined) this.block.state.set(Table.Yields, name, { ...waiting, isResumed: true });
    return waiting !== undefined;
  }

  checkStateInit(stateInit: Uint8Array): 'valid' | 'malformed' | 'nonCanonical' {
    const state = readUniversalState(stateInit);
    return state === undefined ? 'malformed' : state.isCanonical ? 'valid' : 'nonCanonical';
  }

  countStateInit(stateInit: Uint8Array, strict: boolean): { entries: number; keys: number } {
    return countUniversalState(stateInit, strict);
  }

  onReceipt({ after, yieldDataId }: Receipt): void {
    this.inputs.push(yieldDataId === undefined ? after.map(() => this.nextDataId()) : [toBinary(yieldDataId)]);
  }

  onAction(action: Action): void {
    const names = 'method' in action ? [action.method] : 'methods' in action ? action.methods : [];
    if (names.some((name) => typeof name !== 'string')) throw new HostError('InvalidMethodName');
  }

  private nextDataId(): Id {
    return deriveId(this.actionId, this.block.header.height, this.dataIds++);
  }
}
