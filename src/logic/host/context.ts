import { Cost } from '../../costs/gas-counter.js';
import { checkData } from '../checks.js';
import { hostFunction } from '../host-function.js';
import { encodeUtf8 } from '../text.js';

export const contextFunctions = [
  hostFunction({
    name: 'current_account_id',
    params: ['result: register'],
    run(call, register) {
      call.gas.pay(Cost.base);
      call.registers.write(register, encodeUtf8(call.context.account));
    },
  }),

  hostFunction({
    name: 'signer_account_id',
    params: ['result: register'],
    run(call, register) {
      call.gas.pay(Cost.base);
      call.prohibitInView('signer_account_id');
      call.registers.write(register, encodeUtf8(call.context.signer));
    },
  }),

  hostFunction({
    name: 'signer_account_pk',
    params: ['result: register'],
    run(call, register) {
      call.gas.pay(Cost.base);
      call.prohibitInView('signer_account_pk');
      call.registers.write(register, call.context.signerKey);
    },
  }),

  hostFunction({
    name: 'predecessor_account_id',
    params: ['result: register'],
    run(call, register) {
      call.gas.pay(Cost.base);
      call.prohibitInView('predecessor_account_id');
      call.registers.write(register, encodeUtf8(call.context.predecessor));
    },
  }),

  hostFunction({
    name: 'refund_to_account_id',
    params: ['result: register'],
    run(call, register) {
      call.gas.pay(Cost.base);
      call.prohibitInView('refund_to_account_id');
      call.registers.write(register, encodeUtf8(call.context.refundTo));
    },
  }),

  hostFunction({
    name: 'input',
    params: ['result: register'],
    run(call, register) {
      call.gas.pay(Cost.base);
      call.registers.share(register, call.context.input);
    },
  }),

  hostFunction({
    name: 'block_index',
    params: [],
    returns: 'u64',
    run(call) {
      call.gas.pay(Cost.base);
      return call.context.blockHeight;
    },
  }),

  hostFunction({
    name: 'block_timestamp',
    params: [],
    returns: 'u64',
    run(call) {
      call.gas.pay(Cost.base);
      return call.context.blockTimestamp;
    },
  }),

  hostFunction({
    name: 'epoch_height',
    params: [],
    returns: 'u64',
    run(call) {
      call.gas.pay(Cost.base);
      return call.context.epochHeight;
    },
  }),

  hostFunction({
    name: 'random_seed',
    params: ['result: register'],
    run(call, register) {
      call.gas.pay(Cost.base);
      call.registers.write(register, call.context.randomSeed);
    },
  }),

  hostFunction({
    name: 'chain_id',
    params: ['result: register'],
    enabledBy: 'chain_id_host_fn',
    run(call, register) {
      call.gas.pay(Cost.base);
      call.registers.write(register, checkData(call.external.chainId?.() ?? 'test', "The External's chainId"));
    },
  }),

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
