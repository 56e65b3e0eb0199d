// There is no consensus, so a stake only locks tokens. They come back when a validator's would.
import type { ActionOf } from '../actions.js';
import { reject } from '../errors.js';
import { Table } from '../state.js';
import type { BlockContext, Execution } from './context.js';

/** A new stake counts from the epoch after next, and the old one stays locked for one more. */
const EPOCHS_TO_UNLOCK = 3;

export function stake(run: Execution, action: ActionOf<'Stake'>): void {
  const { id, state, network, existing: account } = run;
  const { balance, lockedBalance } = account;
  const named = { account_id: id, stake: String(action.stake) };
  const added = action.stake > lockedBalance ? action.stake - lockedBalance : 0n;
  if (added > balance) reject('TriesToStake', { ...named, locked: String(lockedBalance), balance: String(balance) });
  if (lockedBalance === 0n && action.stake === 0n) reject('TriesToUnstake', { account_id: id });
  if (action.stake > 0n && action.stake < network.minimumStake)
    reject('InsufficientStake', { ...named, minimum_stake: String(network.minimumStake) });
  run.account = { ...account, balance: balance - added, lockedBalance: lockedBalance + added };

  const until = (Math.floor(run.block.header.height / network.epochLength) + EPOCHS_TO_UNLOCK) * network.epochLength;
  const earlier = state.get(Table.Stakes, id) ?? [{ stake: lockedBalance, until }];
  const ending = earlier.map((entry) => ({ stake: entry.stake, until: entry.until ?? until }));
  state.set(Table.Stakes, id, [...ending, { stake: action.stake, until: undefined }]);
  state.schedule(until, { kind: 'unstake', account: id });
}

/** Unlocks what none of the account's recent stakes needs. */
export function unstake({ state, header }: BlockContext, id: string): void {
  const stakes = state.get(Table.Stakes, id)?.filter(({ until = Infinity }) => until > header.height);
  const account = state.account(id);
  if (stakes === undefined || account === undefined) return;
  state.set(Table.Stakes, id, stakes);
  const needed = stakes.reduce((most, entry) => (entry.stake > most ? entry.stake : most), 0n);
  const freed = account.lockedBalance - needed;
  if (freed > 0n)
    state.set(Table.Accounts, id, { ...account, balance: account.balance + freed, lockedBalance: needed });
}
