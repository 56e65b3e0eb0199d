import { CodeWriter } from './code-writer.js';
import {
  externalKinds,
  SectionId,
  ValueType,
  type DataSegment,
  type Declarations,
  type ElementSegment,
  type GlobalType,
  type Import,
  type Limits,
  type TableType,
} from './module.js';
import { HEADER } from './read-module.js';
import { ElementFlag } from './read-segments.js';

/**
 * Encodes a module. `bodies` holds each function's size-prefixed body, in order, in any number of pieces. A section
 * with no items is left out, unless it is among `keptSections`.
 */
export function writeModule(
  module: Declarations,
  bodies: readonly Uint8Array[],
  keptSections: readonly SectionId[] = [],
): Uint8Array<ArrayBuffer> {
  const out = new ModuleWriter(
    bodies.reduce((size, piece) => size + piece.length, 4096),
    keptSections,
  );
  out.bytes(HEADER);
  out.section(SectionId.Type, module.types, ({ params, results }) =>
    out.byte(0x60).sizedBytes(params).sizedBytes(results),
  );
  out.section(SectionId.Import, module.imports, (item) => out.import(item));
  out.section(SectionId.Function, module.functions, (typeIndex) => out.u32(typeIndex));
  out.section(SectionId.Table, module.tables, (table) => out.tableType(table));
  out.section(SectionId.Memory, module.memories, (memory) => out.limits(memory));
  out.section(SectionId.Global, module.globals, (global) => out.globalType(global).constant(global.initial).end());
  out.section(SectionId.Export, module.exports, ({ name, kind, index }) =>
    out.name(name).byte(externalKinds.indexOf(kind)).u32(index),
  );
  if (module.start !== undefined) out.byte(SectionId.Start).sized(() => out.u32(module.start!));
  out.section(SectionId.Element, module.elements, (segment) => out.elementSegment(segment));
  if (module.hasDataCount) out.byte(SectionId.DataCount).sized(() => out.u32(module.data.length));
  if (module.functions.length > 0 || keptSections.includes(SectionId.Code)) {
    out
      .byte(SectionId.Code)
      .sized(() => bodies.reduce((rest, piece) => rest.bytes(piece), out.u32(module.functions.length)));
  }
  out.section(SectionId.Data, module.data, (segment) => out.dataSegment(segment));
  for (const { name, bytes } of module.customSections)
    out.byte(SectionId.Custom).sized(() => out.name(name).bytes(bytes));
  return out.written();
}

class ModuleWriter extends CodeWriter {
  constructor(
    capacity: number,
    private readonly keptSections: readonly SectionId[],
  ) {
    super(capacity);
  }

  section<T>(id: SectionId, items: readonly T[], writeItem: (item: T) => unknown): void {
    if (items.length > 0 || this.keptSections.includes(id)) this.byte(id).sized(() => this.list(items, writeItem));
  }

  limits({ initial, maximum }: Limits): this {
    return maximum === undefined ? this.byte(0).u32(initial) : this.byte(1).u32(initial).u32(maximum);
  }

  tableType(table: TableType): this {
    return this.byte(table.element).limits(table);
  }

  globalType({ type, mutable }: GlobalType): this {
    return this.byte(type).byte(Number(mutable));
  }

  import(item: Import): this {
    this.name(item.module).name(item.name).byte(externalKinds.indexOf(item.kind));
    switch (item.kind) {
      case 'function':
        return this.u32(item.typeIndex);
      case 'table':
        return this.tableType(item.type);
      case 'memory':
        return this.limits(item.type);
      case 'global':
        return this.globalType(item.type);
    }
  }

  elementSegment({ mode, type, items }: ElementSegment): this {
    const active = typeof mode === 'object';
    const explicit = active ? mode.explicit || mode.index !== 0 || type !== ValueType.FuncRef : mode === 'declared';
    const indices = items instanceof Uint32Array;
    this.byte(
      (active ? 0 : ElementFlag.Inactive) |
        (explicit ? ElementFlag.Explicit : 0) |
        (indices ? 0 : ElementFlag.Expressions),
    );
    if (active && explicit) this.u32(mode.index);
    if (active) this.constant(mode.offset).end();
    if (!active || explicit) this.byte(indices ? 0 : type);
    return indices
      ? this.list(items, (index) => this.u32(index))
      : this.list(items, (item) => this.constant(item).end());
  }

  dataSegment({ mode, bytes }: DataSegment): this {
    if (mode === 'passive') this.byte(1);
    else this.byte(0).constant(mode.offset).end();
    return this.sizedBytes(bytes);
  }
}
