import { blake2b } from '@noble/hashes/blake2.js';

/** "0x" and 64 lower-case hex digits, so that an id can key a Map and ids sort as their bytes do. */
export type Id = `0x${string}`;
export type ActorId = Id;
export type MessageId = Id;
export type CodeId = Id;
export type ReservationId = Id;

export const ID_LENGTH = 32;
export const ZERO_ID: Id = `0x${'00'.repeat(ID_LENGTH)}`;
/** The source of signals: "gear" eight times. */
export const SYSTEM_ID: ActorId = `0x${'67656172'.repeat(8)}`;

const HEX_DIGITS = Uint8Array.from('0123456789abcdef', (digit) => digit.charCodeAt(0));

/** Reused, so that an id is made in one piece: a string joined from parts has to be copied before it can key a Map. */
const characters = Array.from(ZERO_ID, (character) => character.charCodeAt(0));

export function idFromBytes(bytes: Uint8Array, at = 0): Id {
  for (let i = 0; i < ID_LENGTH; i++) {
    characters[2 * i + 2] = HEX_DIGITS[bytes[at + i]! >> 4]!;
    characters[2 * i + 3] = HEX_DIGITS[bytes[at + i]! & 15]!;
  }
  return String.fromCharCode(...characters) as Id;
}

const digitValue = (character: number): number => (character & 15) + 9 * (character >> 6);

export function writeId(id: Id, bytes: Uint8Array, at: number): void {
  for (let i = 0; i < ID_LENGTH; i++)
    bytes[at + i] = (digitValue(id.charCodeAt(2 * i + 2)) << 4) | digitValue(id.charCodeAt(2 * i + 3));
}

export function idToBytes(id: Id): Uint8Array {
  const bytes = new Uint8Array(ID_LENGTH);
  writeId(id, bytes, 0);
  return bytes;
}

export function hash256(...parts: Uint8Array[]): Uint8Array {
  const hash = blake2b.create({ dkLen: ID_LENGTH });
  for (const part of parts) hash.update(part);
  return hash.digest();
}

function derive(prefix: string, ...parts: Uint8Array[]): Id {
  return idFromBytes(hash256(new TextEncoder().encode(prefix), ...parts));
}

function littleEndian(value: number, length: number): Uint8Array {
  return Uint8Array.from({ length }, (_, i) => Math.floor(value / 256 ** i) % 256);
}

export const codeIdOf = (original: Uint8Array): CodeId => derive('', original);

export const programIdFromUser = (code: CodeId, salt: Uint8Array): ActorId =>
  derive('program_from_user', idToBytes(code), salt);

export const programIdFromProgram = (creating: MessageId, code: CodeId, salt: Uint8Array): ActorId =>
  derive('program_from_wasm', idToBytes(creating), idToBytes(code), salt);

export const messageIdFromUser = (block: number, user: ActorId, nonce: number): MessageId =>
  derive('external', littleEndian(block, 4), idToBytes(user), littleEndian(nonce, 16));

export const outgoingIdOf = (current: MessageId, nonce: number): MessageId =>
  derive('outgoing', idToBytes(current), littleEndian(nonce, 4));

export const replyIdOf = (original: MessageId): MessageId => derive('reply', idToBytes(original));

export const signalIdOf = (original: MessageId): MessageId => derive('signal', idToBytes(original));

export const reservationIdOf = (current: MessageId, nonce: number): ReservationId =>
  derive('reservation', idToBytes(current), littleEndian(nonce, 8));
