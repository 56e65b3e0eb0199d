import { refuse } from '../errors.js';
import { MAX_U32 } from '../limits.js';
import { syscall, type SyscallContext } from '../syscall.js';

/** Has `push` take a part of the incoming payload, and pays by the byte if it does. */
export function pushInput(
  { execution }: SyscallContext,
  offset: number,
  length: number,
  perByte: 'grSendPushInputPerByte' | 'grReplyPushInputPerByte',
  push: (part: Uint8Array) => void,
): void {
  const { payload } = execution.incoming;
  if (offset >= payload.length) refuse('InputOffsetOutside');
  if (offset + length > payload.length) refuse('InputLengthOutside');
  const fee = length * execution.schedule.syscallWeights[perByte];
  execution.funds.requireFee(fee);
  push(payload.subarray(offset, offset + length));
  execution.funds.payFee(fee);
}

export const incomingSyscalls = [
  syscall({
    name: 'gr_size',
    params: [],
    writes: 'u32',
    weight: 'grSize',
    run: ({ execution }) => execution.incoming.payload.length,
  }),
  syscall({
    name: 'gr_read',
    params: ['offset: inputOffset', 'into: buffer'],
    fallible: true,
    weight: 'grRead',
    run({ execution, memory }, offset, into) {
      const { payload } = execution.incoming;
      const end = offset + into.length;
      if (end > MAX_U32) refuse('ReadOverflows');
      const fee = into.length * execution.schedule.syscallWeights.grReadPerByte;
      execution.funds.requireFee(fee);
      if (end > payload.length) refuse('ReadOutsidePayload');
      execution.funds.payFee(fee);
      if (!into.inside) refuse('OutsideMemory');
      if (into.length === 0) return;
      memory.raw.write(into.pointer, into.length === payload.length ? payload : payload.subarray(offset, end));
    },
  }),
  syscall({
    name: 'gr_source',
    params: [],
    writes: 'actorId',
    weight: 'grSource',
    forbiddenInSignal: true,
    run: ({ execution }) => execution.incoming.source,
  }),
  syscall({
    name: 'gr_value',
    params: [],
    writes: 'value',
    weight: 'grValue',
    run: ({ execution }) => execution.incoming.value,
  }),
  syscall({
    name: 'gr_message_id',
    params: [],
    writes: 'messageId',
    weight: 'grMessageId',
    run: ({ execution }) => execution.incoming.id,
  }),
  syscall({
    name: 'gr_reply_to',
    params: [],
    writes: 'messageId',
    fallible: true,
    weight: 'grReplyTo',
    run: ({ execution }) => execution.incoming.reply?.to ?? refuse('NotAReply'),
  }),
  syscall({
    name: 'gr_reply_code',
    params: [],
    writes: 'replyCode',
    fallible: true,
    weight: 'grReplyCode',
    run: ({ execution }) => execution.incoming.reply?.code ?? refuse('NotAReply'),
  }),
  syscall({
    name: 'gr_signal_from',
    params: [],
    writes: 'messageId',
    fallible: true,
    weight: 'grSignalFrom',
    run: ({ execution }) => execution.incoming.signal?.from ?? refuse('NotASignal'),
  }),
  syscall({
    name: 'gr_signal_code',
    params: [],
    writes: 'u32',
    fallible: true,
    weight: 'grSignalCode',
    run: ({ execution }) => execution.incoming.signal?.code ?? refuse('NotASignal'),
  }),
];
