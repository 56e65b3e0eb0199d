import { Cost } from '../../costs/gas-counter.js';
import { andThen } from '../../support/awaitable.js';
import { checkU128 } from '../checks.js';
import { hostFunction } from '../host-function.js';

export const economicsFunctions = [
  /** Gives the account's balance, with the deposit and less what this call has sent. */
  hostFunction({
    name: 'account_balance',
    params: ['result: amountOut'],
    run(call, pointer) {
      call.gas.pay(Cost.base);
      call.writeAmount(pointer, call.balance);
    },
  }),

  /** Gives the amount that the account has staked. */
  hostFunction({
    name: 'account_locked_balance',
    params: ['result: amountOut'],
    run(call, pointer) {
      call.gas.pay(Cost.base);
      call.writeAmount(pointer, call.context.lockedBalance);
    },
  }),

  /** Gives the deposit that came with the call. */
  hostFunction({
    name: 'attached_deposit',
    params: ['result: amountOut'],
    run(call, pointer) {
      call.gas.pay(Cost.base);
      call.writeAmount(pointer, call.context.deposit);
    },
  }),

  /** Returns the gas that came with the call. */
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

  /** Returns the gas that has been burnt or promised so far. */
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

  /**
   * Burns the gas of some instructions. It is left from the days when metering was injected as calls to the host.
   * @fee wasm_instruction * instructions
   */
  hostFunction({
    name: 'gas',
    params: ['instructions: u32'],
    run(call, instructions) {
      const price = call.schedule.wasmCosts.regular_op_cost;
      const amount = price * instructions;
      call.gas.burn(Number.isSafeInteger(amount) ? amount : BigInt(price) * BigInt(instructions));
    },
  }),

  /**
   * Gives an account's stake in this epoch, or 0 if it is not a validator.
   * @fee validator_stake_base
   */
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

  /**
   * Gives the stake of all validators in this epoch.
   * @fee validator_total_stake_base
   */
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
