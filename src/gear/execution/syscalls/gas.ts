import { syscall } from '../syscall.js';

export const gasSyscalls = [
  syscall({
    name: 'gr_reserve_gas',
    params: ['amount: gas', 'duration: blocks'],
    writes: 'reservationId',
    fallible: true,
    weight: 'grReserveGas',
    run: ({ execution }, amount, duration) => execution.reserve(amount, duration),
  }),
  syscall({
    name: 'gr_unreserve_gas',
    params: ['reservation: reservationId'],
    writes: 'u64',
    fallible: true,
    weight: 'grUnreserveGas',
    run: ({ execution }, reservation) => execution.unreserve(reservation),
  }),
  syscall({
    name: 'gr_system_reserve_gas',
    params: ['amount: gas'],
    fallible: true,
    forbiddenInSignal: true,
    weight: 'grSystemReserveGas',
    run: ({ execution }, amount) => execution.reserveForSignal(amount),
  }),
  syscall({
    name: 'gr_reply_deposit',
    params: ['sent: messageId', 'amount: gas'],
    fallible: true,
    weight: 'grReplyDeposit',
    run: ({ execution }, sent, amount) => execution.depositForReply(sent, amount),
  }),
];
