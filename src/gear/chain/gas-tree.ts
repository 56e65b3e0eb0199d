// Where prepaid gas sits until it is spent or refunded.
//
// Gas lies in pools. Each message and reservation in flight has a share in one pool: a new one if it was given a limit,
// and its sender's if it was not. When a pool's last share ends, what is left flows into the nearest pool above that
// still has a share, and with none it is due to whoever paid for it.
//
//   A user sends A with 100. A burns 10, and sends B with a limit of 30 and C with none: pools {A, C: 60} > {B: 30}.
//   If B burns 5 and ends before C, then C can spend 85. If C ends first, the user gets 60 then and 25 later.
import type { ActorId, Id } from '../ids.js';

interface Pool {
  readonly payer: ActorId;
  /** The holder that was funded or detached, and from which this pool's gas stems. */
  readonly root: string;
  gas: number;
  /** The least that `gas` has been. */
  lowest: number;
  shares: number;
  above: Pool | undefined;
}

interface Share {
  readonly pool: Pool;
  /** Set aside for the rent of the one place where the holder is stored. */
  rent: number;
  /** Set aside for a signal, should the message fail. */
  forSignal: number;
}

/** Gas that has left the tree unspent. */
export interface Refund {
  readonly payer: ActorId;
  readonly gas: number;
}

/** A holder is the id of a message or of a reservation. Misuse is a fault of the chain, and throws. */
export class GasTree {
  private readonly shares = new Map<string, Share>();

  copy(): GasTree {
    const twins = new Map<Pool | undefined, Pool>();
    const copy = new GasTree();
    for (const [holder, share] of this.shares) {
      if (!twins.has(share.pool)) twins.set(share.pool, { ...share.pool, above: heirOf(share.pool) });
      copy.shares.set(holder, { ...share, pool: twins.get(share.pool)! });
    }
    for (const twin of twins.values()) twin.above = twins.get(twin.above);
    return copy;
  }

  has(holder: string): boolean {
    return this.shares.has(holder);
  }

  /** What the holder can spend now. */
  limitOf(holder: string): number {
    return this.shareOf(holder).pool.gas;
  }

  /** The holder from which this one's gas stems, which may be itself and may have ended. */
  rootOf(holder: string): Id {
    return this.shareOf(holder).pool.root as Id;
  }

  rentOf(holder: string): number {
    return this.shareOf(holder).rent;
  }

  /** A live view of the holder's pool, which outlasts the holder. */
  gauge(holder: string): Readonly<Pick<Pool, 'lowest' | 'shares'>> {
    return this.shareOf(holder).pool;
  }

  /** All the gas in the tree, with what is set aside. */
  total(): bigint {
    const shares = [...this.shares.values()];
    const pools = [...new Set(shares.map(({ pool }) => pool))];
    const amounts = [...pools.map(({ gas }) => gas), ...shares.map(({ rent, forSignal }) => rent + forSignal)];
    return amounts.reduce((sum, gas) => sum + BigInt(gas), 0n);
  }

  /** Brings in gas that `payer` has bought. */
  fund(holder: string, payer: ActorId, gas: number): void {
    this.join(holder, { payer, root: holder, gas, lowest: gas, shares: 0, above: undefined });
  }

  /** Lets `holder` draw on the same gas as `sponsor`. */
  share(sponsor: string, holder: string): void {
    this.join(holder, this.shareOf(sponsor).pool);
  }

  /** Gives `holder` gas of its own, whose remainder flows back towards `sponsor`. */
  allot(sponsor: string, holder: string, gas: number): void {
    const above = this.take(sponsor, gas).pool;
    this.join(holder, { payer: above.payer, root: above.root, gas, lowest: gas, shares: 0, above });
  }

  /** Gives `holder` gas of its own, whose remainder goes straight to the payer. */
  detach(sponsor: string, holder: string, gas: number): void {
    this.fund(holder, this.take(sponsor, gas).pool.payer, gas);
  }

  spend(holder: string, gas: number): void {
    this.take(holder, gas);
  }

  lockRent(holder: string, gas: number): void {
    this.take(holder, gas).rent += gas;
  }

  /** Returns the gas that was locked, which the holder can spend again. */
  unlockRent(holder: string): number {
    return this.putBack(holder, 'rent');
  }

  lockForSignal(holder: string, gas: number): void {
    this.take(holder, gas).forSignal += gas;
  }

  unlockForSignal(holder: string): number {
    return this.putBack(holder, 'forSignal');
  }

  /** Ends the holder's share. Nothing of it may be locked. */
  end(holder: string): Refund | undefined {
    const { pool, rent, forSignal } = this.shareOf(holder);
    if (rent + forSignal > 0) throw new Error(`${holder} ended with gas still locked`);
    this.shares.delete(holder);
    if (--pool.shares > 0) return undefined;

    const heir = heirOf(pool);
    if (heir === undefined) return pool;
    heir.gas += pool.gas;
    return undefined;
  }

  private join(holder: string, pool: Pool): void {
    if (this.shares.has(holder)) throw new Error(`${holder} already has gas`);
    pool.shares++;
    this.shares.set(holder, { pool, rent: 0, forSignal: 0 });
  }

  private shareOf(holder: string): Share {
    const share = this.shares.get(holder);
    if (share === undefined) throw new Error(`${holder} has no gas`);
    return share;
  }

  private take(holder: string, gas: number): Share {
    const share = this.shareOf(holder);
    if (gas > share.pool.gas) throw new Error(`${holder} has ${share.pool.gas} gas, but ${gas} is asked of it`);
    share.pool.gas -= gas;
    share.pool.lowest = Math.min(share.pool.lowest, share.pool.gas);
    return share;
  }

  private putBack(holder: string, lock: 'rent' | 'forSignal'): number {
    const share = this.shareOf(holder);
    const gas = share[lock];
    share[lock] = 0;
    share.pool.gas += gas;
    return gas;
  }
}

/** A pool that has ended never comes back, so the link to it is dropped on the way. */
function heirOf(pool: Pool): Pool | undefined {
  while (pool.above?.shares === 0) pool.above = pool.above.above;
  return pool.above;
}
