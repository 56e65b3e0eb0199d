import { Metadata, MetadataError, type PayloadCodec } from '../gear/meta/metadata.js';
import { MIB, SIZE_LIMITS, readText } from '../node/files.js';
import { InputError, quote, withPlace } from '../support/input-error.js';
import { parseJson } from '../support/json.js';
import { parseHex } from '../support/parse.js';
import { readArguments } from './arguments.js';

const METADATA_LIMIT = 16 * MIB;

export interface PayloadFormat {
  readonly hex: boolean;
  readonly metadata: Metadata | undefined;
}

export function readMetadata(path: string): Metadata {
  const text = readText(path, METADATA_LIMIT);
  try {
    return Metadata.parse(text);
  } catch (error) {
    throw placed(path, error);
  }
}

/** The bytes of a payload for one of a program's exports. `label` names the argument in an error. */
export async function readPayload(
  label: string,
  argument: string,
  entry: 'init' | 'handle' | 'state',
  { hex, metadata }: PayloadFormat,
): Promise<Uint8Array> {
  const path = argument.length > 1 && argument.startsWith('@') ? argument.slice(1) : undefined;
  if (path !== undefined && (hex || !metadata)) return readArguments(argument, hex);
  const text = path === undefined ? argument : readText(path, SIZE_LIMITS.arguments);
  try {
    if (hex) return parseHex(text.replace(/\s+/g, ''));
    if (metadata) return await encodeJson(text.trim(), entry, metadata[entry].input);
    if (/^0x[\da-f]+$/i.test(text)) throw new InputError(`${quote(text)} would be sent as text; add --hex for bytes`);
    return new TextEncoder().encode(text);
  } catch (error) {
    throw placed(path ?? label, error);
  }
}

async function encodeJson(text: string, entry: string, codec: PayloadCodec | undefined): Promise<Uint8Array> {
  if (codec === undefined) {
    if (text === '') return new Uint8Array();
    throw new InputError(`the metadata gives no type to the input of ${entry}; use --hex to send bytes`);
  }
  // A variant's name or an id needs no quotes, which a shell would take away.
  const isWord = /^(?!(true|false|null)$)([a-z_]\w*|0x[\da-f]*)$/i.test(text);
  return codec.encode(isWord ? text : await parseJson(text));
}

export function placed(place: string, error: unknown): unknown {
  return withPlace(place, error instanceof MetadataError ? new InputError(error.message) : error);
}
