// One case under two schedules. Each side has an account of its own, and the two go call by call, in step.
import { bytesToHex } from '@noble/hashes/utils.js';
import type { Profile } from '../costs/profile.js';
import type { CallError, Outcome } from '../logic/outcome.js';
import type { Account } from '../replay/account.js';
import type { NearCall, NearCase } from '../replay/near-case.js';
import { outcomeJson, type JsonObject } from '../replay/near-reply.js';
import { startNearCase, type NearSetup } from '../replay/near-run.js';
import { reading } from '../support/input-error.js';
import { sameBytes } from '../support/same-bytes.js';
import { ContractCode } from '../vm/contract-code.js';
import { outcomeChange, type OutcomeChange } from './outcome-change.js';

/** A call under one schedule. */
export interface CallSummary {
  readonly burntGas: bigint;
  readonly usedGas: bigint;
  readonly computeUsage: bigint;
  /** What the contract gave its receipts' function calls, before unused gas is shared out. */
  readonly attachedGas: bigint;
  readonly profile: Profile;
  readonly error?: Pick<CallError, 'group' | 'kind' | 'message' | 'detail'>;
}

export interface CallComparison {
  readonly place: string;
  readonly case: string;
  /** Among the case's calls, from 0. */
  readonly index: number;
  readonly method: string;
  readonly a: CallSummary;
  readonly b: CallSummary;
  /** B's burnt gas less A's. */
  readonly change: bigint;
  /** Absent if the two differ in gas alone. */
  readonly outcomeChange?: OutcomeChange;
  /** Present if the two sides began this call on different states: the index of the call that parted them. */
  readonly statesDifferSince?: number;
  /** For a call that repeats: the run shown, from 1, and whether `maxRepeat` left out runs that could differ. */
  readonly repeat?: { readonly of: number; readonly shown: number; readonly cut: boolean };
}

interface Side {
  readonly account: Account;
  readonly calls: readonly NearCall[];
}

interface Run {
  readonly outcome: Outcome;
  readonly json: JsonObject;
  /** The run left the account as it found it, so each further one would be the same. */
  readonly isSettled: boolean;
}

export function compareCase(
  nearCase: NearCase,
  wasm: Uint8Array,
  setups: readonly [a: NearSetup, b: NearSetup],
  maxRepeat: number,
): Omit<CallComparison, 'place'>[] {
  const code = new ContractCode(wasm);
  const [a, b] = [startNearCase(nearCase, code, setups[0]), startNearCase(nearCase, code, setups[1])];
  let partedAt: number | undefined;

  return nearCase.calls.map(({ method }, index) => {
    const compared = reading(`calls[${index}]`, () => compareCall(a, b, index, maxRepeat));
    const earlier = partedAt !== undefined && { statesDifferSince: partedAt };
    if (earlier || compared.outcomeChange) partedAt = sameState(a.account, b.account) ? undefined : (partedAt ?? index);
    return { case: nearCase.name, index, method, ...compared, ...earlier };
  });
}

/** A repeated call is shown by the first run whose outcome changes, or else by the last. */
function compareCall(
  a: Side,
  b: Side,
  index: number,
  maxRepeat: number,
): Pick<CallComparison, 'a' | 'b' | 'change' | 'outcomeChange' | 'repeat'> {
  const wanted = a.calls[index]!.repeat || 1;
  let shown: { number: number; a: Outcome; b: Outcome; change: OutcomeChange | undefined } | undefined;
  let isSettled = false;
  for (let number = 1; number <= Math.min(wanted, maxRepeat) && !isSettled; number++) {
    const [first, second] = [run(a, index), run(b, index)];
    isSettled = first.isSettled && second.isSettled;
    if (shown?.change) continue;
    shown = { number, a: first.outcome, b: second.outcome, change: outcomeChange(first.json, second.json) };
  }
  const { number, a: first, b: second, change } = shown!;
  return {
    a: summaryOf(first),
    b: summaryOf(second),
    change: second.burntGas - first.burntGas,
    ...(change && { outcomeChange: change }),
    ...(wanted > 1 && { repeat: { of: wanted, shown: number, cut: wanted > maxRepeat && !isSettled } }),
  };
}

function run({ account, calls }: Side, index: number): Run {
  const { method, context } = calls[index]!;
  const { balance, storageUsage } = account;
  const { outcome } = account.call(method, context);
  const hasWritten = outcome.error === undefined && outcome.stateChanges.length > 0;
  return {
    outcome,
    json: {
      ...outcomeJson(outcome, account.external.refundChanges),
      // By their totals, every call after the two sides have parted would seem to differ.
      balanceChange: String(account.balance - balance),
      storageUsageChange: String(account.storageUsage - storageUsage),
    },
    isSettled: !hasWritten && account.balance === balance && account.storageUsage === storageUsage,
  };
}

function summaryOf({ burntGas, usedGas, computeUsage, profile, error, receipts }: Outcome): CallSummary {
  const attachedGas = receipts
    .flatMap(({ actions }) => actions)
    .reduce((sum, action) => sum + (action.kind === 'FunctionCall' ? action.gas : 0n), 0n);
  const detail = error?.detail !== undefined && { detail: error.detail };
  const failure = error && { error: { group: error.group, kind: error.kind, message: error.message, ...detail } };
  return { burntGas, usedGas, computeUsage, attachedGas, profile, ...failure };
}

function sameState(a: Account, b: Account): boolean {
  if (a.balance !== b.balance || a.storageUsage !== b.storageUsage) return false;
  const values = new Map(Array.from(a.state.storage, ([key, value]) => [bytesToHex(key), value]));
  const others = [...b.state.storage];
  return (
    others.length === values.size &&
    others.every(([key, other]) => {
      const value = values.get(bytesToHex(key));
      return value !== undefined && sameBytes(value, other);
    })
  );
}
