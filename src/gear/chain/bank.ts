import type { ActorId } from '../ids.js';
import { EXISTENTIAL_DEPOSIT, VALUE_PER_GAS } from './constants.js';

export const priceOf = (gas: number): bigint => BigInt(gas) * VALUE_PER_GAS;

/** All value. What was minted is always the sum of the balances and the four totals. */
export class Bank {
  /** An account exists only while it holds the existential deposit. */
  balances = new Map<ActorId, bigint>();
  /** The value of the messages that have not arrived. */
  inTransit = 0n;
  /** The price of the gas in the gas tree. */
  prepaid = 0n;
  /** The price of the gas that was burned or paid as rent. */
  fees = 0n;
  /** Amounts that were lost because they were too small to keep an account alive. */
  dust = 0n;

  copy(): Bank {
    return Object.assign(new Bank(), this, { balances: new Map(this.balances) });
  }

  balanceOf(id: ActorId): bigint {
    return this.balances.get(id) ?? 0n;
  }

  spendableBy(id: ActorId): bigint {
    return (this.balances.get(id) ?? EXISTENTIAL_DEPOSIT) - EXISTENTIAL_DEPOSIT;
  }

  mint(to: ActorId, value: bigint): void {
    this.adjust(to, value);
  }

  transfer(from: ActorId, to: ActorId, value: bigint): void {
    this.adjust(from, -value);
    this.adjust(to, value);
  }

  /** Takes the value of a message that is being sent. */
  ship(from: ActorId, value: bigint): void {
    if (value === 0n) return;
    this.adjust(from, -value);
    this.inTransit += value;
  }

  deliver(to: ActorId, value: bigint): void {
    if (value === 0n) return;
    this.inTransit -= value;
    this.adjust(to, value);
  }

  sellGas(to: ActorId, gas: number): void {
    const price = priceOf(gas);
    this.adjust(to, -price);
    this.prepaid += price;
  }

  refundGas(to: ActorId, gas: number): void {
    const price = priceOf(gas);
    this.prepaid -= price;
    this.adjust(to, price);
  }

  collectFee(gas: number): void {
    const price = priceOf(gas);
    this.prepaid -= price;
    this.fees += price;
  }

  private adjust(id: ActorId, change: bigint): void {
    const balance = this.balanceOf(id) + change;
    if (balance < 0n) throw new Error(`${id} is overdrawn by ${-balance}`);
    if (balance >= EXISTENTIAL_DEPOSIT) {
      this.balances.set(id, balance);
    } else {
      this.balances.delete(id);
      this.dust += balance;
    }
  }
}
