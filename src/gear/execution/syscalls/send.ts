import { NO_BYTES } from '../../messages.js';
import { syscall, type SyscallContext } from '../syscall.js';
import { pushInput } from './incoming.js';

function pushInputTo(call: SyscallContext, handle: number, offset: number, length: number): void {
  pushInput(call, offset, length, 'grSendPushInputPerByte', (part) => call.execution.outbox.push(handle, part));
}

function openWithInput(call: SyscallContext, offset: number, length: number): number {
  const handle = call.execution.outbox.open();
  pushInputTo(call, handle, offset, length);
  return handle;
}

const sends = { writes: 'messageId', fallible: true } as const;

/** A send in one step opens a handle first, and so uses up a nonce even if it is refused. */
export const sendSyscalls = [
  syscall({
    name: 'gr_send',
    params: ['to: actorAndValue', 'payload: payload', 'delay: blocks'],
    ...sends,
    weight: 'grSend',
    perByte: ['grSendPerByte'],
    run: ({ execution }, { id, value }, payload, delay) =>
      execution.send(execution.outbox.open(), id, payload, { value, delay }),
  }),
  syscall({
    name: 'gr_send_wgas',
    params: ['to: actorAndValue', 'payload: payload', 'gasLimit: gas', 'delay: blocks'],
    ...sends,
    weight: 'grSendWgas',
    perByte: ['grSendWgasPerByte'],
    run: ({ execution }, { id, value }, payload, gasLimit, delay) =>
      execution.send(execution.outbox.open(), id, payload, { value, delay, gasLimit }),
  }),
  syscall({
    name: 'gr_send_init',
    params: [],
    writes: 'handle',
    fallible: true,
    weight: 'grSendInit',
    run: ({ execution }) => execution.outbox.open(),
  }),
  syscall({
    name: 'gr_send_push',
    params: ['handle: handle', 'part: bytes'],
    fallible: true,
    weight: 'grSendPush',
    perByte: ['grSendPushPerByte'],
    run: ({ execution }, handle, part) => execution.outbox.push(handle, part),
  }),
  syscall({
    name: 'gr_send_push_input',
    params: ['handle: handle', 'offset: inputOffset', 'length: inputLength'],
    fallible: true,
    weight: 'grSendPushInput',
    run: pushInputTo,
  }),
  syscall({
    name: 'gr_send_commit',
    params: ['handle: handle', 'to: actorAndValue', 'delay: blocks'],
    ...sends,
    weight: 'grSendCommit',
    run: ({ execution }, handle, { id, value }, delay) => execution.send(handle, id, NO_BYTES, { value, delay }),
  }),
  syscall({
    name: 'gr_send_commit_wgas',
    params: ['handle: handle', 'to: actorAndValue', 'gasLimit: gas', 'delay: blocks'],
    ...sends,
    weight: 'grSendCommitWgas',
    run: ({ execution }, handle, { id, value }, gasLimit, delay) =>
      execution.send(handle, id, NO_BYTES, { value, delay, gasLimit }),
  }),
  syscall({
    name: 'gr_send_input',
    params: ['to: actorAndValue', 'offset: inputOffset', 'length: inputLength', 'delay: blocks'],
    ...sends,
    weight: 'grSendInput',
    run: (call, { id, value }, offset, length, delay) =>
      call.execution.send(openWithInput(call, offset, length), id, NO_BYTES, { value, delay }),
  }),
  syscall({
    name: 'gr_send_input_wgas',
    params: ['to: actorAndValue', 'offset: inputOffset', 'length: inputLength', 'gasLimit: gas', 'delay: blocks'],
    ...sends,
    weight: 'grSendInputWgas',
    run: (call, { id, value }, offset, length, gasLimit, delay) =>
      call.execution.send(openWithInput(call, offset, length), id, NO_BYTES, { value, delay, gasLimit }),
  }),
  syscall({
    name: 'gr_reservation_send',
    params: ['to: reservationActorAndValue', 'payload: payload', 'delay: blocks'],
    ...sends,
    weight: 'grReservationSend',
    perByte: ['grReservationSendPerByte'],
    run: ({ execution }, { reservation, id, value }, payload, delay) =>
      execution.send(execution.outbox.open(), id, payload, { value, delay, reservation }),
  }),
  syscall({
    name: 'gr_reservation_send_commit',
    params: ['handle: handle', 'to: reservationActorAndValue', 'delay: blocks'],
    ...sends,
    weight: 'grReservationSendCommit',
    run: ({ execution }, handle, { reservation, id, value }, delay) =>
      execution.send(handle, id, NO_BYTES, { value, delay, reservation }),
  }),
];
