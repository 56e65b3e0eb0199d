import { ReplyCode } from '../../messages.js';
import { backendError, failure, panic } from '../errors.js';
import { syscall } from '../syscall.js';

const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

function decode(bytes: Uint8Array): string | undefined {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return undefined;
  }
}

const BREAK_FOR_GAS = 0;

export const diagnosticSyscalls = [
  syscall({
    name: 'gr_debug',
    params: ['text: utf8'],
    weight: 'grDebug',
    perByte: ['grDebugPerByte'],
    run({ execution }, text) {
      execution.debug.push(decode(text) ?? execution.end(backendError('gr_debug: the text is not UTF-8')));
    },
  }),
  syscall({
    name: 'gr_panic',
    params: ['message: payload'],
    run: ({ execution }, message) => execution.end(panic(message.slice())),
  }),
  syscall({
    name: 'gr_oom_panic',
    params: [],
    run: ({ execution }) => execution.end(failure(ReplyCode.MemoryOverflow, 'The program ran out of memory')),
  }),
  syscall({
    name: 'gr_system_break',
    params: ['cause: u32'],
    injected: true,
    run({ execution }, cause) {
      if (cause === BREAK_FOR_GAS) execution.funds.runOut();
      execution.end(failure(ReplyCode.StackLimit, 'The program went past the limit on stack height'));
    },
  }),
];
