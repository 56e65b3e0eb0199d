import { syscall } from '../syscall.js';

export const controlSyscalls = [
  syscall({
    name: 'gr_wait',
    params: [],
    weight: 'grWait',
    run: ({ execution }) => execution.wait(undefined),
  }),
  syscall({
    name: 'gr_wait_for',
    params: ['duration: blocks'],
    weight: 'grWaitFor',
    run: ({ execution }, duration) => execution.wait(duration),
  }),
  syscall({
    name: 'gr_wait_up_to',
    params: ['duration: blocks'],
    weight: 'grWaitUpTo',
    run: ({ execution }, duration) => execution.wait(duration, true),
  }),
  syscall({
    name: 'gr_wake',
    params: ['waiting: messageId', 'delay: blocks'],
    fallible: true,
    weight: 'grWake',
    run: ({ execution }, waiting, delay) => execution.wake(waiting, delay),
  }),
  syscall({
    name: 'gr_leave',
    params: [],
    weight: 'grLeave',
    run: ({ execution }) => execution.end({ kind: 'leave' }),
  }),
  syscall({
    name: 'gr_exit',
    params: ['inheritor: actorId'],
    weight: 'grExit',
    run: ({ execution }, inheritor) => execution.end({ kind: 'exit', inheritor }),
  }),
];
