// Small pools of values, so that the steps of a script often name the same key, account or register.
import { sha256 } from '@noble/hashes/sha2.js';
import { concatBytes, hexToBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { littleEndian } from '../../crypto/bytes.js';
import { U64_MAX, u64FromBits, type U64 } from '../../support/u64.js';

const texts = (...all: string[]): Uint8Array[] => all.map((text) => utf8ToBytes(text));
const filled = (length: number, byte: number): Uint8Array => new Uint8Array(length).fill(byte);
const utf16 = (text: string): Uint8Array =>
  concatBytes(...text.split('').map((unit) => littleEndian(unit.charCodeAt(0), 2)));
const around = (...values: bigint[]): U64[] =>
  values.flatMap((value) => [value - 1n, value, value + 1n].map(u64FromBits));

const NAMED = ['contract.near', 'contract.near', 'bob.near', 'alice.near', 'a-b_c.d', 'aa', 'system'];
const IMPLICIT = ['a'.repeat(64), `0x${'1'.repeat(40)}`, `0s${'f'.repeat(40)}`, `0u${'z'.repeat(51)}g`];
export const ACCOUNT_NAMES = [...NAMED, ...IMPLICIT, `0u${'z'.repeat(52)}`];
export const ACCOUNTS = texts(...ACCOUNT_NAMES);

export const KEYS = texts('k', 'key', 'other', '', '__proto__');
export const METHODS = texts('m', 'on_done', 'a,b', 'é');
export const TEXTS = texts('', 'hi', 'é,😀', '\ufeffmarked', '\u001b[2J\n"\\', 'a\0b', 'x'.repeat(70));
export const UTF16_TEXTS = ['', 'hi', '\ufeffé€😀', '\u0100\u0001'].map(utf16);
export const HASHES = [filled(32, 7), filled(32, 0), filled(32, 0xff)];
/** Those of a call's first two yields. */
export const DATA_IDS = [0, 0, 1].map((counter) => sha256(littleEndian(counter, 8)));
export const PUBLIC_KEYS = [32, 32, 64].map((size) => filled(1 + size, 9).with(0, size / 32 - 1));
export const ML_DSA_KEY = filled(1953, 9).with(0, 2);

const NOT_UTF8 = ['ff01', 'eda080', 'c080', 'f4908080', 'e282'].map((hex) => hexToBytes(hex));

/** Bytes that some meaning refuses, by the meaning. */
export const MALFORMED = {
  bytes: [...NOT_UTF8, ...texts('', ',', 'a,,b', 'a,'), filled(31, 7), filled(33, 7)],
  accountId: [...NOT_UTF8, ...texts('', 'a', 'A.b', 'a..b', 'ab\n', 'é1', '-a', 'a'.repeat(65))],
  publicKey: [filled(0, 0), filled(32, 0), filled(34, 0), filled(33, 1), filled(33, 2), filled(33, 3), filled(66, 1)],
  utf8: NOT_UTF8,
  utf16: [utf16('\ud800a'), utf16('a\udc00'), utf16('a\ud800'), filled(3, 0x61)],
};

/** As AssemblyScript keeps a string: after its length. */
export const withLength = (bytes: Uint8Array): Uint8Array => concatBytes(littleEndian(bytes.length, 4), bytes);
export const PREFIXED_TEXTS = UTF16_TEXTS.map(withLength);

const NEAR = 10n ** 24n;
export const AMOUNTS = [0n, 0n, 1n, 5n, NEAR].map((amount) => littleEndian(amount, 16));
/** An account starts with 1,000 NEAR. */
export const EDGE_AMOUNTS = [1000n * NEAR, 1000n * NEAR, 1000n * NEAR + 1n, 2n ** 64n, 2n ** 128n - 1n].map((amount) =>
  littleEndian(amount, 16),
);

export const REGISTERS: readonly U64[] = [0, 1, 2, U64_MAX - 1n];
export const EDGES_32 = [0, 1, 3, 4, 255, 256, 65_535, 65_536, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1];
export const EDGES_64: readonly U64[] = [
  ...EDGES_32,
  ...around(2n ** 32n, 2n ** 53n, 2n ** 61n, 2n ** 63n, U64_MAX - 1n),
];
