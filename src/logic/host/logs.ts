// Logs and panics. A panic's text counts against the limit on the length of logs, too.
import { Cost } from '../../costs/gas-counter.js';
import { HostError } from '../../costs/host-error.js';
import { readUtf8Bytes } from '../guest-text.js';
import type { HostCall } from '../host-call.js';
import { hostFunction } from '../host-function.js';
import { utf8Length } from '../text.js';

const ABORT_PREFIX = 'ABORT: ';

export const logFunctions = [
  /**
   * Logs a message.
   * @fee log[message]
   * @errors NumberOfLogsExceeded
   */
  hostFunction({
    name: 'log_utf8',
    params: ['message: utf8'],
    run(call, length, pointer) {
      call.gas.pay(Cost.base);
      call.logs.checkCount();
      const bytes = readUtf8Bytes(call, length, pointer);
      call.logs.add(call.decodeUtf8(bytes), bytes.length);
    },
  }),

  /**
   * Logs a message.
   * @fee log[message as UTF-8]
   * @errors NumberOfLogsExceeded
   */
  hostFunction({
    name: 'log_utf16',
    params: ['message: utf16'],
    run(call, length, pointer) {
      call.gas.pay(Cost.base);
      call.logs.checkCount();
      call.logs.add(call.readUtf16(length, pointer));
    },
  }),

  /**
   * Fails the call.
   * @errors GuestPanic
   */
  hostFunction({
    name: 'panic',
    params: [],
    run(call) {
      call.gas.pay(Cost.base);
      throw new HostError('GuestPanic', 'explicit guest panic');
    },
  }),

  /**
   * Fails the call with a message.
   * @errors GuestPanic
   */
  hostFunction({
    name: 'panic_utf8',
    params: ['message: utf8'],
    run(call, length, pointer) {
      call.gas.pay(Cost.base);
      throw new HostError('GuestPanic', call.readUtf8(length, pointer));
    },
  }),

  /**
   * AssemblyScript's panic: logs a text made of its arguments, and fails the call with it. Each string is UTF-16, with
   * its length in the four bytes before it.
   * @fee read_memory[4] * 2 + read_memory[message] + utf16_decoding[message] + read_memory[file] + utf16_decoding[file]
   *   + log[text]
   * @errors GuestPanic NumberOfLogsExceeded TotalLogLengthExceeded
   */
  hostFunction({
    name: 'abort',
    params: ['message: pointer32', 'file: pointer32', 'line: u32', 'column: u32'],
    run(call, messagePtr, filePtr, line, column) {
      call.gas.pay(Cost.base);
      if (messagePtr < 4 || filePtr < 4) throw new HostError('BadUTF16');
      call.logs.checkCount();
      const messageLen = readU32(call, messagePtr - 4);
      const fileLen = readU32(call, filePtr - 4);
      const message = call.readUtf16(messageLen, messagePtr);
      const file = call.readUtf16(fileLen, filePtr);
      const text = `${message}, filename: "${file}" line: ${line} col: ${column}`;
      call.logs.add(text, utf8Length(text), ABORT_PREFIX);
      throw new HostError('GuestPanic', text);
    },
  }),
];

function readU32(call: HostCall, pointer: number): number {
  return call.readMemory(4, pointer).reduceRight((value, byte) => value * 256 + byte, 0);
}
