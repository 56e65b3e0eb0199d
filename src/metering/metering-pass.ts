import type { FunctionCosts } from './function-costs.js';
import { isPayable, type Charge } from './gas-analysis.js';
import type { Pass } from './rewrite.js';

/** A pass that writes something for each charge, and for each function's stack. */
export abstract class MeteringPass implements Pass {
  protected current!: FunctionCosts;
  private nextCharge = 0;

  constructor(private readonly costs: readonly FunctionCosts[]) {}

  enter(position: number): void {
    this.current = this.costs[position]!;
    this.nextCharge = 0;
    if (this.stackSize > 0) this.reserveStack();
  }

  before(at: number): void {
    const { charges } = this.current;
    while (this.nextCharge < charges.length && charges[this.nextCharge]!.at === at) {
      const charge = charges[this.nextCharge++]!;
      if (isPayable(charge)) this.charge(charge);
    }
  }

  leave(): void {
    if (this.stackSize > 0) this.releaseStack();
  }

  protected get stackSize(): number {
    return this.current.frameSize + this.current.operandStackSize;
  }

  protected abstract charge(charge: Charge): void;
  protected abstract reserveStack(): void;
  protected abstract releaseStack(): void;
}
