// Reads the text of a log or a panic. It may be no longer than what can still be logged.
import { Cost } from '../costs/gas-counter.js';
import { HostError } from '../costs/host-error.js';
import { type U64, U64_MAX } from '../support/u64.js';
import type { HostCall } from './host-call.js';
import { decodeUtf16 } from './text.js';

export function readUtf8Bytes(call: HostCall, length: U64, pointer: U64): Uint8Array {
  call.gas.pay(Cost.utf8_decoding_base);
  if (length === U64_MAX) return readUntilZero(call, pointer, 1);
  if (length > call.logs.room) throw call.logs.tooLong(length);
  return call.readMemory(length, pointer);
}

export function readUtf16(call: HostCall, length: U64, pointer: U64): string {
  call.gas.pay(Cost.utf16_decoding_base);
  const bytes = length === U64_MAX ? readUntilZero(call, pointer, 2) : call.readMemory(length, pointer);
  if (bytes.length % 2 !== 0) throw new HostError('BadUTF16');
  if (bytes.length > call.logs.room) throw call.logs.tooLong(bytes.length);
  call.gas.payPer(Cost.utf16_decoding_byte, bytes.length);
  const text = decodeUtf16(bytes);
  if (text === undefined) throw new HostError('BadUTF16');
  return text;
}

/** Each unit, the closing zero included, is paid for as a read of its own. */
function readUntilZero(call: HostCall, pointer: U64, unit: 1 | 2): Uint8Array {
  const { memory, logs } = call;
  const start = Math.min(Number(pointer), memory.size);
  const window = memory.view(start, Math.min(memory.size - start, logs.room + unit));
  for (let length = 0; ; length += unit) {
    call.payToRead(unit);
    if (length + unit > window.length) throw new HostError('MemoryAccessViolation');
    if (window[length] === 0 && window[length + unit - 1] === 0) return window.subarray(0, length);
    if (length + unit > logs.room) throw logs.tooLong(length + unit);
  }
}
