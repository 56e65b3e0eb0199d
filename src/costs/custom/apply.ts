import { actionCostNames, hostCostNames, type ActionCostName } from '../names.js';
import type { Price, Schedule } from '../schedule.js';
import { protocolVersions, scheduleFor } from '../versions.js';
import { absentLimits, feeParts, transactionCostPaths, type Changes, type FeePart } from './config.js';
import { contradictoryLimits } from './contradictions.js';
import { namesOf, recordOf } from './records.js';
import type { ScheduleProblem } from './schedule-error.js';
import { isRecord } from './values.js';

/** Overrides hold only what the user means. A whole schedule is mostly copied, and holds all its limits. */
export type Extent = 'overrides' | 'whole';

/** Lays checked changes over a base, and adds to `problems` where they contradict each other. */
export function applyChanges(base: Schedule, changes: Changes, extent: Extent, problems: ScheduleProblem[]): Schedule {
  const { wasm_config: wasm, transaction_costs: transactions } = changes;

  const limits = changed(extent === 'whole' ? { ...base.limits, ...absentLimits } : base.limits, wasm?.limit_config);
  problems.push(...contradictoryLimits(limits, [base.limits], 'wasm_config.limit_config', problems));

  function actionPrice(name: ActionCostName, part: FeePart): Price {
    const basePrice = base.actionFees[name][part];
    const stated = changes.action_fees?.[name]?.[part];
    const price = repriced(basePrice, stated?.gas, stated?.compute);
    if (transactionCostPaths[name] === undefined) return price;

    const path = `transaction_costs.${transactionCostPaths[name]}.${part}`;
    const repeated = numberAt(changes, path);
    if (repeated === undefined || repeated === stated?.gas) return price;
    if (stated?.gas === undefined) return repriced(basePrice, repeated, stated?.compute);

    // A whole schedule holds this fee twice. If one copy is still a protocol's own figure, the other is the edit.
    const [statedIsStock, repeatedIsStock] = [stated.gas, repeated].map((gas) => isStock(name, part, gas));
    if (extent === 'whole' && statedIsStock !== repeatedIsStock) {
      return statedIsStock ? repriced(price, repeated, undefined) : price;
    }
    problems.push({
      path,
      message: `is ${repeated}, but action_fees.${name}.${part}.gas, the same fee, is ${stated.gas}`,
    });
    return price;
  }

  return {
    hostCosts: recordOf(hostCostNames, (name) =>
      repriced(base.hostCosts[name], wasm?.ext_costs?.[name], changes.ext_compute_costs?.[name]),
    ),
    actionFees: recordOf(actionCostNames, (name) => recordOf(feeParts, (part) => actionPrice(name, part))),
    wasmCosts: changed(base.wasmCosts, wasm),
    limits,
    rules: changed(base.rules, { ...wasm, ...changes.other_flags }),
    storageUsage: changed(base.storageUsage, transactions?.storage_usage_config),
    economics: changed(base.economics, { ...changes, ...transactions }),
    accountCreation: changed(base.accountCreation, changes.account_creation_config),
  };
}

/** `base`, with the value from `source` for each name that both have. */
function changed<T extends object>(base: T, source: { readonly [Name in keyof T]?: T[Name] | null } | undefined): T {
  return recordOf(namesOf(base), (name) => source?.[name] ?? base[name]) as T;
}

/** Unless it is stated, compute follows the gas that it equalled, and stays where the protocol set it apart. */
function repriced(price: Price, gas: number = price.gas, compute: number | undefined): Price {
  return { gas, compute: compute ?? (price.compute === price.gas ? gas : price.compute) };
}

function isStock(name: ActionCostName, part: FeePart, gas: number): boolean {
  return protocolVersions.some((version) => scheduleFor(version).actionFees[name][part].gas === gas);
}

function numberAt(changes: Changes, path: string): number | undefined {
  const value = path.split('.').reduce<unknown>((at, name) => (isRecord(at) ? at[name] : undefined), changes);
  return typeof value === 'number' ? value : undefined;
}
