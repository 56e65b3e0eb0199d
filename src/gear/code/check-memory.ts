// The checks on how a program lays out its memory: the stack at the bottom, then data, all within the static pages.
import { PAGE_SIZE, type DataSegment, type Module } from '../../wasm/module.js';
import { exportedGlobal } from './check-interface.js';
import { CodeError } from './code-error.js';

const MAX_STATIC_PAGES = 32_768;
const STACK_END = '__gear_stack_end';

const hex = (address: number): string => `0x${address.toString(16)}`;

export function readStaticPages({ imports }: Module): number {
  const memory = imports.find((item) => item.kind === 'memory');
  if (memory === undefined) {
    throw new CodeError('MemoryNotImported', 'a program must import its memory, as "memory" from "env"');
  }
  const pages = memory.type.initial;
  if (pages > MAX_STATIC_PAGES) {
    throw new CodeError(
      'TooManyStaticPages',
      `the memory starts with ${pages} pages, more than the limit of ${MAX_STATIC_PAGES}`,
    );
  }
  return pages;
}

/** Returns the stack end in pages, and removes the export that declares it. */
export function takeStackEnd(module: Module, staticPages: number): number | undefined {
  const declaration = module.exports.find(({ name, kind }) => name === STACK_END && kind === 'global');
  if (declaration === undefined) return undefined;
  module.exports = module.exports.filter((item) => item !== declaration);

  const { initial } = exportedGlobal(module, declaration);
  if (initial.kind !== 'i32') throw new CodeError('StackEndNotConstant', `${STACK_END} must be an i32.const`);
  const address = initial.value >>> 0;
  if (address % PAGE_SIZE !== 0) {
    throw new CodeError('StackEndNotAligned', `${STACK_END} is ${hex(address)}, which is not a multiple of 64 KiB`);
  }
  if (address > staticPages * PAGE_SIZE) {
    throw new CodeError(
      'StackEndOutsideMemory',
      `${STACK_END} is ${hex(address)}, but static memory ends at ${hex(staticPages * PAGE_SIZE)}`,
    );
  }
  return address / PAGE_SIZE;
}

export function checkData({ data }: Module, staticPages: number, stackEnd: number, maxSegments: number): void {
  if (data.length > maxSegments) {
    throw new CodeError(
      'TooManyDataSegments',
      `${data.length} data segments are more than the limit of ${maxSegments}`,
    );
  }
  data.forEach((segment, index) => {
    const start = addressOf(segment, index);
    const end = start + segment.bytes.length;
    if (start < stackEnd * PAGE_SIZE) {
      throw new CodeError(
        'DataOverlapsStack',
        `data segment ${index} starts at ${hex(start)}, in the stack, which ends at ${hex(stackEnd * PAGE_SIZE)}`,
      );
    }
    if (end > start && end > staticPages * PAGE_SIZE) {
      throw new CodeError(
        'DataOutsideMemory',
        `data segment ${index} ends at ${hex(end)}, but static memory ends at ${hex(staticPages * PAGE_SIZE)}`,
      );
    }
  });
}

export function addressOf({ mode }: DataSegment, index: number): number {
  if (mode !== 'passive' && mode.offset.kind === 'i32') return mode.offset.value >>> 0;
  throw new CodeError('DataOffsetNotConstant', `the offset of data segment ${index} must be an i32.const`);
}
