import { HostError, type HostErrorKind } from '../costs/host-error.js';
import type { Limits } from '../costs/schedule.js';
import type { U64 } from '../support/u64.js';
import { ByteMap } from './byte-map.js';
import type { AsyncExternal } from './external.js';
import type { Action, FunctionCallAction, GlobalContractId, Receipt, Resume } from './receipts.js';
import { type Yields, yieldsOf } from './yields.js';

type ReceiptHead = Omit<Receipt, 'actions'>;

/** A receipt to which the contract can still add. */
export interface Draft {
  readonly position: number;
  /** The External's number for it. */
  readonly number: number;
  /** Whether the sender is the receiver, "sir" in nearcore, which makes some fees lower. */
  readonly toSelf: boolean;
  head: ReceiptHead;
  readonly actions: Action[];
  /** Its deterministic state inits, by the number that the contract was given. */
  stateInits: Map<U64, OpenStateInit> | undefined;
}

interface OpenStateInit {
  readonly data: [Uint8Array, Uint8Array][];
  readonly keys: ByteMap<true>;
}

type JointPromiseError = Extract<HostErrorKind, `Cannot${string}JointPromise`>;

/** The promises of one call, and the receipts behind them. A promise is one receipt, or a joint wait for several. */
export class Promises {
  readonly resumes: Resume[] = [];
  private readonly promises: (Draft | readonly Draft[])[] = [];
  private readonly drafts: Draft[] = [];
  /** The function calls that asked for a share of the unused gas, in the order in which they asked. */
  private readonly weighted: FunctionCallAction[] = [];
  private chosenYields: Yields | undefined = undefined;

  constructor(
    private readonly external: AsyncExternal,
    private readonly account: string,
    private readonly limits: Limits,
  ) {}

  get yields(): Yields {
    return (this.chosenYields ??= yieldsOf(this.external));
  }

  get hasWeights(): boolean {
    return this.weighted.length > 0;
  }

  /** Returns the new promise's index. */
  add(promise: Draft | readonly Draft[]): number {
    const count = this.promises.push(promise);
    const limit = this.limits.max_promises_per_function_call_action;
    if (count > limit) throw new HostError('NumberPromisesExceeded', count, limit);
    return count - 1;
  }

  /** Every receipt that a promise waits for. */
  draftsOf(index: U64): readonly Draft[] {
    const promise = this.at(index);
    return 'head' in promise ? [promise] : promise;
  }

  /** The receipt of a promise that must not be joint. */
  draftOf(index: U64, ifJoint: JointPromiseError = 'CannotAppendActionToJointPromise'): Draft {
    const promise = this.at(index);
    if ('head' in promise) return promise;
    throw new HostError(ifJoint);
  }

  createReceipt(head: ReceiptHead): Draft {
    const position = this.drafts.length;
    const number = this.external.onReceipt?.({ ...head, actions: [] }, position) ?? position;
    const toSelf = head.receiver === this.account;
    const draft: Draft = { position, number, toSelf, head, actions: [], stateInits: undefined };
    this.drafts.push(draft);
    return draft;
  }

  /** Returns the number by which the contract knows the action. */
  append(draft: Draft, action: Action): number {
    const number = this.external.onAction?.(action, draft.position) ?? draft.actions.length;
    draft.actions.push(action);
    if (action.kind === 'FunctionCall' && action.gasWeight > 0n) this.weighted.push(action);
    return number;
  }

  setRefundTo(draft: Draft, refundTo: string): void {
    this.external.onRefundTo?.(refundTo, draft.position);
    draft.head = { ...draft.head, refundTo };
  }

  appendStateInit(draft: Draft, contract: GlobalContractId, deposit: bigint): number {
    const data: OpenStateInit['data'] = [];
    const number = this.append(draft, { kind: 'DeterministicStateInit', contract, data, deposit });
    (draft.stateInits ??= new Map()).set(number, { data, keys: new ByteMap() });
    return number;
  }

  setStateInitEntry(draft: Draft, actionNumber: U64, key: Uint8Array, value: Uint8Array): void {
    const stateInit = draft.stateInits?.get(actionNumber);
    if (stateInit === undefined) throw new HostError('InvalidActionIndex', draft.number, actionNumber);
    if (stateInit.keys.set(key, true)) throw new HostError('DataEntryAlreadyExists');
    stateInit.data.push([key, value]);
  }

  /** The receipts as they stand, with `unusedGas` shared out by weight. */
  receipts(unusedGas: bigint): Receipt[] {
    if (this.drafts.length === 0) return [];
    const shares = shareOut(unusedGas, this.weighted);
    const settle = (action: Action): Action => {
      if (action.kind === 'FunctionCall') return { ...action, attachedGas: action.gas + (shares.get(action) ?? 0n) };
      return action.kind === 'DeterministicStateInit' ? { ...action, data: action.data.slice() } : action;
    };
    return this.drafts.map(({ head, actions }) => ({ ...head, actions: actions.map(settle) }));
  }

  private at(index: U64): Draft | readonly Draft[] {
    const promise = this.promises[Number(index)];
    if (promise === undefined) throw new HostError('InvalidPromiseIndex', index);
    return promise;
  }
}

/** As nearcore's `distribute_gas`: each share is rounded down, and the last call also gets what that leaves. */
function shareOut(gas: bigint, calls: readonly FunctionCallAction[]): Map<Action, bigint> {
  const totalWeight = calls.reduce((sum, call) => sum + call.gasWeight, 0n);
  const shares = new Map<Action, bigint>();
  let rest = gas;
  for (const call of calls) {
    const share = call === calls.at(-1) ? rest : (gas * call.gasWeight) / totalWeight;
    shares.set(call, share);
    rest -= share;
  }
  return shares;
}
