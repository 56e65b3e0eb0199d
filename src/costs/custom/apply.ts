import { actionCostNames, hostCostNames, type ActionCostName } from '../names.js';
import type { Limits, Price, Schedule } from '../schedule.js';
import { protocolVersions, scheduleFor } from '../versions.js';
import { absentLimits, feeParts, transactionCostPaths, type Changes, type FeePart } from './config.js';
import { namesOf, recordOf } from './records.js';
import type { ScheduleProblem } from './schedule-error.js';
import { isRecord } from './values.js';

/** Overrides hold only what the user means. A whole schedule is mostly copied, and holds all its limits. */
export type Extent = 'overrides' | 'whole';

/** Lays checked changes over a base, and adds to `problems` where they contradict each other. */
export function applyChanges(base: Schedule, changes: Changes, extent: Extent, problems: ScheduleProblem[]): Schedule {
  const { wasm_config: wasm, transaction_costs: transactions } = changes;

  const limits = changed(extent === 'whole' ? { ...base.limits, ...absentLimits } : base.limits, wasm?.limit_config);
  problems.push(...contradictoryLimits(limits, base.limits, problems));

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

/** In each pair, the first limits a part of what the second limits. */
const nestedLimits: readonly (readonly [part: keyof Limits, whole: keyof Limits])[] = [
  ['max_register_size', 'registers_memory_limit'],
  ['max_deploy_actions_per_receipt', 'max_actions_per_receipt'],
  ['max_function_body_size', 'max_contract_size'],
  ['max_params_per_function', 'max_params_per_contract'],
  ['max_blocks_per_function', 'max_blocks_per_contract'],
];

function contradictoryLimits(limits: Limits, base: Limits, known: readonly ScheduleProblem[]): ScheduleProblem[] {
  const pathOf = (name: keyof Limits): string => `wasm_config.limit_config.${name}`;
  const wasRefused = (name: keyof Limits): boolean => known.some(({ path }) => path === pathOf(name));

  // A part set above its whole could never be reached. A whole lowered below an untouched part just takes over.
  const partsSet = nestedLimits.filter(([part]) => limits[part] !== base[part] && limits[part] !== Infinity);
  return [['initial_memory_pages', 'max_memory_pages'] as const, ...partsSet]
    .filter(([part, whole]) => limits[part] > limits[whole] && !wasRefused(part) && !wasRefused(whole))
    .map(([part, whole]) => ({
      path: pathOf(part),
      message: `must be at most ${whole} (${limits[whole]}), but is ${limits[part]}`,
    }));
}
