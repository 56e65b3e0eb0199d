import type { MemoryLayout } from '../metering/fast/layout.js';
import { FastPath } from './fast-path.js';

/** More are needed only while calls nest or wait, or for schedules with other memory sizes. */
const MAX_IDLE = 16;

/** Shared by all engines, since each arena reserves gigabytes of address space. */
const idle: FastPath[] = [];

export function takeFastPath(layout: MemoryLayout): FastPath {
  for (let position = idle.length - 1; position >= 0; position--) {
    const { initialBytes, maxBytes } = idle[position]!.layout;
    if (initialBytes !== layout.initialBytes || maxBytes !== layout.maxBytes) continue;
    return position === idle.length - 1 ? idle.pop()! : idle.splice(position, 1)[0]!;
  }
  return new FastPath(layout);
}

export function returnFastPath(path: FastPath, pool = idle): void {
  path.end();
  if (pool.push(path) > MAX_IDLE) pool.shift();
}
