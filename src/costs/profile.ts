import { U64_MAX } from '../support/u64.js';
import type { CustomCost } from './custom-cost.js';
import { type ActionCostName, actionCostNames, type HostCostName, hostCostNames } from './names.js';
import type { Price, Schedule } from './schedule.js';

/** Burnt gas by the name of each cost that is not zero. `wasm_instruction` is whatever no other name accounts for. */
export type Profile = { readonly [Name in HostCostName | ActionCostName | 'wasm_instruction']?: bigint } & {
  readonly [customCost: string]: bigint;
};

/** A host cost, as the small integer by which the gas counter finds its price and its total. */
export type Cost = number & { readonly brand: 'Cost' };

export const Cost = numbered(hostCostNames, 0) as Readonly<Record<HostCostName, Cost>>;

export const actionSlots = numbered(actionCostNames, hostCostNames.length);

const slotNames = [...hostCostNames, ...actionCostNames];

// A plain array is far cheaper to copy than a typed one. Having held a fraction, it stores doubles from the start.
const zeros = slotNames.map(() => 0.5).fill(0);

/** A total of burnt gas for each host cost and then for each action cost. */
export function emptyTotals(): number[] {
  return zeros.slice();
}

/** Where a call's gas went, in the counter's own form. Few callers look, so the reports are built on demand. */
export class GasLedger {
  constructor(
    private readonly schedule: Schedule,
    private readonly totals: readonly number[],
    private readonly customTotals: readonly (readonly [CustomCost, number])[],
    private readonly burnt: number,
    private readonly actionCompute: bigint,
  ) {}

  /** With an earlier ledger of the same call, only what has been burnt since. */
  profile(since?: GasLedger): Profile {
    const lines = new Map<string, bigint>();
    const add = (name: string, gas: number): void => {
      if (gas > 0) lines.set(name, (lines.get(name) ?? 0n) + BigInt(gas));
    };
    this.totals.forEach((total, slot) => add(slotNames[slot]!, total - (since?.totals[slot] ?? 0)));
    // Custom costs are in order of first use, so each has the same place in both ledgers.
    this.customTotals.forEach(([{ name }, total], place) => add(name, total - (since?.customTotals[place]?.[1] ?? 0)));
    add('wasm_instruction', this.wasmGas() - (since?.wasmGas() ?? 0));
    return Object.fromEntries(lines);
  }

  /** A host cost's compute follows from its gas, so a part-paid charge counts in part. */
  computeUsage(): bigint {
    const hostTotals = hostCostNames.map((name, slot): [Price, number] => [
      this.schedule.hostCosts[name],
      this.totals[slot]!,
    ]);
    let usage = this.actionCompute + BigInt(this.wasmGas());
    for (const [{ gas, compute }, total] of [...hostTotals, ...this.customTotals]) {
      if (total > 0) usage += BigInt.asUintN(64, (BigInt(total) * BigInt(compute)) / BigInt(gas));
    }
    return usage < U64_MAX ? usage : U64_MAX;
  }

  private wasmGas(): number {
    const unnamed = this.totals.reduce((rest, total) => rest - total, this.burnt);
    return this.customTotals.reduce((rest, [, total]) => rest - total, unnamed);
  }
}

function numbered<Name extends string>(names: readonly Name[], first: number): Readonly<Record<Name, number>> {
  return Object.freeze(Object.fromEntries(names.map((name, index) => [name, first + index])) as Record<Name, number>);
}
