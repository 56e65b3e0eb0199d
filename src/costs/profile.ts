import { U64_MAX } from '../support/u64.js';
import { type ActionCostName, actionCostNames, type HostCostName, hostCostNames } from './names.js';
import type { Schedule } from './schedule.js';

/** Burnt gas by the name of each cost that is not zero. `wasm_instruction` is whatever no other name accounts for. */
export type Profile = { readonly [Name in HostCostName | ActionCostName | 'wasm_instruction']?: bigint };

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
    private readonly burnt: number,
    private readonly actionCompute: bigint,
  ) {}

  profile(): Profile {
    const named = slotNames.map((name, slot) => [name, this.totals[slot]!] as const);
    const lines = [...named, ['wasm_instruction', this.wasmGas()] as const];
    return Object.fromEntries(lines.filter(([, gas]) => gas > 0).map(([name, gas]) => [name, BigInt(gas)]));
  }

  /** A host cost's compute follows from its gas, so a part-paid charge counts in part. */
  computeUsage(): bigint {
    let usage = this.actionCompute + BigInt(this.wasmGas());
    hostCostNames.forEach((name, slot) => {
      const total = this.totals[slot]!;
      if (total === 0) return;
      const { gas, compute } = this.schedule.hostCosts[name];
      usage += BigInt.asUintN(64, (BigInt(total) * BigInt(compute)) / BigInt(gas));
    });
    return usage < U64_MAX ? usage : U64_MAX;
  }

  private wasmGas(): number {
    return this.totals.reduce((rest, total) => rest - total, this.burnt);
  }
}

function numbered<Name extends string>(names: readonly Name[], first: number): Readonly<Record<Name, number>> {
  return Object.freeze(Object.fromEntries(names.map((name, index) => [name, first + index])) as Record<Name, number>);
}
