// A .meta.txt is hex for: a header, the ids of the program's types, and the registry that defines them.
//
//   version  header                      reply             state
//   none     none                        input and output  output
//   1        language: u8, version: u16  input             output
//   2        language: u8, version: u16  input             input and output
import { hexToBytes } from '@noble/hashes/utils.js';
import { quote } from '../../support/input-error.js';
import { readId, readIdPair, type IdPair } from './codecs.js';
import { MetadataError } from './metadata-error.js';
import { Reader } from './scale.js';

export interface MetaFile extends Record<'init' | 'handle' | 'reply' | 'others' | 'signal' | 'state', IdPair> {
  readonly registry: Uint8Array;
}

/** Real files have a few thousand characters. */
const MAX_TEXT = 4 * 2 ** 20;
const HEADER_LENGTH = 3;
/** Rust is 0, and AssemblyScript 1. */
const LAST_LANGUAGE = 1;
const LAST_VERSION = 2;

export function bytesOfMetaText(file: string | Uint8Array): Uint8Array {
  if (typeof file !== 'string' && !(file instanceof Uint8Array))
    throw new MetadataError('metadata must be the text of a .meta.txt, as a string or a Uint8Array');
  if (file.length > MAX_TEXT) throw new MetadataError(`the metadata is longer than ${MAX_TEXT / 2 ** 20} MiB`);
  const text = typeof file === 'string' ? file : new TextDecoder().decode(file);
  if (text.startsWith('\0asm')) throw new MetadataError('this is a WebAssembly module, not the text of a .meta.txt');

  // UTF-16 that was read as UTF-8 has a mangled byte-order mark, and a zero beside each digit.
  const bare = text.replace(/^\uFFFD{2}|\s/g, '').replaceAll('\0', '');
  const digits = bare.replace(/^0x/i, '');
  if (digits === '') throw new MetadataError('the metadata is empty');
  if (/[^\da-f]/i.test(digits))
    throw new MetadataError(`the metadata must be hex, but has ${quote(digits.replace(/^[\da-f]*/i, ''))}`);
  if (digits.length % 2 === 1)
    throw new MetadataError('the metadata has an odd number of hex digits; is it cut short?');
  return hexToBytes(digits);
}

/** Nothing marks a file that has no header, so a layout is right if it accounts for every byte. */
export function readMetaFile(bytes: Uint8Array): MetaFile {
  const [language = 0, low = 0, high = 0] = bytes;
  const version = low + 256 * high;
  const isKnown = language <= LAST_LANGUAGE && version >= 1 && version <= LAST_VERSION;
  let first: MetadataError | undefined;
  for (const layout of isKnown ? [version, undefined] : [undefined]) {
    try {
      return readLayout(bytes, layout);
    } catch (error) {
      if (!(error instanceof MetadataError)) throw error;
      first ??= error;
    }
  }
  // Without a header, the first two bytes are Options' tags or the start of the id 0.
  if (isKnown || (language <= 1 && low <= 1)) throw first!;
  if (language > LAST_LANGUAGE)
    throw new MetadataError(`this is not a program's metadata: its language is ${language}`);
  throw new MetadataError(`the metadata has version ${version}, and only versions up to ${LAST_VERSION} can be read`);
}

function readLayout(bytes: Uint8Array, version: number | undefined): MetaFile {
  const reader = new Reader(bytes, () => 'the metadata');
  if (version !== undefined) reader.bytes(HEADER_LENGTH);
  const file = {
    init: readIdPair(reader),
    handle: readIdPair(reader),
    reply: version === undefined ? readIdPair(reader) : { input: readId(reader) },
    others: readIdPair(reader),
    signal: { output: readId(reader) },
    state: version === 2 ? readIdPair(reader) : { output: readId(reader) },
    registry: reader.bytes(reader.count()),
  };
  reader.end();
  return file;
}
