import type { Budget } from './environment.js';
import { ALLOWANCE_EXCEEDED, OUT_OF_GAS, refuse, type Ending, type ErrorName } from './errors.js';

/**
 * The gas and value that an execution can still spend. Burned gas comes out of both the message's limit and the
 * block's allowance; gas that is set aside for later comes out of the limit alone.
 * The ways to pay differ in what a shortfall takes, and in which of the two it blames.
 */
export class Funds {
  gas: number;
  burned = 0;
  private allowance: number;

  constructor(
    budget: Budget,
    public value: bigint,
    private readonly end: (ending: Ending) => never,
  ) {
    this.gas = budget.gasLimit;
    this.allowance = budget.allowance;
  }

  /** How much can be burned, which is what the program's own counter holds. */
  get burnable(): number {
    return Math.min(this.gas, this.allowance);
  }

  /** Burns what instructions have taken from the program's counter. */
  burnDownTo(counter: number): void {
    const spent = this.burnable - counter;
    if (spent > 0) this.burn(spent);
  }

  /** Ends the execution in the name of whichever of the two is lower. */
  runOut(): never {
    this.end(this.gas <= this.allowance ? OUT_OF_GAS : ALLOWANCE_EXCEEDED);
  }

  /** Before the program runs. A shortfall takes nothing, and the allowance is asked first. */
  payUpFront(amount: number): void {
    if (amount > this.allowance) this.end(ALLOWANCE_EXCEEDED);
    this.payFee(amount);
  }

  /** Ends the execution unless a fee could be paid. */
  requireFee(amount: number): void {
    if (amount > this.gas) this.end(OUT_OF_GAS);
    if (amount > this.allowance) this.end(ALLOWANCE_EXCEEDED);
  }

  /** A shortfall takes nothing. */
  payFee(amount: number): void {
    this.requireFee(amount);
    this.burn(amount);
  }

  /** A syscall's own weight. A shortfall of the limit takes all of it, even past the allowance. */
  payWeight(amount: number): void {
    if (amount > this.gas) {
      this.burn(this.gas);
      this.end(OUT_OF_GAS);
    }
    this.burn(amount);
    if (this.allowance < 0) this.end(ALLOWANCE_EXCEEDED);
  }

  /** A shortfall takes all that can be burned. */
  payForPage(amount: number): void {
    const { burnable } = this;
    this.burn(Math.min(amount, burnable));
    if (amount > burnable) this.runOut();
  }

  setAside(amount: number, shortfall: ErrorName = 'NotEnoughGas'): void {
    if (amount > this.gas) refuse(shortfall);
    this.gas -= amount;
  }

  spendValue(amount: bigint): void {
    if (amount === 0n) return;
    if (amount > this.value) refuse('NotEnoughValue');
    this.value -= amount;
  }

  /** Gives back all that `action` paid if it is refused or ends the execution. */
  allOrNothing<T>(action: () => T): T {
    const { gas, allowance, burned, value } = this;
    try {
      return action();
    } catch (thrown) {
      Object.assign(this, { gas, allowance, burned, value });
      throw thrown;
    }
  }

  private burn(amount: number): void {
    this.gas -= amount;
    this.allowance -= amount;
    this.burned += amount;
  }
}
