import type { Module, Placement } from './module.js';

/** Describes the first active segment that would make instantiation trap. Offsets must not come from imports. */
export function findMisplacedSegment({ elements, data, spaces }: Module, memorySize: number): string | undefined {
  const overruns = ({ offset }: Placement, length: number, size: number): boolean =>
    offset.kind === 'i32' && (offset.value >>> 0) + length > size;
  const element = elements.findIndex(
    ({ mode, items }) => typeof mode === 'object' && overruns(mode, items.length, spaces.tables[mode.index]!.initial),
  );
  if (element >= 0) return `element segment ${element} does not fit its table`;
  const segment = data.findIndex(({ mode, bytes }) => mode !== 'passive' && overruns(mode, bytes.length, memorySize));
  return segment < 0 ? undefined : `data segment ${segment} does not fit in memory`;
}
