// Whether a call's payments would all go through, found out before the first is made.
import { EXISTENTIAL_DEPOSIT } from '../chain/constants.js';
import type { State } from '../chain/state.js';
import type { ActorId } from '../ids.js';
import { PalletError } from './pallet-error.js';

export interface Payment {
  readonly from: ActorId;
  readonly amount: bigint;
  /** Undefined for the bank, which holds the value and gas of messages, and has one error for every refusal. */
  readonly to?: ActorId;
}

/** The order matters: a payment that leaves less than the existential deposit ends the account, and the rest is lost. */
export function checkPayments({ bank }: State, payments: readonly Payment[], keepAlive: boolean): void {
  const balances = new Map<ActorId, bigint>();
  for (const { from, amount, to } of payments) {
    if (amount === 0n || from === to) continue;
    const balance = balances.get(from) ?? bank.balanceOf(from);
    const left = balance - amount;
    if (left < 0n) {
      const kind = to === undefined ? 'InsufficientBalance' : 'FundsUnavailable';
      throw new PalletError(kind, `${from} has ${balance} left, but must pay ${amount}`);
    }
    if (left < EXISTENTIAL_DEPOSIT && keepAlive) {
      const kind = to === undefined ? 'InsufficientBalance' : 'NotExpendable';
      throw new PalletError(kind, `${from} would keep ${left}, but needs ${EXISTENTIAL_DEPOSIT} to stay alive`);
    }
    if (to !== undefined && bank.balanceOf(to) + amount < EXISTENTIAL_DEPOSIT) {
      throw new PalletError('BelowMinimum', `a new account needs at least ${EXISTENTIAL_DEPOSIT}, not ${amount}`);
    }
    balances.set(from, left < EXISTENTIAL_DEPOSIT ? 0n : left);
  }
}
