// An action's sender burns the fee for sending it, and promises the fee for executing it. Where nearcore makes one
// charge of several fees, so does this file: it decides how much is burnt when the gas runs out.
import type { ActionCharge } from '../costs/gas-counter.js';
import type { ActionFee, Price, Schedule } from '../costs/schedule.js';
import type { U64 } from '../support/u64.js';
import { accountType } from './account-id.js';
import { utf8Length } from './text.js';

// Sizes in Borsh.
export const NONCE_SIZE = 8;
export const NONCE_INDEX_SIZE = 2;
/** A balance and a count of nonces. */
export const GAS_KEY_INFO_SIZE = 16 + NONCE_INDEX_SIZE;
/** A nonce, the kind of permission, and the info. */
const SMALLEST_GAS_KEY_SIZE = NONCE_SIZE + 1 + GAS_KEY_INFO_SIZE;

export function actionCharge(fee: ActionFee, toSelf: boolean, sent: U64 = 1, executed: U64 = sent): ActionCharge {
  const send = priceOf(toSelf ? fee.send_sir : fee.send_not_sir, sent);
  return { burnt: send.gas, compute: send.compute, promised: priceOf(fee.execution, executed).gas };
}

/** `dataToSelf` says, of each result that the receipt waits for, whether it stays on one account. */
export function receiptCharge({ actionFees }: Schedule, toSelf: boolean, dataToSelf: readonly boolean[]): ActionCharge {
  return dataToSelf
    .map((stays) => dataCharge(actionFees.new_data_receipt_base, stays, 1))
    .reduce(add, actionCharge(actionFees.new_action_receipt, toSelf));
}

/** For sending a method's result to each account that waits for it. There must be at least one. */
export function resultCharge({ actionFees }: Schedule, length: number, dataToSelf: readonly boolean[]): ActionCharge {
  return dataToSelf.map((stays) => dataCharge(actionFees.new_data_receipt_byte, stays, length)).reduce(add);
}

/** A transfer to an id that it could create also pays for the account, whether or not that exists already. */
export function transferCharge({ actionFees, rules }: Schedule, toSelf: boolean, receiver: string): ActionCharge {
  const { transfer, create_account, add_full_access_key } = actionFees;
  const implied = {
    named: [],
    nearImplicit: [create_account, add_full_access_key],
    ethImplicit: rules.eth_implicit_accounts ? [create_account] : [],
    deterministic: [create_account],
    universal: rules.universal_accounts ? [create_account] : [],
  }[accountType(receiver)];
  return [transfer, ...implied].map((fee) => actionCharge(fee, toSelf)).reduce(add);
}

/** The bytes that changing a gas key's balance is charged for. */
export function gasKeyTransferSize(account: string, keyLength: number): number {
  return trieKeyLength(account, keyLength) + SMALLEST_GAS_KEY_SIZE;
}

/** The bytes that each of a gas key's nonces is charged for. */
export function gasKeyRecordSize(account: string, keyLength: number): number {
  return trieKeyLength(account, keyLength) + NONCE_INDEX_SIZE + NONCE_SIZE;
}

/** A column's byte, the account, a separator and the key. */
function trieKeyLength(account: string, keyLength: number): number {
  return 1 + utf8Length(account) + 1 + keyLength;
}

/** Data is the exception: its sender burns both fees. */
function dataCharge(fee: ActionFee, toSelf: boolean, count: number): ActionCharge {
  const { burnt, compute, promised } = actionCharge(fee, toSelf, count);
  return { burnt: burnt + promised, compute: compute + priceOf(fee.execution, count).compute, promised: 0n };
}

function add(a: ActionCharge, b: ActionCharge): ActionCharge {
  return { burnt: a.burnt + b.burnt, compute: a.compute + b.compute, promised: a.promised + b.promised };
}

interface ExactPrice {
  readonly gas: bigint;
  readonly compute: bigint;
}

// Turning a number into a bigint takes longer than all the arithmetic here.
const exactPrices = new WeakMap<Price, ExactPrice>();

function priceOf(price: Price, count: U64): ExactPrice {
  let unit = exactPrices.get(price);
  if (unit === undefined) {
    unit = { gas: BigInt(price.gas), compute: BigInt(price.compute) };
    exactPrices.set(price, unit);
  }
  if (count === 1) return unit;
  const units = BigInt(count);
  return { gas: unit.gas * units, compute: unit.compute * units };
}
