// The JSON form of a schedule: a node's `runtime_config` (near-parameters' `RuntimeConfigView`), and three sections
// for what that view leaves out.
import type { ActionCostName, HostCostName } from '../names.js';
import type { ActionFee, OptionalLimits, RequiredLimits, Rules, StorageUsage, WasmCosts } from '../schedule.js';

/** An integer as a number, a bigint or a decimal string. */
type Integer = number | bigint | string;

export type FeePart = keyof ActionFee;
export type OtherFlag = 'fix_contract_loading_error' | 'fix_ml_dsa_cost_charging' | 'canonical_universal_state_init';
/** Fees that a node still lists and never charges. */
export type RetiredCostName = 'contract_compile_base' | 'contract_compile_bytes';

type Fee<N> = Record<FeePart, N>;

/** `N` stands for an ordinary integer, and `Yocto` for an amount of NEAR. */
export interface Config<N, Yocto> {
  storage_amount_per_byte: Yocto;
  min_gas_purchase_price: Yocto;
  account_creation_charge: Yocto;
  transaction_costs: {
    action_receipt_creation_config: Fee<N>;
    data_receipt_creation_config: { base_cost: Fee<N>; cost_per_byte: Fee<N> };
    action_creation_config: {
      create_account_cost: Fee<N>;
      deploy_contract_cost: Fee<N>;
      deploy_contract_cost_per_byte: Fee<N>;
      function_call_cost: Fee<N>;
      function_call_cost_per_byte: Fee<N>;
      transfer_cost: Fee<N>;
      stake_cost: Fee<N>;
      add_key_cost: { full_access_cost: Fee<N>; function_call_cost: Fee<N>; function_call_cost_per_byte: Fee<N> };
      delete_key_cost: Fee<N>;
      delete_account_cost: Fee<N>;
      delegate_cost: Fee<N>;
    };
    storage_usage_config: Record<keyof StorageUsage, N>;
    burnt_gas_reward: readonly [N, N];
    pessimistic_gas_price_inflation_ratio: readonly [N, N];
    ml_dsa_65_verification_cost: N;
  };
  wasm_config: Record<keyof WasmCosts, N> &
    Omit<Rules, OtherFlag> & {
      ext_costs: Record<HostCostName | RetiredCostName, N>;
      /** `null` lifts an optional limit. */
      limit_config: Record<keyof RequiredLimits, N> & Record<keyof OptionalLimits, N | null>;
      grow_mem_cost: N;
      vm_kind: 'Wasmtime' | 'NearVm' | 'Wasmer2' | 'Wasmer0';
      storage_get_mode: 'FlatStorage' | 'Trie';
    };
  account_creation_config: { min_allowed_top_level_account_length: N; registrar_account_id: string };
  congestion_control_config: object;
  witness_config: object;
  action_fees: Record<ActionCostName, Fee<{ gas: N; compute: N }>>;
  ext_compute_costs: Record<HostCostName, N>;
  other_flags: Pick<Rules, OtherFlag>;
}

type DeepPartial<T> = T extends readonly unknown[] | Integer | boolean | null
  ? T
  : { readonly [Name in keyof T]?: DeepPartial<T[Name]> };

/** Any part of a schedule's JSON form. */
export type ScheduleOverrides = DeepPartial<Config<Integer, Integer>>;

/** Any part of the JSON form, once checked. */
export type Changes = DeepPartial<Config<number, bigint>>;

export const feeParts: readonly FeePart[] = ['send_sir', 'send_not_sir', 'execution'];

/** Where `transaction_costs` repeats the gas of an entry of `action_fees`. The newer actions are not there. */
export const transactionCostPaths: Partial<Record<ActionCostName, string>> = {
  new_action_receipt: 'action_receipt_creation_config',
  new_data_receipt_base: 'data_receipt_creation_config.base_cost',
  new_data_receipt_byte: 'data_receipt_creation_config.cost_per_byte',
  create_account: 'action_creation_config.create_account_cost',
  deploy_contract_base: 'action_creation_config.deploy_contract_cost',
  deploy_contract_byte: 'action_creation_config.deploy_contract_cost_per_byte',
  function_call_base: 'action_creation_config.function_call_cost',
  function_call_byte: 'action_creation_config.function_call_cost_per_byte',
  transfer: 'action_creation_config.transfer_cost',
  stake: 'action_creation_config.stake_cost',
  add_full_access_key: 'action_creation_config.add_key_cost.full_access_cost',
  add_function_call_key_base: 'action_creation_config.add_key_cost.function_call_cost',
  add_function_call_key_byte: 'action_creation_config.add_key_cost.function_call_cost_per_byte',
  delete_key: 'action_creation_config.delete_key_cost',
  delete_account: 'action_creation_config.delete_account_cost',
  delegate: 'action_creation_config.delegate_cost',
};

/** What each optional limit is in a `Schedule` when the JSON form leaves it out. */
export const absentLimits: OptionalLimits = {
  max_functions_number_per_contract: Infinity,
  max_locals_per_contract: Infinity,
  min_contract_size_per_local: 0,
  max_params_per_contract: Infinity,
  max_params_per_function: Infinity,
  max_operand_stack_bytes_per_function: Infinity,
  max_tables_per_contract: Infinity,
  max_elements_per_contract_table: Infinity,
  max_function_body_size: Infinity,
  max_instrumented_code_size: Infinity,
  max_blocks_per_function: Infinity,
  max_blocks_per_contract: Infinity,
  max_types_per_contract: Infinity,
  max_globals_per_contract: Infinity,
};
