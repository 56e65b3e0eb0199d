import { actionCostNames, hostCostNames } from './names.js';
import type { Price } from './schedule.js';

const takenNames: readonly string[] = [...hostCostNames, ...actionCostNames, 'wasm_instruction'];

/** A fee for an embedder's own host function. The gas counter charges it, and the profile shows it under its name. */
export class CustomCost implements Price {
  constructor(
    readonly name: string,
    readonly gas: number,
    readonly compute = gas,
  ) {
    if (typeof name !== 'string' || name === '') throw new TypeError('A custom cost needs a name');
    if (takenNames.includes(name)) throw new RangeError(`${name} is one of NEAR's own costs: change it in a schedule`);
    for (const amount of [gas, compute]) {
      if (Number.isSafeInteger(amount) && amount >= 0) continue;
      throw new RangeError(`The cost ${name} must be a whole number from 0 to 2^53 - 1, not ${String(amount)}`);
    }
    Object.freeze(this);
  }
}
