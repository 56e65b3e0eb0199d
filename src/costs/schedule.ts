import type { ActionCostName, HostCostName } from './names.js';

/** What one unit costs. Gas is what the caller pays; compute is what counts toward a chunk's limit. */
export interface Price {
  readonly gas: number;
  readonly compute: number;
}

/** An action is paid for twice: when it is sent, and when it is executed. "sir" means the sender is the receiver. */
export interface ActionFee {
  readonly send_sir: Price;
  readonly send_not_sir: Price;
  readonly execution: Price;
}

/** The gas of Wasm instructions. Linear ones copy, fill, initialise or grow a memory or a table. */
export interface WasmCosts {
  readonly regular_op_cost: number;
  readonly linear_op_base_cost: number;
  readonly linear_op_unit_cost: number;
}

/** The limits that nearcore's `limit_config` always has. */
export interface RequiredLimits {
  readonly max_gas_burnt: number;
  readonly max_stack_height: number;
  readonly initial_memory_pages: number;
  readonly max_memory_pages: number;
  readonly registers_memory_limit: number;
  readonly max_register_size: number;
  readonly max_number_registers: number;
  readonly max_number_logs: number;
  readonly max_total_log_length: number;
  readonly max_total_prepaid_gas: number;
  readonly max_actions_per_receipt: number;
  readonly max_deploy_actions_per_receipt: number;
  readonly max_number_bytes_method_names: number;
  readonly max_length_method_name: number;
  readonly max_arguments_length: number;
  readonly max_length_returned_data: number;
  readonly max_contract_size: number;
  readonly max_transaction_size: number;
  readonly max_receipt_size: number;
  readonly max_length_storage_key: number;
  readonly max_length_storage_value: number;
  readonly max_promises_per_function_call_action: number;
  readonly max_number_input_data_dependencies: number;
  readonly max_receipt_total_input_size: number;
  readonly max_universal_state_init_keys: number;
  readonly max_state_init_entries: number;
  readonly account_id_validity_rules_version: number;
  readonly yield_timeout_length_in_blocks: number;
  readonly max_yield_payload_size: number;
  readonly per_receipt_storage_proof_size_limit: number;
}

/** The limits that `limit_config` may leave out. An absent maximum is `Infinity` here, and an absent minimum is 0. */
export interface OptionalLimits {
  readonly max_functions_number_per_contract: number;
  readonly max_locals_per_contract: number;
  readonly min_contract_size_per_local: number;
  readonly max_params_per_contract: number;
  readonly max_params_per_function: number;
  readonly max_operand_stack_bytes_per_function: number;
  readonly max_tables_per_contract: number;
  readonly max_elements_per_contract_table: number;
  readonly max_function_body_size: number;
  readonly max_instrumented_code_size: number;
  readonly max_blocks_per_function: number;
  readonly max_blocks_per_contract: number;
  readonly max_types_per_contract: number;
  readonly max_globals_per_contract: number;
}

export interface Limits extends RequiredLimits, OptionalLimits {}

/** Changes of behaviour. Code asks about a rule, and never compares protocol versions. */
export interface Rules {
  readonly discard_custom_sections: boolean;
  readonly global_contract_host_fns: boolean;
  readonly reftypes_bulk_memory: boolean;
  readonly gas_key_host_fns: boolean;
  readonly one_yocto_on_promise: boolean;
  readonly p256_verify_host_fn: boolean;
  readonly ml_dsa_verify_host_fn: boolean;
  readonly sha3_host_fns: boolean;
  readonly yield_with_id_host_fns: boolean;
  readonly chain_id_host_fn: boolean;
  readonly bls12381_not_in_group_fix: boolean;
  readonly fix_contract_loading_cost: boolean;
  readonly implicit_account_creation: boolean;
  readonly eth_implicit_accounts: boolean;
  readonly universal_accounts: boolean;
  readonly fix_contract_loading_error: boolean;
  readonly fix_ml_dsa_cost_charging: boolean;
  readonly canonical_universal_state_init: boolean;
}

/** The bytes of storage that an account, and each record beyond its key and value, count as. */
export interface StorageUsage {
  readonly num_bytes_account: number;
  readonly num_extra_bytes_record: number;
}

export type Ratio = readonly [numerator: number, denominator: number];

/** What the chain charges and pays around a call. Each bigint is in yoctoNEAR. */
export interface Economics {
  readonly storage_amount_per_byte: bigint;
  readonly min_gas_purchase_price: bigint;
  readonly account_creation_charge: bigint;
  /** The share of burnt gas that goes to the contract's account. */
  readonly burnt_gas_reward: Ratio;
  readonly pessimistic_gas_price_inflation_ratio: Ratio;
  /** In gas, for a transaction signed with an ML-DSA-65 key. */
  readonly ml_dsa_65_verification_cost: number;
}

export interface AccountCreation {
  readonly min_allowed_top_level_account_length: number;
  readonly registrar_account_id: string;
}

/**
 * The fees, limits and rules that a call runs under, by nearcore's names. It is deeply frozen, so its identity can
 * key a cache. Every fee, and `max_gas_burnt`, is a safe integer.
 */
export interface Schedule {
  readonly hostCosts: Readonly<Record<HostCostName, Price>>;
  readonly actionFees: Readonly<Record<ActionCostName, ActionFee>>;
  readonly wasmCosts: WasmCosts;
  readonly limits: Limits;
  readonly rules: Rules;
  readonly storageUsage: StorageUsage;
  readonly economics: Economics;
  readonly accountCreation: AccountCreation;
}
