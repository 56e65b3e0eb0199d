import { actionCostNames, hostCostNames } from '../names.js';
import { baseSchedule } from '../protocol-data.js';
import type { Rules } from '../schedule.js';
import { absentLimits, feeParts, type Config, type OtherFlag } from './config.js';
import { namesOf, recordOf } from './records.js';
import {
  accountId,
  anyObject,
  between,
  fee,
  flag,
  limit,
  oneOf,
  ratio,
  share,
  yoctoNear,
  type Reader,
} from './values.js';

/** Makes the compiler hold the form to the type, name for name. */
export type FormOf<T> = Reader<T> | (T extends object ? { readonly [Name in keyof T]: FormOf<T[Name]> } : never);

const U32_MAX = 2 ** 32 - 1;
const I32_MAX = 2 ** 31 - 1;

/** The engine keeps a page map below the guest's memory, and addresses both with non-negative i32s. */
const MAX_MEMORY_PAGES = 32_000;

const otherFlags: readonly OtherFlag[] = [
  'fix_contract_loading_error',
  'fix_ml_dsa_cost_charging',
  'canonical_universal_state_init',
];
const wasmFlags = namesOf(baseSchedule.rules).filter(
  (name): name is Exclude<keyof Rules, OtherFlag> => !otherFlags.some((other) => other === name),
);

const gasFee = recordOf(feeParts, () => fee);

function optionalLimit(absent: number): Reader<number> {
  return (value) => (value === null || value === absent ? absent : limit(value));
}

/** Every name of the JSON form, with the values that the engine can hold exactly. */
export const configForm = {
  storage_amount_per_byte: yoctoNear,
  min_gas_purchase_price: yoctoNear,
  account_creation_charge: yoctoNear,
  transaction_costs: {
    action_receipt_creation_config: gasFee,
    data_receipt_creation_config: { base_cost: gasFee, cost_per_byte: gasFee },
    action_creation_config: {
      create_account_cost: gasFee,
      deploy_contract_cost: gasFee,
      deploy_contract_cost_per_byte: gasFee,
      function_call_cost: gasFee,
      function_call_cost_per_byte: gasFee,
      transfer_cost: gasFee,
      stake_cost: gasFee,
      add_key_cost: { full_access_cost: gasFee, function_call_cost: gasFee, function_call_cost_per_byte: gasFee },
      delete_key_cost: gasFee,
      delete_account_cost: gasFee,
      delegate_cost: gasFee,
    },
    storage_usage_config: { num_bytes_account: fee, num_extra_bytes_record: fee },
    burnt_gas_reward: share,
    pessimistic_gas_price_inflation_ratio: ratio,
    ml_dsa_65_verification_cost: fee,
  },
  wasm_config: {
    ext_costs: recordOf([...hostCostNames, 'contract_compile_base', 'contract_compile_bytes'], () => fee),
    regular_op_cost: between(0, U32_MAX),
    linear_op_base_cost: between(0, U32_MAX),
    linear_op_unit_cost: between(0, I32_MAX),
    ...recordOf(wasmFlags, () => flag),
    discard_custom_sections: oneOf(true),
    limit_config: {
      ...recordOf(namesOf(baseSchedule.limits), () => limit),
      ...recordOf(namesOf(absentLimits), (name) => optionalLimit(absentLimits[name])),
      max_gas_burnt: fee,
      max_stack_height: between(0, I32_MAX),
      initial_memory_pages: between(1, MAX_MEMORY_PAGES),
      max_memory_pages: between(1, MAX_MEMORY_PAGES),
      account_id_validity_rules_version: between(0, 2),
    },
    grow_mem_cost: between(0, U32_MAX),
    vm_kind: oneOf('Wasmtime', 'NearVm', 'Wasmer2', 'Wasmer0'),
    storage_get_mode: oneOf('FlatStorage', 'Trie'),
  },
  account_creation_config: { min_allowed_top_level_account_length: between(0, 255), registrar_account_id: accountId },
  congestion_control_config: anyObject,
  witness_config: anyObject,
  action_fees: recordOf(actionCostNames, () => recordOf(feeParts, () => ({ gas: fee, compute: fee }))),
  ext_compute_costs: recordOf(hostCostNames, () => fee),
  other_flags: recordOf(otherFlags, () => flag),
} satisfies FormOf<Config<number, bigint>>;

/** What a whole schedule may leave out: what a node's RPC does, and what no contract call depends on. */
export const optionalNames: ReadonlySet<string> = new Set([
  'action_fees',
  'ext_compute_costs',
  'other_flags',
  'congestion_control_config',
  'witness_config',
  ...namesOf(absentLimits),
]);
