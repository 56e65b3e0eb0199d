import { blake2b } from '@noble/hashes/blake2.js';
import { shortHash } from './short-hash.js';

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

/** The input of one kind of id: a prefix, fields that fit one block, and perhaps a salt. Its buffer is reused. */
class Preimage {
  private readonly bytes: Uint8Array;
  private at = 0;

  constructor(
    private readonly prefix: string,
    fieldsLength: number,
  ) {
    this.bytes = new Uint8Array(prefix.length + fieldsLength);
    this.bytes.set(new TextEncoder().encode(prefix));
  }

  start(): this {
    this.at = this.prefix.length;
    return this;
  }

  id(id: Id): this {
    writeId(id, this.bytes, this.at);
    this.at += ID_LENGTH;
    return this;
  }

  littleEndian(value: number, length: number): this {
    for (let i = 0; i < length; i++, value = Math.floor(value / 256)) this.bytes[this.at++] = value;
    return this;
  }

  hash(salt?: Uint8Array): Id {
    return idFromBytes(salt === undefined ? shortHash(this.bytes) : hash256(this.bytes, salt));
  }
}

const programFromUser = new Preimage('program_from_user', ID_LENGTH);
const programFromProgram = new Preimage('program_from_wasm', 2 * ID_LENGTH);
const external = new Preimage('external', 4 + ID_LENGTH + 16);
const outgoing = new Preimage('outgoing', ID_LENGTH + 4);
const reply = new Preimage('reply', ID_LENGTH);
const signal = new Preimage('signal', ID_LENGTH);
const reservation = new Preimage('reservation', ID_LENGTH + 8);

export const codeIdOf = (original: Uint8Array): CodeId => idFromBytes(hash256(original));

export const programIdFromUser = (code: CodeId, salt: Uint8Array): ActorId =>
  programFromUser.start().id(code).hash(salt);

export const programIdFromProgram = (creating: MessageId, code: CodeId, salt: Uint8Array): ActorId =>
  programFromProgram.start().id(creating).id(code).hash(salt);

export const messageIdFromUser = (block: number, user: ActorId, nonce: number): MessageId =>
  external.start().littleEndian(block, 4).id(user).littleEndian(nonce, 16).hash();

export const outgoingIdOf = (current: MessageId, nonce: number): MessageId =>
  outgoing.start().id(current).littleEndian(nonce, 4).hash();

export const replyIdOf = (original: MessageId): MessageId => reply.start().id(original).hash();

export const signalIdOf = (original: MessageId): MessageId => signal.start().id(original).hash();

export const reservationIdOf = (current: MessageId, nonce: number): ReservationId =>
  reservation.start().id(current).littleEndian(nonce, 8).hash();
