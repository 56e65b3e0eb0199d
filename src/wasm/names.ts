// The name section. It carries no meaning, so one that cannot be read is ignored rather than refused.
import { ByteReader } from './byte-reader.js';
import { ByteWriter } from './byte-writer.js';
import type { CustomSection, Declarations } from './module.js';
import { WasmError } from './wasm-error.js';

const SECTION_NAME = 'name';

/** The subsections that are keyed by function. */
const enum Subsection {
  Functions = 1,
  Locals = 2,
  Labels = 3,
}

type Entry = readonly [index: number, name: Uint8Array];

const lenient = new TextDecoder('utf-8', { ignoreBOM: true });

/** A name for each function that has one: from the name section, or else that of an export or import. */
export function functionNames({ customSections, imports, exports }: Declarations): Map<number, string> {
  const imported = imports.filter(({ kind }) => kind === 'function');
  const names = new Map(imported.map(({ name }, index) => [index, name]));
  for (const { name, kind, index } of exports.toReversed()) if (kind === 'function') names.set(index, name);
  for (const section of customSections.filter(({ name }) => name === SECTION_NAME)) {
    readSubsections(section, (id, reader) => {
      if (id === Subsection.Functions)
        for (const [index, name] of readEntries(reader)) names.set(index, lenient.decode(name));
    });
  }
  return names;
}

/**
 * Keeps name sections true after functions named `added` are put before all others. Labels move up by `labelShift`;
 * without one, they are dropped.
 */
export function shiftNames(
  sections: readonly CustomSection[],
  added: readonly string[],
  labelShift?: number,
): CustomSection[] {
  const addedEntries = added.map((name, index): Entry => [index, new TextEncoder().encode(name)]);

  function shift(id: number, reader: ByteReader, out: ByteWriter): void {
    if (id === Subsection.Functions) {
      writeEntries(out, [...addedEntries, ...readEntries(reader, added.length)]);
    } else if (id === Subsection.Locals || id === Subsection.Labels) {
      const count = reader.count('functions');
      out.u32(count);
      for (let left = count; left > 0; left--) {
        writeEntries(
          out.u32(reader.u32() + added.length),
          readEntries(reader, id === Subsection.Labels ? labelShift : 0),
        );
      }
    } else {
      out.bytes(reader.take(reader.end - reader.position));
    }
  }

  return sections.flatMap((section) => {
    if (section.name !== SECTION_NAME) return [section];
    const out = new ByteWriter(section.bytes.length);
    const isReadable = readSubsections(section, (id, reader) => {
      if (id !== Subsection.Labels || labelShift !== undefined) out.byte(id).sized(() => shift(id, reader, out));
    });
    return isReadable ? [{ name: SECTION_NAME, bytes: out.written() }] : [];
  });
}

/** Returns false if the section is malformed. */
function readSubsections({ bytes }: CustomSection, read: (id: number, content: ByteReader) => void): boolean {
  try {
    for (const reader = new ByteReader(bytes); !reader.done;) read(reader.byte(), reader.split(reader.u32()));
    return true;
  } catch (error) {
    if (error instanceof WasmError) return false;
    throw error;
  }
}

function readEntries(reader: ByteReader, shift = 0): Entry[] {
  return reader.list('names', Infinity, () => [reader.u32() + shift, reader.take(reader.u32())]);
}

function writeEntries(out: ByteWriter, entries: readonly Entry[]): void {
  out.list(entries, ([index, name]) => out.u32(index).sizedBytes(name));
}
