import { quote } from '../../support/input-error.js';
import { parseHex } from '../../support/parse.js';
import { ChainError } from '../chain/chain-error.js';
import { NO_BYTES } from '../messages.js';
import type { PayloadCodec } from '../meta/metadata.js';

/**
 * A `Uint8Array` is sent as it is, and `undefined` is no bytes. Anything else is a value of the type that the program's
 * metadata declares. Where there is no such type, a string is UTF-8 text.
 */
export type Payload = unknown;

/** The bytes that hex digits spell, with or without "0x". */
export function fromHex(hex: string): Uint8Array {
  if (typeof hex !== 'string') throw new ChainError('InvalidArgument', `hex must be a string, not ${typeof hex}`);
  return parseHex(hex);
}

export function encodePayload(payload: Payload, codec: PayloadCodec | undefined): Uint8Array {
  if (payload === undefined) return NO_BYTES;
  if (payload instanceof Uint8Array) return new Uint8Array(payload);
  if (codec !== undefined) return codec.encode(payload);
  if (typeof payload !== 'string') {
    throw new ChainError('InvalidArgument', 'no metadata gives this payload a type, so it must be bytes or text');
  }
  if (/^0x[\da-f]*$/i.test(payload)) {
    const advice = "pass fromHex(...) for the bytes that it spells, or a TextEncoder's bytes for the text";
    throw new ChainError('InvalidArgument', `the payload ${quote(payload)} could be text or hex; ${advice}`);
  }
  return new TextEncoder().encode(payload);
}

const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Undefined for bytes that are not UTF-8. */
export function textOf(bytes: Uint8Array): string | undefined {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return undefined;
  }
}
