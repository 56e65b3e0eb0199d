import { NO_BYTES } from '../../messages.js';
import { syscall, type SyscallContext } from '../syscall.js';
import { pushInput } from './incoming.js';

function pushInputToReply(call: SyscallContext, offset: number, length: number): void {
  pushInput(call, offset, length, 'grReplyPushInputPerByte', (part) => call.execution.outbox.pushReply(part));
}

const replies = { writes: 'messageId', fallible: true, forbiddenInSignal: true } as const;

export const replySyscalls = [
  syscall({
    name: 'gr_reply',
    params: ['payload: payload', 'value: optionalValue'],
    ...replies,
    weight: 'grReply',
    perByte: ['grReplyPerByte'],
    run: ({ execution }, payload, value) => execution.reply(payload, { value }),
  }),
  syscall({
    name: 'gr_reply_wgas',
    params: ['payload: payload', 'gasLimit: gas', 'value: optionalValue'],
    ...replies,
    // In a signal it gets as far as paying its weight, and then fails for its destination.
    forbiddenInSignal: false,
    weight: 'grReplyWgas',
    perByte: ['grReplyWgasPerByte'],
    run: ({ execution }, payload, gasLimit, value) => execution.reply(payload, { value, gasLimit }),
  }),
  syscall({
    name: 'gr_reply_push',
    params: ['part: bytes'],
    fallible: true,
    forbiddenInSignal: true,
    weight: 'grReplyPush',
    perByte: ['grReplyPushPerByte'],
    run: ({ execution }, part) => execution.outbox.pushReply(part),
  }),
  syscall({
    name: 'gr_reply_push_input',
    params: ['offset: inputOffset', 'length: inputLength'],
    fallible: true,
    weight: 'grReplyPushInput',
    run: pushInputToReply,
  }),
  syscall({
    name: 'gr_reply_commit',
    params: ['value: optionalValue'],
    ...replies,
    weight: 'grReplyCommit',
    run: ({ execution }, value) => execution.reply(NO_BYTES, { value }),
  }),
  syscall({
    name: 'gr_reply_commit_wgas',
    params: ['gasLimit: gas', 'value: optionalValue'],
    ...replies,
    weight: 'grReplyCommitWgas',
    run: ({ execution }, gasLimit, value) => execution.reply(NO_BYTES, { value, gasLimit }),
  }),
  syscall({
    name: 'gr_reply_input',
    params: ['offset: inputOffset', 'length: inputLength', 'value: optionalValue'],
    ...replies,
    weight: 'grReplyInput',
    run(call, offset, length, value) {
      pushInputToReply(call, offset, length);
      return call.execution.reply(NO_BYTES, { value });
    },
  }),
  syscall({
    name: 'gr_reply_input_wgas',
    params: ['offset: inputOffset', 'length: inputLength', 'gasLimit: gas', 'value: optionalValue'],
    ...replies,
    weight: 'grReplyInputWgas',
    run(call, offset, length, gasLimit, value) {
      pushInputToReply(call, offset, length);
      return call.execution.reply(NO_BYTES, { value, gasLimit });
    },
  }),
  syscall({
    name: 'gr_reservation_reply',
    params: ['from: reservationAndValue', 'payload: payload'],
    ...replies,
    weight: 'grReservationReply',
    perByte: ['grReservationReplyPerByte'],
    run: ({ execution }, { id, value }, payload) => execution.reply(payload, { value, reservation: id }),
  }),
  syscall({
    name: 'gr_reservation_reply_commit',
    params: ['from: reservationAndValue'],
    ...replies,
    weight: 'grReservationReplyCommit',
    run: ({ execution }, { id, value }) => execution.reply(NO_BYTES, { value, reservation: id }),
  }),
];
