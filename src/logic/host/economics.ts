import { Cost } from '../../costs/gas-counter.js';
import { andThen } from '../../support/awaitable.js';
import { checkU128 } from '../checks.js';
import { hostFunction } from '../host-function.js';

export const economicsFunctions = [
  hostFunction({
    name: 'account_balance',
    params: ['result: amountOut'],
    run(call, pointer) {
      call.gas.pay(Cost.base);
      call.writeAmount(pointer, call.balance);
    },
  }),

  hostFunction({
    name: 'account_locked_balance',
    params: ['result: amountOut'],
    run(call, pointer) {
      call.gas.pay(Cost.base);
      call.writeAmount(pointer, call.context.lockedBalance);
    },
  }),

  hostFunction({
    name: 'attached_deposit',
    params: ['result: amountOut'],
    run(call, pointer) {
      call.gas.pay(Cost.base);
      call.writeAmount(pointer, call.context.deposit);
    },
  }),

  hostFunction({
    name: 'prepaid_gas',
    params: [],
    returns: 'u64',
    run(call) {
      call.gas.pay(Cost.base);
      call.prohibitInView('prepaid_gas');
      return call.context.gas;
    },
  }),

  hostFunction({
    name: 'used_gas',
    params: [],
    returns: 'u64',
    run(call) {
      call.gas.pay(Cost.base);
      call.prohibitInView('used_gas');
      return call.gas.usedAsU64;
    },
  }),

  // Left from the days when metering was injected as calls to the host.
  hostFunction({
    name: 'gas',
    params: ['instructions: u32'],
    run(call, instructions) {
      const price = call.schedule.wasmCosts.regular_op_cost;
      const amount = price * instructions;
      call.gas.burn(Number.isSafeInteger(amount) ? amount : BigInt(price) * BigInt(instructions));
    },
  }),

  hostFunction({
    name: 'validator_stake',
    params: ['validator: accountId', 'result: amountOut'],
    run(call, accountLen, accountPtr, pointer) {
      call.gas.pay(Cost.base);
      const account = call.readAccountId(accountLen, accountPtr);
      call.gas.pay(Cost.validator_stake_base);
      return andThen(call.external.validatorStake?.(account), (stake) => {
        call.writeAmount(pointer, checkU128(stake ?? 0n, "The External's validatorStake"));
      });
    },
  }),

  hostFunction({
    name: 'validator_total_stake',
    params: ['result: amountOut'],
    run(call, pointer) {
      call.gas.pay(Cost.base);
      call.gas.pay(Cost.validator_total_stake_base);
      return andThen(call.external.validatorTotalStake?.(), (stake) => {
        call.writeAmount(pointer, checkU128(stake ?? 0n, "The External's validatorTotalStake"));
      });
    },
  }),
];
