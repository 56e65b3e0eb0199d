import { Cost, GasCounter } from '../costs/gas-counter.js';
import { HostError } from '../costs/host-error.js';
import type { ActionCostName } from '../costs/names.js';
import type { Limits, Schedule } from '../costs/schedule.js';
import type { Cryptography } from '../crypto/backend.js';
import { type U64, U64_MAX } from '../support/u64.js';
import { isAccountId } from './account-id.js';
import { actionCharge } from './action-fees.js';
import { checkBytes, checkU128, checkU64, describe } from './checks.js';
import type { FullContext } from './context.js';
import type { AsyncExternal } from './external.js';
import type { GuestMemory } from './guest-memory.js';
import { readUtf16, readUtf8Bytes } from './guest-text.js';
import { Logs } from './logs.js';
import type { CallResult } from './outcome.js';
import { Promises } from './promises.js';
import { Registers } from './registers.js';
import { Storage } from './storage.js';
import { decodeUtf8 } from './text.js';
import { decodeU128, encodeU128 } from './u128.js';

/**
 * The state of one call, and all that the body of a host function works with.
 * Each `read` and `write` method charges its own fees, and does so before it checks any bounds.
 */
export class HostCall {
  readonly context: FullContext;
  readonly schedule: Schedule;
  readonly external: AsyncExternal;
  readonly cryptography: Cryptography;
  readonly gas: GasCounter;
  readonly registers: Registers;
  readonly storage: Storage;
  /** @internal */
  memory: GuestMemory;
  /** @internal */
  readonly limits: Limits;
  /** @internal */
  readonly logs: Logs;
  /** @internal */
  readonly promises: Promises;
  /** @internal */
  result: CallResult = { kind: 'none' };
  /** @internal */
  subsidizedAmount = 0n;
  private funds: bigint;

  /** @internal */
  constructor(
    memory: GuestMemory,
    external: AsyncExternal,
    context: FullContext,
    schedule: Schedule,
    cryptography: Cryptography,
  ) {
    this.memory = memory;
    this.external = external;
    this.context = context;
    this.schedule = schedule;
    this.cryptography = cryptography;
    this.limits = schedule.limits;
    this.gas = new GasCounter(schedule, context.gas, context.view);
    this.registers = new Registers(this.gas, this.limits);
    this.logs = new Logs(this.gas, this.limits);
    this.storage = new Storage(external, this.gas, schedule, context);
    this.promises = new Promises(external, context.account, this.limits);
    this.funds = context.deposit === 0n ? context.balance : context.balance + context.deposit;
  }

  /** With the deposit, and less what has been spent. */
  get balance(): bigint {
    return this.funds;
  }

  prohibitInView(functionName: string): void {
    if (this.context.view) throw new HostError('ProhibitedInView', functionName);
  }

  /** A `bytes` parameter, from memory or a register. The result is good until the host function returns. */
  read(length: U64, pointer: U64): Uint8Array {
    return isMax(length) ? this.registers.read(pointer) : this.readMemory(length, pointer);
  }

  /** As `read`, but the result may be kept. */
  readCopy(length: U64, pointer: U64): Uint8Array {
    return isMax(length) ? new Uint8Array(this.registers.read(pointer)) : this.copyMemory(length, pointer);
  }

  /** The result is good until the host function returns. */
  readMemory(length: U64, pointer: U64): Uint8Array {
    this.payToRead(length);
    return this.memory.view(this.checkRange(length, pointer), Number(length));
  }

  /** As `readMemory`, but the result may be kept. */
  copyMemory(length: U64, pointer: U64): Uint8Array {
    this.payToRead(length);
    return this.memory.copy(this.checkRange(length, pointer), Number(length));
  }

  /** @internal */
  payToRead(length: U64): void {
    this.gas.pay(Cost.read_memory_base);
    this.gas.payPer(Cost.read_memory_byte, length);
  }

  /** The bytes must not change afterwards. */
  writeMemory(pointer: U64, bytes: Uint8Array): void {
    checkBytes(bytes, "writeMemory's data");
    this.gas.pay(Cost.write_memory_base);
    this.gas.payPer(Cost.write_memory_byte, bytes.length);
    this.memory.write(this.checkRange(bytes.length, pointer), bytes);
  }

  readAmount(pointer: U64): bigint {
    return decodeU128(this.readMemory(16, pointer));
  }

  writeAmount(pointer: U64, amount: bigint): void {
    this.writeMemory(pointer, encodeU128(checkU128(amount, 'An amount')));
  }

  readAccountId(length: U64, pointer: U64): string {
    const bytes = this.read(length, pointer);
    this.gas.pay(Cost.utf8_decoding_base);
    const id = this.decodeUtf8(bytes);
    const mustBeValid = this.limits.account_id_validity_rules_version >= 2;
    if (mustBeValid && !isAccountId(id)) throw new HostError('InvalidAccountId');
    return id;
  }

  /** A `utf8` parameter. As NEAR's own, it may be no longer than what can still be logged. */
  readUtf8(length: U64, pointer: U64): string {
    return this.decodeUtf8(readUtf8Bytes(this, length, pointer));
  }

  /** A `utf16` parameter, under the same limit. */
  readUtf16(length: U64, pointer: U64): string {
    return readUtf16(this, length, pointer);
  }

  /** Adds to the outcome's logs, at the fees and within the limits of `log_utf8`. */
  log(message: string): void {
    if (typeof message !== 'string') throw new TypeError(`A log must be a string, not ${describe(message)}`);
    this.logs.checkCount();
    this.logs.add(message);
  }

  /** @internal Charges per byte. The base fee is the caller's to pay, since its place in the order varies. */
  decodeUtf8(bytes: Uint8Array): string {
    this.gas.payPer(Cost.utf8_decoding_byte, bytes.length);
    const text = decodeUtf8(bytes);
    if (text === undefined) throw new HostError('BadUTF8');
    return text;
  }

  /** @internal Burns the fee for sending `sent` units of an action, and promises the fee for executing `executed` units. */
  payAction(action: ActionCostName, toSelf: boolean, sent: U64 = 1, executed: U64 = sent): void {
    this.gas.payAction(action, actionCharge(this.schedule.actionFees[action], toSelf, sent, executed));
  }

  /** Takes yoctoNEAR from the account's balance. */
  spend(amount: bigint): void {
    const spent = checkU128(amount, 'An amount');
    if (spent > this.funds) throw new HostError('BalanceExceeded');
    this.funds -= spent;
  }

  /** Returns the pointer as a number. */
  private checkRange(length: U64, pointer: U64): number {
    if (
      typeof pointer === 'number' &&
      pointer >= 0 &&
      typeof length === 'number' &&
      pointer + length <= this.memory.size
    ) {
      return pointer;
    }
    // An embedder's function may give a small bigint, or by mistake no pointer at all, which is not the contract's fault.
    const start = Number(checkU64(pointer, 'A pointer'));
    if (start + Number(length) <= this.memory.size) return start;
    throw new HostError('MemoryAccessViolation');
  }
}

/** A length of 2^64 - 1 says that the bytes are to be found some other way. */
export function isMax(length: U64): boolean {
  return typeof length === 'bigint' && length === U64_MAX;
}
