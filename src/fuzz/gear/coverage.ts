// Which errors each syscall can end in, and which it did, as read from the lines that a generated program prints.
import type { MessageResult } from '../../gear/chain/results.js';
import { ErrorCode, type ErrorName } from '../../gear/execution/errors.js';
import type { Meaning, Syscall } from '../../gear/execution/syscall.js';
import { syscalls } from '../../gear/execution/syscalls.js';
import { ReplyCode } from '../../gear/messages.js';
import type { Reach } from '../generator.js';
import { ENDINGS } from './scenario.js';

const BY_MEANING: Partial<Record<Meaning, readonly ErrorName[]>> = {
  inputLength: ['InputOffsetOutside', 'InputLengthOutside'],
  handle: ['UnknownHandle', 'AlreadyCommitted'],
  messageId: ['OutsideMemory'],
  reservationId: ['OutsideMemory', 'UnknownReservation'],
  actorAndValue: ['OutsideMemory', 'NotEnoughValue', 'NotEnoughGas', 'NotEnoughGasForDelay'],
  codeAndValue: ['OutsideMemory', 'NotEnoughValue', 'NotEnoughGasForDelay', 'AlreadyCreated', 'TooManyMessages'],
  reservationAndValue: ['OutsideMemory', 'NotEnoughValue', 'UnknownReservation'],
  reservationActorAndValue: ['OutsideMemory', 'NotEnoughValue', 'UnknownReservation', 'NotEnoughGasForDelay'],
  optionalValue: ['OutsideMemory', 'NotEnoughValue'],
  gas: ['NotEnoughGas'],
  bytes: ['OutsideMemory', 'PayloadTooLarge', 'BufferTooLarge'],
  payload: ['OutsideMemory', 'PayloadTooLarge'],
  buffer: ['OutsideMemory', 'ReadOverflows', 'ReadOutsidePayload'],
};

const BY_NAME: readonly (readonly [RegExp, ...ErrorName[]])[] = [
  [/_send(_init|_input)?(_wgas)?$/, 'TooManyMessages'],
  [/_send(_push)?(_input)?(_wgas)?$/, 'TooManyBytes'],
  [/_send.*_wgas$/, 'GasLimitTooLow'],
  [/_(push|reply)_input/, 'PayloadTooLarge'],
  [/_reply(_commit|_input)?(_wgas)?$/, 'CannotReplyHere'],
  [/_reply(_commit)?(_wgas)?$/, 'AlreadyReplied'],
  [/_reply_(push|input)/, 'CannotReplyHere', 'AlreadyCommitted'],
  [/_reply_(to|code)$/, 'NotAReply'],
  [/_signal_/, 'NotASignal'],
  [/_wake$/, 'AlreadyWoken'],
  [/_reply_deposit$/, 'AlreadyDeposited', 'DepositForUnknownMessage'],
  [/^gr_reserve_gas$/, 'ZeroDuration', 'ReservationTooSmall', 'TooManyReservations'],
  [/_system_reserve_gas$/, 'ZeroAmount'],
];

/** These succeed by failing the message, and with this code. */
const FAILURES = new Map([
  ['gr_panic', ReplyCode.Panic],
  ['gr_oom_panic', ReplyCode.MemoryOverflow],
]);

const errorNames = new Map<number, string>(Object.entries(ErrorCode).map(([name, code]) => [code, name]));

export function errorsOf({ name, params, fallible }: Syscall): string[] {
  if (!fallible) return [];
  const byMeaning = params.flatMap(({ meaning }) => BY_MEANING[meaning] ?? []);
  const byName = BY_NAME.flatMap(([pattern, ...errors]) => (pattern.test(name) ? errors : []));
  return [...new Set([...byMeaning, ...byName])];
}

export function reportReach({ debug, status, error }: MessageResult, reach: Reach): void {
  for (const line of debug) {
    const [, name = '', digits = ''] = /^(\w+) ([0-9a-f]*)$/.exec(line) ?? [];
    const row = syscalls.get(name);
    if (row === undefined) continue;
    const code = parseInt(digits.slice(0, 8).match(/../g)?.reverse().join('') ?? '0', 16);
    if (ENDINGS.includes(name)) {
      // It is announced beforehand, and the way that the execution ended tells the rest.
      if (status !== 'postponed' && error?.code === FAILURES.get(name)) reach(name);
    } else if (row.fallible) {
      reach(name, code === 0 ? undefined : (errorNames.get(code) ?? `code ${code}`));
    } else if (!row.returns || (name === 'alloc' ? code !== 0xffff_ffff : code === 0)) {
      reach(name);
    }
  }
}
