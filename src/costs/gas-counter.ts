// The rules are those of near-vm-runner's gas_counter.rs. Burnt gas never passes the burn limit, which is below 2^53,
// so a double holds it exactly. A sum or product that a double would round is past that limit as well: it fails the
// quick comparison, and is then worked out again in bigints.
import { type U64, U64_MAX, u64FromBits } from '../support/u64.js';
import { CustomCost } from './custom-cost.js';
import { HostError } from './host-error.js';
import { type ActionCostName, hostCostNames } from './names.js';
import { actionSlots, Cost, emptyTotals, GasLedger } from './profile.js';
import type { Schedule } from './schedule.js';

export { Cost };

/** @internal What sending an action costs its sender. */
export interface ActionCharge {
  readonly burnt: bigint;
  /** The compute of the burnt part. */
  readonly compute: bigint;
  /** Set aside for the action's execution. */
  readonly promised: bigint;
}

/** Counts one call's gas. Every method that charges throws a `HostError` when the gas runs out. */
export class GasCounter {
  private burntGas = 0;
  /** What burnt gas may reach: the burn limit, or the prepaid gas that is not promised if that is less. */
  private ceiling: number;
  private promisedGas = 0n;
  private actionCompute = 0n;
  private readonly burnLimit: number;
  private readonly prepaidGas: U64;
  private readonly prices: Float64Array;
  private readonly totals = emptyTotals();
  private customTotals: Map<CustomCost, number> | undefined = undefined;

  /** @internal A view has no prepaid gas of its own, and may burn up to the limit. */
  constructor(
    private readonly schedule: Schedule,
    prepaid: U64,
    private readonly view = false,
  ) {
    this.burnLimit = schedule.limits.max_gas_burnt;
    this.prepaidGas = view ? this.burnLimit : prepaid;
    this.ceiling = Math.min(this.burnLimit, Number(this.prepaidGas));
    this.prices = pricesOf(schedule);
  }

  get burnt(): bigint {
    return BigInt(this.burntGas);
  }

  /** Set aside for receipts. */
  get promised(): bigint {
    return this.promisedGas;
  }

  /** Burnt and promised. */
  get used(): bigint {
    return BigInt(this.usedAsU64);
  }

  /** @internal */
  get usedAsU64(): U64 {
    return this.promisedGas === 0n ? this.burntGas : u64FromBits(this.burnt + this.promisedGas);
  }

  /** Prepaid, and neither burnt nor promised. */
  get unused(): bigint {
    return BigInt(this.prepaidGas) - this.used;
  }

  /** What may still be burnt. */
  get remaining(): number {
    return Math.max(0, this.ceiling - this.burntGas);
  }

  pay(cost: Cost | CustomCost): void {
    if (typeof cost !== 'number') return this.payCustom(cost, 1);
    const amount = this.prices[cost]!;
    const burnt = this.burntGas + amount;
    if (burnt <= this.ceiling) {
      this.burntGas = burnt;
      this.totals[cost]! += amount;
    } else {
      this.payExactly(cost, 1);
    }
  }

  payPer(cost: Cost | CustomCost, count: U64): void {
    if (typeof cost !== 'number') return this.payCustom(cost, count);
    const amount = typeof count === 'number' && count >>> 0 === count ? this.prices[cost]! * count : Infinity;
    const burnt = this.burntGas + amount;
    if (burnt <= this.ceiling) {
      this.burntGas = burnt;
      this.totals[cost]! += amount;
    } else {
      this.payExactly(cost, count);
    }
  }

  /** Burns gas under no cost's name, which the profile reports as Wasm instructions. */
  burn(amount: U64): void {
    const gas = Number(amount);
    if (!Number.isInteger(gas) || gas < 0) throw new RangeError(`Cannot burn ${amount} gas`);
    if (this.burntGas + gas > this.ceiling) throw this.processGasLimit(amount);
    this.burntGas += gas;
  }

  /** @internal Takes over a meter's count, which began at `remaining` and is not negative. */
  burnDownTo(gasLeft: number): void {
    this.burntGas = this.ceiling - gasLeft;
  }

  /** @internal Sets gas aside for a function call that this call makes. */
  prepay(gas: U64): void {
    this.deduct(0n, BigInt(gas));
  }

  /** @internal */
  payAction(action: ActionCostName, { burnt, compute, promised }: ActionCharge): void {
    if (compute > U64_MAX) throw new HostError('IntegerOverflow');
    const before = this.burntGas;
    try {
      this.deduct(burnt, promised);
    } catch (error) {
      // nearcore counts a part-paid action's compute at the gas that it burnt.
      this.actionCompute += BigInt(this.burntGas - before);
      throw error;
    } finally {
      this.totals[actionSlots[action]]! += this.burntGas - before;
    }
    if (this.actionCompute + compute > U64_MAX) throw new HostError('IntegerOverflow');
    this.actionCompute += compute;
  }

  /**
   * @internal
   * Settles a charge that is more than `remaining`, by default the smallest such, and returns the contract's failure.
   * As much of the charge is burnt as was prepaid, even gas that was promised.
   */
  processGasLimit(charge: U64 = this.remaining + 1): HostError {
    if (this.burntGas + Number(charge) <= this.ceiling) {
      throw new RangeError(`A charge of ${charge} gas does not exhaust the ${this.remaining} that remain`);
    }
    const burnt = this.burnt + BigInt(charge);
    if (burnt > U64_MAX) return new HostError('IntegerOverflow');
    // This sum wraps in nearcore too.
    return this.exhaust(burnt, BigInt.asUintN(64, burnt + this.promisedGas));
  }

  /**
   * @internal
   * Whether the outcome of running out could depend on the size of the failing charge, if that is at most
   * `largestCharge`. If not, a meter may merge charges freely. The size shows in burnt gas when some gas is promised,
   * in used gas when more is prepaid than may be burnt, and in the error when the charge could pass both limits.
   */
  overrunMatters(largestCharge: number): boolean {
    if (this.promisedGas !== 0n || this.prepaidGas > this.burnLimit) return true;
    const gap = this.burnLimit - Number(this.prepaidGas);
    return gap > 0 && gap < largestCharge;
  }

  /** @internal A record that later charges leave alone. */
  ledger(): GasLedger {
    return new GasLedger(
      this.schedule,
      this.totals.slice(),
      this.customTotals ? [...this.customTotals] : [],
      this.burntGas,
      this.actionCompute,
    );
  }

  private payExactly(cost: Cost, count: U64): void {
    const before = this.burntGas;
    try {
      this.burn(BigInt(this.prices[cost]!) * checkCount(count));
    } finally {
      this.totals[cost]! += this.burntGas - before;
    }
  }

  private payCustom(cost: CustomCost, count: U64): void {
    if (!(cost instanceof CustomCost))
      throw new TypeError(`A cost must be a member of Cost or a CustomCost, not ${String(cost)}`);
    const before = this.burntGas;
    const totals = (this.customTotals ??= new Map());
    try {
      this.burn(BigInt(cost.gas) * checkCount(count));
    } finally {
      totals.set(cost, (totals.get(cost) ?? 0) + this.burntGas - before);
    }
  }

  private deduct(burning: bigint, promising: bigint): void {
    const burnt = this.burnt + burning;
    const promised = this.promisedGas + promising;
    const used = burnt + promised;
    if (used > U64_MAX) throw new HostError('IntegerOverflow');
    if (burnt > this.burnLimit || used > this.prepaidGas) throw this.exhaust(burnt, used);
    this.burntGas = Number(burnt);
    this.promisedGas = promised;
    if (promising !== 0n && !this.view) {
      this.ceiling = Math.min(this.burnLimit, Number(BigInt(this.prepaidGas) - promised));
    }
  }

  /** Takes the totals that the failing charge would have led to, and keeps as much of them as the limits allow. */
  private exhaust(burnt: bigint, used: bigint): HostError {
    const prepaid = BigInt(this.prepaidGas);
    this.burntGas = Math.min(Number(burnt), Number(prepaid), this.burnLimit);
    const promised = (used < prepaid ? used : prepaid) - this.burnt;
    this.promisedGas = promised > 0n ? promised : 0n;
    return new HostError(burnt > this.burnLimit ? 'GasLimitExceeded' : 'GasExceeded');
  }
}

function checkCount(count: U64): bigint {
  if ((typeof count === 'bigint' || Number.isInteger(count)) && count >= 0) return BigInt(count);
  throw new RangeError(`payPer needs a whole number of units from 0 up, not ${String(count)}`);
}

const priceLists = new WeakMap<Schedule, Float64Array>();

function pricesOf(schedule: Schedule): Float64Array {
  let prices = priceLists.get(schedule);
  if (prices === undefined) {
    prices = Float64Array.from(hostCostNames, (name) => schedule.hostCosts[name].gas);
    priceLists.set(schedule, prices);
  }
  return prices;
}
