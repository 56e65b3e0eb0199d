// Storing costs gas by the block. Rent is locked up front for one block more than the lease, in case the task that ends
// it runs late, and only the blocks that have passed are paid for.
import { MAX_HEIGHT } from './constants.js';
import type { Run } from './run.js';
import type { Lease } from './state.js';

export type Place = 'waitlist' | 'mailbox' | 'dispatchStash' | 'reservation';

const capped = (height: number): number => Math.min(height, MAX_HEIGHT);

export function leaseFor({ state: { height } }: Run, blocks: number): Lease {
  return { since: height, until: capped(height + blocks) };
}

/** The longest lease whose rent `gas` covers. */
export function longestLease({ state: { height }, schedule }: Run, place: Place, gas: number): Lease {
  const blocks = Math.floor(gas / Math.max(1, schedule.rentWeights[place]));
  return { since: height, until: capped(height + blocks) - 1 };
}

export function rentFor({ schedule }: Run, place: Place, { since, until }: Lease): number {
  return (capped(until + 1) - since) * schedule.rentWeights[place];
}

/** Ends a lease. */
export function payRent(run: Run, place: Place, holder: string, { since, until }: Lease, now = run.state.height): void {
  const blocks = Math.max(0, Math.min(now, until + 1) - since);
  run.state.gas.unlockRent(holder);
  run.burn(holder, blocks * run.schedule.rentWeights[place]);
}
