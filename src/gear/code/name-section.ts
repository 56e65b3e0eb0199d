// Gear keeps the name section, so its length is priced; and unlike other runtimes it refuses a malformed one.
import { ByteReader } from '../../wasm/byte-reader.js';
import { ByteWriter } from '../../wasm/byte-writer.js';
import type { CustomSection, Module } from '../../wasm/module.js';
import { WasmError } from '../../wasm/wasm-error.js';
import { CodeError } from './code-error.js';

const SECTION_NAME = 'name';
const MAX_NAME_LENGTH = 100_000;

const enum SubsectionId {
  Module = 0,
  Functions = 1,
  Locals = 2,
  Labels = 3,
  Fields = 10,
  LastKnown = 11,
  Last = 0x7f,
}

/** A name, or the names inside a function or type. */
type Entry = readonly [index: number, value: Uint8Array | Entry[]];

/** The subsections, in the module's order. */
export type Names = readonly (
  { readonly id: number; readonly entries: Entry[] } | { readonly id: number; readonly bytes: Uint8Array }
)[];

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** Every name section must be well formed, and the last one is kept. */
export function readNames({ bytes, customSections }: Module): Names | undefined {
  try {
    return customSections
      .filter(({ name }) => name === SECTION_NAME)
      .map((section) => {
        const start = section.bytes.byteOffset - bytes.byteOffset;
        return readSubsections(new ByteReader(bytes, start, start + section.bytes.length));
      })
      .at(-1);
  } catch (error) {
    if (!(error instanceof WasmError)) throw error;
    throw new CodeError('InvalidNameSection', `the name section is malformed: ${error.message}`);
  }
}

function readSubsections(section: ByteReader): Names {
  const subsections = [];
  while (!section.done) {
    const id = section.byte();
    if (id > SubsectionId.Last) section.fail(`unknown subsection ${id}`, section.position - 1);
    const reader = section.split(section.u32());
    subsections.push(readSubsection(id, reader));
    if (!reader.done) reader.fail(`subsection ${id} has bytes after its last name`);
  }
  return subsections;
}

function readSubsection(id: number, reader: ByteReader): Names[number] {
  const entries = (readValue: () => Entry[1]): Entry[] =>
    reader.list('names', Infinity, () => [reader.u32(), readValue()]);
  switch (id) {
    case SubsectionId.Module:
      return { id, bytes: new ByteWriter().sizedBytes(readName(reader, MAX_NAME_LENGTH)).written() };
    case SubsectionId.Locals:
    case SubsectionId.Labels:
    case SubsectionId.Fields:
      return { id, entries: entries(() => entries(() => readName(reader, MAX_NAME_LENGTH))) };
    default:
      if (id > SubsectionId.LastKnown) return { id, bytes: reader.take(reader.end - reader.position) };
      return { id, entries: entries(() => readName(reader, Infinity)) };
  }
}

function readName(reader: ByteReader, limit: number): Uint8Array {
  const start = reader.position;
  const name = reader.take(reader.count('bytes of a name', limit));
  try {
    utf8.decode(name);
  } catch {
    reader.fail('a name is not UTF-8', start);
  }
  return name;
}

/** Gear renumbers only the functions' own names, and leaves those of their locals and labels behind. */
export function writeNames(names: Names, renumber: (functionIndex: number) => number): CustomSection {
  const out = new ByteWriter();
  const writeEntries = (entries: Entry[], areFunctions: boolean): unknown =>
    out.list(entries, ([index, value]) => {
      out.u32(areFunctions ? renumber(index) >>> 0 : index);
      return value instanceof Uint8Array ? out.sizedBytes(value) : writeEntries(value, false);
    });
  for (const part of names) {
    out.byte(part.id);
    if ('bytes' in part) out.sizedBytes(part.bytes);
    else out.sized(() => writeEntries(part.entries, part.id === SubsectionId.Functions));
  }
  return { name: SECTION_NAME, bytes: out.written() };
}
