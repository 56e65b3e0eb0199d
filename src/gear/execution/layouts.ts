import { ID_LENGTH, idFromBytes, writeId, type Id } from '../ids.js';
import type { CreatedProgram } from './journal.js';

/** How a syscall's input of a fixed size lies in memory. Integers are little-endian, and nothing is padded. */
export interface InputLayout<T> {
  readonly size: number;
  read(bytes: Uint8Array): T;
}

export interface OutputLayout<T> {
  readonly size: number;
  write(value: T, bytes: Uint8Array, at: number): void;
}

const VALUE_LENGTH = 16;

function readValue(bytes: Uint8Array, at: number): bigint {
  let last = at + VALUE_LENGTH - 1;
  while (last >= at && bytes[last] === 0) last--;
  let value = 0n;
  for (; last >= at; last--) value = (value << 8n) | BigInt(bytes[last]!);
  return value;
}

export function writeU32(value: number, bytes: Uint8Array, at: number): void {
  for (let i = 0; i < 4; i++) bytes[at + i] = value >>> (8 * i);
}

function writeU64(value: number, bytes: Uint8Array, at: number): void {
  writeU32(value, bytes, at);
  writeU32(value / 2 ** 32, bytes, at + 4);
}

function writeValue(value: bigint, bytes: Uint8Array, at: number): void {
  for (let i = 0; i < VALUE_LENGTH; i += 4, value >>= 32n) writeU32(Number(BigInt.asUintN(32, value)), bytes, at + i);
}

const input = <T>(size: number, read: InputLayout<T>['read']): InputLayout<T> => ({ size, read });
const output = <T>(size: number, write: OutputLayout<T>['write']): OutputLayout<T> => ({ size, write });

export const idIn = input(ID_LENGTH, (bytes) => idFromBytes(bytes));
export const hashIn = input(ID_LENGTH, (bytes) => bytes);
export const valueIn = input(VALUE_LENGTH, (bytes) => readValue(bytes, 0));

export const idAndValueIn = input(ID_LENGTH + VALUE_LENGTH, (bytes) => ({
  id: idFromBytes(bytes),
  value: readValue(bytes, ID_LENGTH),
}));

export const reservationIdAndValueIn = input(2 * ID_LENGTH + VALUE_LENGTH, (bytes) => ({
  reservation: idFromBytes(bytes),
  id: idFromBytes(bytes, ID_LENGTH),
  value: readValue(bytes, 2 * ID_LENGTH),
}));

const idOut = output<Id>(ID_LENGTH, writeId);

/** What a syscall can write as its result. */
export const outputs = {
  nothing: output<void>(0, () => {}),
  u32: output(4, writeU32),
  u64: output(8, writeU64),
  handle: output(4, writeU32),
  value: output(VALUE_LENGTH, writeValue),
  actorId: idOut,
  messageId: idOut,
  reservationId: idOut,
  replyCode: output<number>(4, (code, bytes, at) => {
    for (let i = 0; i < 4; i++) bytes[at + i] = code >>> (24 - 8 * i);
  }),
  messageAndActorId: output<CreatedProgram>(2 * ID_LENGTH, ({ initMessageId, programId }, bytes, at) => {
    writeId(initMessageId, bytes, at);
    writeId(programId, bytes, at + ID_LENGTH);
  }),
  heightAndHash: output<{ height: number; hash: Uint8Array }>(4 + ID_LENGTH, ({ height, hash }, bytes, at) => {
    writeU32(height, bytes, at);
    bytes.set(hash, at + 4);
  }),
} as const;

/** Version 1 of what `gr_env_vars` writes. */
export function encodeEnvVars(existentialDeposit: bigint, mailboxThreshold: number, valuePerGas: bigint): Uint8Array {
  const performancePercent = 100;
  const gasPerValue = valuePerGas === 1n ? 1 : 0;
  const bytes = new Uint8Array(52);
  writeU32(performancePercent, bytes, 0);
  writeValue(existentialDeposit, bytes, 4);
  writeU64(mailboxThreshold, bytes, 20);
  writeU64(gasPerValue, bytes, 28);
  writeValue(valuePerGas, bytes, 36);
  return bytes;
}
