import { Cost } from '../../costs/gas-counter.js';
import { checkData } from '../checks.js';
import { hostFunction } from '../host-function.js';
import { encodeUtf8 } from '../text.js';

export const contextFunctions = [
  /** Gives the account that the contract runs on. */
  hostFunction({
    name: 'current_account_id',
    params: ['result: register'],
    run(call, register) {
      call.gas.pay(Cost.base);
      call.registers.write(register, encodeUtf8(call.context.account));
    },
  }),

  /** Gives the account that signed the transaction. */
  hostFunction({
    name: 'signer_account_id',
    params: ['result: register'],
    run(call, register) {
      call.gas.pay(Cost.base);
      call.prohibitInView('signer_account_id');
      call.registers.write(register, encodeUtf8(call.context.signer));
    },
  }),

  /** Gives the signer's public key, in Borsh form. */
  hostFunction({
    name: 'signer_account_pk',
    params: ['result: register'],
    run(call, register) {
      call.gas.pay(Cost.base);
      call.prohibitInView('signer_account_pk');
      call.registers.write(register, call.context.signerKey);
    },
  }),

  /** Gives the account that made this call. */
  hostFunction({
    name: 'predecessor_account_id',
    params: ['result: register'],
    run(call, register) {
      call.gas.pay(Cost.base);
      call.prohibitInView('predecessor_account_id');
      call.registers.write(register, encodeUtf8(call.context.predecessor));
    },
  }),

  /** Gives the account that gets the deposit back if this call fails. */
  hostFunction({
    name: 'refund_to_account_id',
    params: ['result: register'],
    run(call, register) {
      call.gas.pay(Cost.base);
      call.prohibitInView('refund_to_account_id');
      call.registers.write(register, encodeUtf8(call.context.refundTo));
    },
  }),

  /**
   * Gives the method's input.
   * @fee write_register_base
   * @errors MemoryAccessViolation
   * @unpriced result
   */
  hostFunction({
    name: 'input',
    params: ['result: register'],
    run(call, register) {
      call.gas.pay(Cost.base);
      call.registers.share(register, call.context.input);
    },
  }),

  /** Returns the block's height. */
  hostFunction({
    name: 'block_index',
    params: [],
    returns: 'u64',
    run(call) {
      call.gas.pay(Cost.base);
      return call.context.blockHeight;
    },
  }),

  /** Returns the block's time, in nanoseconds since 1970. */
  hostFunction({
    name: 'block_timestamp',
    params: [],
    returns: 'u64',
    run(call) {
      call.gas.pay(Cost.base);
      return call.context.blockTimestamp;
    },
  }),

  /** Returns the epoch's height. */
  hostFunction({
    name: 'epoch_height',
    params: [],
    returns: 'u64',
    run(call) {
      call.gas.pay(Cost.base);
      return call.context.epochHeight;
    },
  }),

  /** Gives the call's random seed. */
  hostFunction({
    name: 'random_seed',
    params: ['result: register'],
    run(call, register) {
      call.gas.pay(Cost.base);
      call.registers.write(register, call.context.randomSeed);
    },
  }),

  /** Gives the name of the chain, such as `mainnet`. */
  hostFunction({
    name: 'chain_id',
    params: ['result: register'],
    enabledBy: 'chain_id_host_fn',
    run(call, register) {
      call.gas.pay(Cost.base);
      call.registers.write(register, checkData(call.external.chainId?.() ?? 'test', "The External's chainId"));
    },
  }),

  /**
   * Returns where the account's code comes from: 0 nowhere, 1 its own, 2 a global contract by hash, 3 one by account.
   * Gives that hash or account.
   */
  hostFunction({
    name: 'current_contract_code',
    params: ['result: register'],
    returns: 'u64',
    run(call, register) {
      call.gas.pay(Cost.base);
      const contract = call.context.accountContract;
      if (contract.kind === 'none') return 0;
      call.registers.write(
        register,
        contract.kind === 'globalByAccount' ? encodeUtf8(contract.account) : contract.codeHash,
      );
      return { local: 1, global: 2, globalByAccount: 3 }[contract.kind];
    },
  }),
];
