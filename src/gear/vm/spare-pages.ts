// Allocating and collecting a page's buffer takes many times as long as filling it, so replaced pages are used again.
import { GEAR_PAGE_SIZE } from './host.js';

/** 4 MiB. */
const MAX_SPARE_PAGES = 256;

const spares: ArrayBufferLike[] = [];

/** Takes a page from `copyPage` that nothing will read again. */
export function releasePage(page: Uint8Array): void {
  if (spares.length < MAX_SPARE_PAGES) spares.push(page.buffer);
}

/** The array is new even if its buffer is not, since a page's identity stands for its content. */
export function copyPage(memory: Uint8Array, start: number): Uint8Array {
  const page = new Uint8Array(spares.pop() ?? new ArrayBuffer(GEAR_PAGE_SIZE));
  page.set(memory.subarray(start, start + GEAR_PAGE_SIZE));
  return page;
}
