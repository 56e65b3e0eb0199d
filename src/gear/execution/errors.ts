import type { ActorId } from '../ids.js';
import { NO_BYTES, ReplyCode } from '../messages.js';
import type { Failure, Wait } from './journal.js';

/** What a fallible syscall writes in front of its result. */
export const ErrorCode = {
  NotEnoughGas: 100,
  NotEnoughValue: 101,
  ReadOverflows: 103,
  ReadOutsidePayload: 104,
  NotAReply: 105,
  NotASignal: 106,
  CannotReplyHere: 108,
  BufferTooLarge: 200,
  OutsideMemory: 201,
  PayloadTooLarge: 300,
  TooManyMessages: 301,
  AlreadyReplied: 302,
  AlreadyWoken: 303,
  AlreadyCommitted: 304,
  UnknownHandle: 305,
  AlreadyCreated: 306,
  GasLimitTooLow: 308,
  AlreadyDeposited: 309,
  DepositForUnknownMessage: 310,
  TooManyBytes: 311,
  InputOffsetOutside: 312,
  InputLengthOutside: 313,
  NotEnoughGasForDelay: 399,
  UnknownReservation: 500,
  TooManyReservations: 501,
  ZeroDuration: 502,
  ZeroAmount: 503,
  ReservationTooSmall: 504,
} as const;

export type ErrorName = keyof typeof ErrorCode;

/** A failure that the program survives. Not an `Error`, since a stack trace costs more than a syscall. */
export class Refusal {
  constructor(readonly name: ErrorName) {}
}

export function refuse(name: ErrorName): never {
  throw new Refusal(name);
}

/** Why an execution stopped before its entry point returned. */
export type Ending =
  | { readonly kind: 'leave' }
  | { readonly kind: 'allowanceExceeded' }
  | { readonly kind: 'exit'; readonly inheritor: ActorId }
  | Wait
  | Failure;

export function failure(code: ReplyCode, reason: string, payload = NO_BYTES): Failure {
  return { kind: 'failure', code, reason, payload };
}

export const backendError = (reason: string): Failure => failure(ReplyCode.BackendError, reason);

export const panic = (bytes: Uint8Array): Failure =>
  failure(ReplyCode.Panic, `The program panicked: ${new TextDecoder().decode(bytes)}`, bytes);

export const OUT_OF_GAS = failure(ReplyCode.OutOfGas, 'The message ran out of gas');
export const ALLOWANCE_EXCEEDED = { kind: 'allowanceExceeded' } as const;
