// Logs and panics. A panic's text counts against the limit on the length of logs, too.
import { Cost } from '../../costs/gas-counter.js';
import { HostError } from '../../costs/host-error.js';
import type { U64 } from '../../support/u64.js';
import { type HostCall, isMax } from '../host-call.js';
import { hostFunction } from '../host-function.js';
import { decodeUtf16, utf8Length } from '../text.js';

const ABORT_PREFIX = 'ABORT: ';

export const logFunctions = [
  hostFunction({
    name: 'log_utf8',
    params: ['message: utf8'],
    run(call, length, pointer) {
      call.gas.pay(Cost.base);
      call.logs.checkCount();
      const bytes = readUtf8Bytes(call, length, pointer);
      log(call, call.decodeUtf8(bytes), bytes.length);
    },
  }),

  hostFunction({
    name: 'log_utf16',
    params: ['message: utf16'],
    run(call, length, pointer) {
      call.gas.pay(Cost.base);
      call.logs.checkCount();
      const message = readUtf16(call, length, pointer);
      log(call, message, utf8Length(message));
    },
  }),

  hostFunction({
    name: 'panic',
    params: [],
    run(call) {
      call.gas.pay(Cost.base);
      throw new HostError('GuestPanic', 'explicit guest panic');
    },
  }),

  hostFunction({
    name: 'panic_utf8',
    params: ['message: utf8'],
    run(call, length, pointer) {
      call.gas.pay(Cost.base);
      throw new HostError('GuestPanic', call.decodeUtf8(readUtf8Bytes(call, length, pointer)));
    },
  }),

  // AssemblyScript's panic. Its strings are UTF-16, with their length in the four bytes before them.
  hostFunction({
    name: 'abort',
    params: ['message: pointer32', 'file: pointer32', 'line: u32', 'column: u32'],
    run(call, messagePtr, filePtr, line, column) {
      call.gas.pay(Cost.base);
      if (messagePtr < 4 || filePtr < 4) throw new HostError('BadUTF16');
      call.logs.checkCount();
      const messageLen = readU32(call, messagePtr - 4);
      const fileLen = readU32(call, filePtr - 4);
      const message = readUtf16(call, messageLen, messagePtr);
      const file = readUtf16(call, fileLen, filePtr);
      const text = `${message}, filename: "${file}" line: ${line} col: ${column}`;
      log(call, text, utf8Length(text), ABORT_PREFIX);
      throw new HostError('GuestPanic', text);
    },
  }),
];

/** The prefix is free, but takes up room. */
function log(call: HostCall, message: string, byteLength: number, prefix = ''): void {
  call.gas.pay(Cost.log_base);
  call.gas.payPer(Cost.log_byte, byteLength);
  call.logs.add(prefix + message, prefix.length + byteLength);
}

function readUtf8Bytes(call: HostCall, length: U64, pointer: U64): Uint8Array {
  call.gas.pay(Cost.utf8_decoding_base);
  if (isMax(length)) return readUntilZero(call, pointer, 1);
  if (length > call.logs.room) throw call.logs.tooLong(length);
  return call.readMemory(length, pointer);
}

function readUtf16(call: HostCall, length: U64, pointer: U64): string {
  call.gas.pay(Cost.utf16_decoding_base);
  const bytes = isMax(length) ? readUntilZero(call, pointer, 2) : call.readMemory(length, pointer);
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

function readU32(call: HostCall, pointer: number): number {
  return call.readMemory(4, pointer).reduceRight((value, byte) => value * 256 + byte, 0);
}
