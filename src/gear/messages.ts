import { replyIdOf, signalIdOf, SYSTEM_ID, type ActorId, type MessageId } from './ids.js';

export type DispatchKind = 'init' | 'handle' | 'reply' | 'signal';

/** A reply code's four bytes, read as a big-endian number so that it looks as it is usually printed. */
export const ReplyCode = {
  Auto: 0x00_00_00_00,
  Manual: 0x00_01_00_00,
  OutOfGas: 0x01_00_00_00,
  MemoryOverflow: 0x01_00_01_00,
  BackendError: 0x01_00_02_00,
  Panic: 0x01_00_03_00,
  Trap: 0x01_00_04_00,
  StackLimit: 0x01_00_05_00,
  CannotInstantiate: 0x01_00_ff_00,
  Exited: 0x01_02_00_00,
  InitFailed: 0x01_02_01_00,
  Uninitialized: 0x01_02_02_00,
  NotCreated: 0x01_02_03_00,
  RemovedFromWaitlist: 0x01_03_00_00,
} as const;
export type ReplyCode = (typeof ReplyCode)[keyof typeof ReplyCode];

export const SignalCode = {
  Panic: 100,
  OutOfGas: 101,
  BackendError: 102,
  MemoryOverflow: 103,
  Trap: 104,
  StackLimit: 105,
  CannotInstantiate: 0xffff_ffff,
  RemovedFromWaitlist: 200,
} as const;
export type SignalCode = (typeof SignalCode)[keyof typeof SignalCode];

export const isErrorCode = (code: ReplyCode): boolean => code >>> 24 === 1;

/** Eight hex digits. */
export const replyCodeToHex = (code: ReplyCode): string => code.toString(16).padStart(8, '0');

/** A payload is never changed once it is in a message. */
export interface Message {
  readonly id: MessageId;
  readonly source: ActorId;
  readonly destination: ActorId;
  readonly payload: Uint8Array;
  readonly value: bigint;
  readonly reply?: { readonly to: MessageId; readonly code: ReplyCode } | undefined;
}

/** All that a woken message keeps of its earlier executions. */
export interface CarriedOver {
  readonly outgoingNonce: number;
  readonly reservationNonce: number;
  readonly createdPrograms: readonly ActorId[];
  /** In total; 0 for none. */
  readonly systemReservation: number;
}

/** A message on its way to an entry point. Its gas is in the gas tree, under its id. */
export interface Dispatch extends Message {
  readonly kind: DispatchKind;
  readonly signal?: { readonly from: MessageId; readonly code: SignalCode } | undefined;
  /** Present once the message has waited, by when its value has reached the program. */
  readonly carried?: CarriedOver | undefined;
}

export const NO_BYTES: Uint8Array = new Uint8Array(0);

export function replyTo(original: Message, code: ReplyCode, payload = NO_BYTES, value = 0n): Dispatch {
  const { id, source, destination } = original;
  const reply = { to: id, code };
  return { kind: 'reply', id: replyIdOf(id), source: destination, destination: source, payload, value, reply };
}

export function signalFor(failed: Message, code: SignalCode): Dispatch {
  const { id, destination } = failed;
  const signal = { from: id, code };
  return { kind: 'signal', id: signalIdOf(id), source: SYSTEM_ID, destination, payload: NO_BYTES, value: 0n, signal };
}

/** Replies and signals are never answered. */
export const expectsReply = ({ kind }: Dispatch): boolean => kind === 'init' || kind === 'handle';
