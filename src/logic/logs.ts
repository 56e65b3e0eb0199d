import { Cost, type GasCounter } from '../costs/gas-counter.js';
import { HostError } from '../costs/host-error.js';
import type { Limits } from '../costs/schedule.js';
import { type U64, U64_MAX } from '../support/u64.js';
import { utf8Length } from './text.js';

/** A call's log messages, within the limits on their number and their total length in UTF-8. */
export class Logs {
  readonly messages: string[] = [];
  private totalLength = 0;

  constructor(
    private readonly gas: GasCounter,
    private readonly limits: Limits,
  ) {}

  /** The bytes that may still be logged. */
  get room(): number {
    return Math.max(0, this.limits.max_total_log_length - this.totalLength);
  }

  checkCount(): void {
    const limit = this.limits.max_number_logs;
    if (this.messages.length >= limit) throw new HostError('NumberOfLogsExceeded', limit);
  }

  /** The prefix is free, but takes up room. */
  add(message: string, messageLength = utf8Length(message), prefix = ''): void {
    this.gas.pay(Cost.log_base);
    this.gas.payPer(Cost.log_byte, messageLength);
    const byteLength = prefix.length + messageLength;
    this.totalLength += byteLength;
    // nearcore's error counts this message twice.
    if (this.totalLength > this.limits.max_total_log_length) throw this.tooLong(byteLength);
    this.messages.push(prefix + message);
  }

  tooLong(byteLength: U64): HostError {
    const total = BigInt(this.totalLength) + BigInt(byteLength);
    return new HostError('TotalLogLengthExceeded', total < U64_MAX ? total : U64_MAX, this.limits.max_total_log_length);
  }
}
