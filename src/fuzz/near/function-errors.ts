// Written by scripts/function-errors.js from docs/host-functions.md.
const errors = {
  read_register: 'GasExceeded InvalidRegisterId MemoryAccessViolation',
  register_len: 'GasExceeded',
  write_register: 'GasExceeded MemoryAccessViolation',
  current_account_id: 'GasExceeded MemoryAccessViolation',
  signer_account_id: 'GasExceeded MemoryAccessViolation ProhibitedInView',
  signer_account_pk: 'GasExceeded MemoryAccessViolation ProhibitedInView',
  predecessor_account_id: 'GasExceeded MemoryAccessViolation ProhibitedInView',
  refund_to_account_id: 'GasExceeded MemoryAccessViolation ProhibitedInView',
  input: 'GasExceeded MemoryAccessViolation',
  block_index: 'GasExceeded',
  block_timestamp: 'GasExceeded',
  epoch_height: 'GasExceeded',
  random_seed: 'GasExceeded MemoryAccessViolation',
  chain_id: 'GasExceeded MemoryAccessViolation',
  current_contract_code: 'GasExceeded MemoryAccessViolation',
  account_balance: 'GasExceeded MemoryAccessViolation',
  account_locked_balance: 'GasExceeded MemoryAccessViolation',
  attached_deposit: 'GasExceeded MemoryAccessViolation',
  prepaid_gas: 'GasExceeded ProhibitedInView',
  used_gas: 'GasExceeded ProhibitedInView',
  gas: 'GasExceeded',
  validator_stake: 'BadUTF8 GasExceeded InvalidAccountId InvalidRegisterId MemoryAccessViolation',
  validator_total_stake: 'GasExceeded MemoryAccessViolation',
  storage_write:
    'GasExceeded InvalidRegisterId KeyLengthExceeded MemoryAccessViolation ProhibitedInView RecordedStorageExceeded ValueLengthExceeded',
  storage_read: 'GasExceeded InvalidRegisterId KeyLengthExceeded MemoryAccessViolation RecordedStorageExceeded',
  storage_remove:
    'GasExceeded InvalidRegisterId KeyLengthExceeded MemoryAccessViolation ProhibitedInView RecordedStorageExceeded',
  storage_has_key: 'GasExceeded InvalidRegisterId KeyLengthExceeded MemoryAccessViolation RecordedStorageExceeded',
  storage_usage: 'GasExceeded',
  storage_iter_prefix: 'Deprecated',
  storage_iter_range: 'Deprecated',
  storage_iter_next: 'Deprecated',
  log_utf8: 'BadUTF8 GasExceeded MemoryAccessViolation NumberOfLogsExceeded TotalLogLengthExceeded',
  log_utf16: 'BadUTF16 GasExceeded MemoryAccessViolation NumberOfLogsExceeded TotalLogLengthExceeded',
  panic: 'GasExceeded GuestPanic',
  panic_utf8: 'BadUTF8 GasExceeded GuestPanic MemoryAccessViolation TotalLogLengthExceeded',
  abort: 'BadUTF16 GasExceeded GuestPanic MemoryAccessViolation NumberOfLogsExceeded TotalLogLengthExceeded',
  value_return: 'GasExceeded InvalidRegisterId MemoryAccessViolation ReturnedValueLengthExceeded',
  promise_return: 'CannotReturnJointPromise GasExceeded InvalidPromiseIndex ProhibitedInView',
  promise_results_count: 'GasExceeded ProhibitedInView',
  promise_result: 'GasExceeded InvalidPromiseResultIndex MemoryAccessViolation ProhibitedInView',
  sha256: 'GasExceeded InvalidRegisterId MemoryAccessViolation',
  keccak256: 'GasExceeded InvalidRegisterId MemoryAccessViolation',
  keccak512: 'GasExceeded InvalidRegisterId MemoryAccessViolation',
  sha3_256: 'GasExceeded InvalidRegisterId MemoryAccessViolation',
  sha3_384: 'GasExceeded InvalidRegisterId MemoryAccessViolation',
  sha3_512: 'GasExceeded InvalidRegisterId MemoryAccessViolation',
  ripemd160: 'GasExceeded InvalidRegisterId MemoryAccessViolation',
  ecrecover: 'ECRecoverError GasExceeded InvalidRegisterId MemoryAccessViolation',
  ed25519_verify: 'Ed25519VerifyInvalidInput GasExceeded InvalidRegisterId MemoryAccessViolation',
  p256_verify: 'GasExceeded InvalidRegisterId MemoryAccessViolation P256VerifyInvalidInput',
  ml_dsa_verify: 'GasExceeded InvalidRegisterId MemoryAccessViolation MlDsaVerifyInvalidInput',
  alt_bn128_g1_multiexp: 'AltBn128InvalidInput GasExceeded InvalidRegisterId MemoryAccessViolation',
  alt_bn128_g1_sum: 'AltBn128InvalidInput GasExceeded InvalidRegisterId MemoryAccessViolation',
  alt_bn128_pairing_check: 'AltBn128InvalidInput GasExceeded InvalidRegisterId MemoryAccessViolation',
  bls12381_p1_sum: 'BLS12381InvalidInput GasExceeded InvalidRegisterId MemoryAccessViolation',
  bls12381_p2_sum: 'BLS12381InvalidInput GasExceeded InvalidRegisterId MemoryAccessViolation',
  bls12381_g1_multiexp: 'BLS12381InvalidInput GasExceeded InvalidRegisterId MemoryAccessViolation',
  bls12381_g2_multiexp: 'BLS12381InvalidInput GasExceeded InvalidRegisterId MemoryAccessViolation',
  bls12381_map_fp_to_g1: 'BLS12381InvalidInput GasExceeded InvalidRegisterId MemoryAccessViolation',
  bls12381_map_fp2_to_g2: 'BLS12381InvalidInput GasExceeded InvalidRegisterId MemoryAccessViolation',
  bls12381_p1_decompress: 'BLS12381InvalidInput GasExceeded InvalidRegisterId MemoryAccessViolation',
  bls12381_p2_decompress: 'BLS12381InvalidInput GasExceeded InvalidRegisterId MemoryAccessViolation',
  bls12381_pairing_check: 'BLS12381InvalidInput GasExceeded InvalidRegisterId MemoryAccessViolation',
  promise_batch_create:
    'BadUTF8 GasExceeded InvalidAccountId InvalidRegisterId MemoryAccessViolation NumberPromisesExceeded ProhibitedInView',
  promise_batch_then:
    'BadUTF8 GasExceeded InvalidAccountId InvalidPromiseIndex InvalidRegisterId MemoryAccessViolation NumberPromisesExceeded ProhibitedInView',
  promise_and:
    'GasExceeded InvalidPromiseIndex MemoryAccessViolation NumberInputDataDependenciesExceeded NumberPromisesExceeded ProhibitedInView',
  promise_set_refund_to:
    'BadUTF8 CannotSetRefundToOnJointPromise GasExceeded InvalidAccountId InvalidPromiseIndex InvalidRegisterId MemoryAccessViolation ProhibitedInView',
  promise_create:
    'BadUTF8 BalanceExceeded EmptyMethodName GasExceeded InvalidAccountId InvalidRegisterId MemoryAccessViolation NumberPromisesExceeded ProhibitedInView',
  promise_then:
    'BadUTF8 BalanceExceeded EmptyMethodName GasExceeded InvalidAccountId InvalidPromiseIndex InvalidRegisterId MemoryAccessViolation NumberPromisesExceeded ProhibitedInView',
  promise_batch_action_function_call:
    'BalanceExceeded CannotAppendActionToJointPromise EmptyMethodName GasExceeded InvalidPromiseIndex InvalidRegisterId MemoryAccessViolation ProhibitedInView',
  promise_batch_action_function_call_weight:
    'BalanceExceeded CannotAppendActionToJointPromise EmptyMethodName GasExceeded InvalidPromiseIndex InvalidRegisterId MemoryAccessViolation ProhibitedInView',
  promise_batch_action_create_account:
    'CannotAppendActionToJointPromise GasExceeded InvalidPromiseIndex ProhibitedInView',
  promise_batch_action_transfer:
    'BalanceExceeded CannotAppendActionToJointPromise GasExceeded InvalidPromiseIndex MemoryAccessViolation ProhibitedInView',
  promise_batch_action_stake:
    'CannotAppendActionToJointPromise GasExceeded InvalidPromiseIndex InvalidPublicKey InvalidRegisterId MemoryAccessViolation ProhibitedInView',
  promise_batch_action_delete_account:
    'BadUTF8 CannotAppendActionToJointPromise GasExceeded InvalidAccountId InvalidPromiseIndex InvalidRegisterId MemoryAccessViolation ProhibitedInView',
  promise_batch_action_add_key_with_full_access:
    'CannotAppendActionToJointPromise GasExceeded InvalidPromiseIndex InvalidPublicKey InvalidRegisterId MemoryAccessViolation ProhibitedInView',
  promise_batch_action_add_key_with_function_call:
    'BadUTF8 CannotAppendActionToJointPromise EmptyMethodName GasExceeded InvalidAccountId InvalidPromiseIndex InvalidPublicKey InvalidRegisterId MemoryAccessViolation ProhibitedInView',
  promise_batch_action_delete_key:
    'CannotAppendActionToJointPromise GasExceeded InvalidPromiseIndex InvalidPublicKey InvalidRegisterId MemoryAccessViolation ProhibitedInView',
  promise_batch_action_add_gas_key_with_full_access:
    'CannotAppendActionToJointPromise GasExceeded InvalidPromiseIndex InvalidPublicKey InvalidRegisterId MemoryAccessViolation ProhibitedInView',
  promise_batch_action_add_gas_key_with_function_call:
    'BadUTF8 CannotAppendActionToJointPromise EmptyMethodName GasExceeded InvalidAccountId InvalidPromiseIndex InvalidPublicKey InvalidRegisterId MemoryAccessViolation ProhibitedInView',
  promise_batch_action_transfer_to_gas_key:
    'BalanceExceeded CannotAppendActionToJointPromise GasExceeded InvalidPromiseIndex InvalidPublicKey InvalidRegisterId MemoryAccessViolation ProhibitedInView',
  promise_batch_action_deploy_contract:
    'CannotAppendActionToJointPromise ContractSizeExceeded GasExceeded InvalidPromiseIndex InvalidRegisterId MemoryAccessViolation ProhibitedInView',
  promise_batch_action_deploy_global_contract:
    'CannotAppendActionToJointPromise ContractSizeExceeded GasExceeded InvalidPromiseIndex InvalidRegisterId MemoryAccessViolation ProhibitedInView',
  promise_batch_action_deploy_global_contract_by_account_id:
    'CannotAppendActionToJointPromise ContractSizeExceeded GasExceeded InvalidPromiseIndex InvalidRegisterId MemoryAccessViolation ProhibitedInView',
  promise_batch_action_use_global_contract:
    'CannotAppendActionToJointPromise ContractCodeHashMalformed GasExceeded InvalidPromiseIndex InvalidRegisterId MemoryAccessViolation ProhibitedInView',
  promise_batch_action_use_global_contract_by_account_id:
    'BadUTF8 CannotAppendActionToJointPromise GasExceeded InvalidAccountId InvalidPromiseIndex InvalidRegisterId MemoryAccessViolation ProhibitedInView',
  promise_batch_action_state_init:
    'BalanceExceeded CannotAppendActionToJointPromise ContractCodeHashMalformed GasExceeded InvalidPromiseIndex InvalidRegisterId MemoryAccessViolation ProhibitedInView',
  promise_batch_action_state_init_by_account_id:
    'BadUTF8 BalanceExceeded CannotAppendActionToJointPromise GasExceeded InvalidAccountId InvalidPromiseIndex InvalidRegisterId MemoryAccessViolation ProhibitedInView',
  set_state_init_data_entry:
    'CannotAppendActionToJointPromise DataEntryAlreadyExists GasExceeded InvalidActionIndex InvalidPromiseIndex InvalidRegisterId MemoryAccessViolation ProhibitedInView',
  universal_state_init_to_account_id: 'GasExceeded InvalidRegisterId MemoryAccessViolation',
  promise_batch_action_universal_state_init:
    'BalanceExceeded CannotAppendActionToJointPromise GasExceeded InvalidPromiseIndex InvalidRegisterId MemoryAccessViolation ProhibitedInView',
  promise_yield_create:
    'EmptyMethodName GasExceeded InvalidRegisterId MemoryAccessViolation NumberPromisesExceeded ProhibitedInView',
  promise_yield_create_with_id:
    'BalanceExceeded EmptyMethodName GasExceeded InvalidRegisterId MemoryAccessViolation NumberPromisesExceeded ProhibitedInView YieldIdMalformed',
  promise_yield_resume:
    'DataIdMalformed GasExceeded InvalidRegisterId MemoryAccessViolation ProhibitedInView YieldPayloadLength',
  promise_yield_resume_with_yield_id:
    'GasExceeded InvalidRegisterId MemoryAccessViolation ProhibitedInView YieldIdMalformed YieldPayloadLength',
};

/** How each of NEAR's host functions can fail. */
export const functionErrors: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries(errors).map(([name, kinds]) => [name, kinds.match(/\w+/g) ?? []]),
);
