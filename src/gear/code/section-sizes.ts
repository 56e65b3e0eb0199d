import { u32Size } from '../../wasm/byte-writer.js';
import { ValueType, type DataSegment, type FunctionType } from '../../wasm/module.js';
import { addressOf } from './check-memory.js';
import type { Instrumented } from './instrument.js';

const MAX_U32 = 2 ** 32 - 1;
const DATA_PAGE_SIZE = 4096;
const REFERENCE_SIZE = 4;

/** The bytes that each message pays to instantiate, all measured on the instrumented module. */
export interface SectionSizes {
  /** The bodies as encoded, without their count. */
  readonly code: number;
  /** The 4 KiB pages that the segments touch. */
  readonly data: number;
  /** The globals' values. */
  readonly global: number;
  /** 4 for each place in the table. */
  readonly table: number;
  /** 4 for each function that a segment puts in the table. */
  readonly element: number;
  /** As encoded. */
  readonly type: number;
}

export function measureSections({ declarations, codeSize }: Instrumented): SectionSizes {
  const { data, globals, tables, elements, types } = declarations;
  return {
    code: codeSize,
    data: touchedPages(data) * DATA_PAGE_SIZE,
    global: sum(globals, ({ type }) => (type === ValueType.I64 ? 8 : 4)),
    table: Math.min(MAX_U32, REFERENCE_SIZE * sum(tables, ({ initial }) => initial)),
    element: tables.length === 0 ? 0 : REFERENCE_SIZE * sum(elements, ({ items }) => items.length),
    type: u32Size(types.length) + sum(types, encodedSize),
  };
}

function touchedPages(data: readonly DataSegment[]): number {
  const pages = new Set<number>();
  data.forEach((segment, index) => {
    const start = addressOf(segment, index);
    if (segment.bytes.length === 0) return;
    const last = Math.min(MAX_U32, start + segment.bytes.length - 1);
    for (let page = Math.floor(start / DATA_PAGE_SIZE); page * DATA_PAGE_SIZE <= last; page++) pages.add(page);
  });
  return pages.size;
}

function encodedSize({ params, results }: FunctionType): number {
  return 1 + u32Size(params.length) + params.length + u32Size(results.length) + results.length;
}

function sum<T>(items: readonly T[], sizeOf: (item: T) => number): number {
  return items.reduce((total, item) => total + sizeOf(item), 0);
}
