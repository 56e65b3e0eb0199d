import { checkedSchedule } from '../costs/checked-schedule.js';
import { configForm } from '../costs/custom/config-form.js';
import { transactionCostPaths, type ScheduleOverrides } from '../costs/custom/config.js';
import type { ActionCostName } from '../costs/names.js';
import type { Schedule } from '../costs/schedule.js';
import { U64_MAX } from '../support/u64.js';

type Section = Record<string, unknown>;

/** A schedule in the JSON form, ready for `JSON.stringify`. `parseSchedule` gives the same schedule back. */
export function scheduleToJson(schedule: Schedule): ScheduleOverrides {
  const { hostCosts, actionFees, wasmCosts, limits, rules, storageUsage, economics, accountCreation } =
    checkedSchedule(schedule);
  const { storage_amount_per_byte, min_gas_purchase_price, account_creation_charge, ...transactionTerms } = economics;
  const rulesWhere = (isOther: boolean): Section =>
    Object.fromEntries(Object.entries(rules).filter(([name]) => name in configForm.other_flags === isOther));

  // A copy, since the schedule's own parts are frozen and the result is for editing.
  return structuredClone({
    ...mapValues({ storage_amount_per_byte, min_gas_purchase_price, account_creation_charge }, String),
    transaction_costs: { ...repeatedFees(actionFees), storage_usage_config: storageUsage, ...transactionTerms },
    wasm_config: {
      // The form requires the retired fees and the last three names, which have no effect.
      ext_costs: { ...mapValues(hostCosts, ({ gas }) => gas), contract_compile_base: 0, contract_compile_bytes: 0 },
      ...wasmCosts,
      ...rulesWhere(false),
      limit_config: mapValues({ ...limits }, limitJson),
      grow_mem_cost: 1,
      vm_kind: 'Wasmtime',
      storage_get_mode: 'FlatStorage',
    },
    account_creation_config: accountCreation,
    action_fees: actionFees,
    ext_compute_costs: mapValues(hostCosts, ({ compute }) => compute),
    other_flags: rulesWhere(true),
  });
}

/** Null for no limit. One past 2^53 was rounded, perhaps up and out of a u64, and most readers would round it again. */
export function limitJson(limit: number): number | string | null {
  if (limit === Infinity) return null;
  if (Number.isSafeInteger(limit)) return limit;
  return String(BigInt(limit) > U64_MAX ? U64_MAX : BigInt(limit));
}

function repeatedFees(actionFees: Schedule['actionFees']): Section {
  const root: Section = {};
  for (const [name, path] of Object.entries(transactionCostPaths)) {
    const section = path.split('.').reduce((at, key) => (at[key] ??= {}) as Section, root);
    Object.assign(
      section,
      mapValues({ ...actionFees[name as ActionCostName] }, ({ gas }) => gas),
    );
  }
  return root;
}

function mapValues<From, To>(record: Readonly<Record<string, From>>, convert: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, convert(value)]));
}
