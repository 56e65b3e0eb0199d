import type { MemoryImage } from '../../metering/fast/arena.js';
import { Mark, Slot } from '../../metering/fast/layout.js';
import { PAGE_SIZE } from '../../wasm/module.js';
import { GEAR_PAGE_SIZE, PageState, type Host, type ProgramMemory } from './host.js';
import { BASE, BASE_PAGES, FLAG_REACH, FLAGS, GRANULES_PER_PAGE, PAGE_SHIFT, STATES } from './layout.js';
import { copyPage } from './spare-pages.js';

/** Where a page's bytes come from. */
export interface PageSource {
  readonly image: MemoryImage;
  /** The pages below this one are the stack. */
  readonly firstStoredPage: number;
  readonly host: () => Pick<Host, 'storedPage'>;
}

/**
 * A memory that is kept between executions. A page gets its bytes when it is first touched, so what an earlier program
 * left is never seen, and starting again takes no more than forgetting which pages were touched.
 */
export class PagedMemory implements ProgramMemory {
  readonly wasm = new WebAssembly.Memory({ initial: BASE_PAGES });
  /** The slots, as u32s and as f64s. Growing replaces them. */
  words!: Uint32Array;
  doubles!: Float64Array;
  private bytes!: Uint8Array<ArrayBuffer>;
  private touched: number[] = [];
  /** What each page is still an exact copy of, if anything. Loading the same again then copies nothing. */
  private readonly originals = new Map<number, Uint8Array | MemoryImage | undefined>();
  private source!: PageSource;

  constructor() {
    this.renewViews();
  }

  get size(): number {
    return this.words[Slot.Size / 4]!;
  }

  reset(source: PageSource, size: number): void {
    for (const page of this.touched) {
      this.bytes[STATES + page] = PageState.Untouched;
      this.bytes.fill(PageState.Untouched, flagOf(page), flagOf(page + 1));
    }
    this.touched = [];
    this.source = source;
    this.growTo(size);
  }

  growTo(size: number): void {
    const missing = BASE_PAGES + size - this.bytes.length / PAGE_SIZE;
    if (missing > 0) {
      this.wasm.grow(missing);
      this.renewViews();
    }
    this.words[Slot.Size / 4] = size;
  }

  stateOf(page: number): PageState {
    return page < this.source.firstStoredPage ? PageState.Written : this.bytes[STATES + page]!;
  }

  touch(page: number, wanted: PageState): void {
    const { bytes } = this;
    const state = Math.max(wanted, this.stateOf(page));
    const previous = bytes[STATES + page]!;
    if (previous === state) return;
    if (previous === PageState.Untouched) this.load(page);
    if (state === PageState.Written) this.originals.set(page, undefined);
    bytes[STATES + page] = state;
    bytes.fill(state, flagOf(page), flagOf(page + 1));
    this.joinFlags(page);
    if (page > 0) this.joinFlags(page - 1);
  }

  view(pointer: number, length: number): Uint8Array {
    this.touchRange(pointer, length, PageState.Read);
    return new Uint8Array(this.bytes.buffer, BASE + pointer, length);
  }

  write(pointer: number, bytes: Uint8Array): void {
    this.touchRange(pointer, bytes.length, PageState.Written);
    this.bytes.set(bytes, BASE + pointer);
  }

  writtenPages(): Map<number, Uint8Array> {
    const pages = new Map<number, Uint8Array>();
    for (const page of this.touched) {
      if (page < this.source.firstStoredPage || this.stateOf(page) !== PageState.Written) continue;
      const copy = copyPage(this.bytes, startOf(page));
      pages.set(page, copy);
      this.originals.set(page, copy);
    }
    return pages;
  }

  private touchRange(pointer: number, length: number, state: PageState): void {
    if (length === 0) return;
    for (let page = pointer >>> PAGE_SHIFT; page <= (pointer + length - 1) >>> PAGE_SHIFT; page++)
      this.touch(page, state);
  }

  private load(page: number): void {
    const { image, firstStoredPage, host } = this.source;
    const stored = page < firstStoredPage ? undefined : host().storedPage(page);
    this.touched.push(page);
    if (this.originals.get(page) === (stored ?? image)) return;
    this.originals.set(page, stored ?? image);
    if (stored !== undefined) return this.bytes.set(stored, startOf(page));
    this.bytes.fill(0, startOf(page), startOf(page + 1));
    for (let within = 0; within < GEAR_PAGE_SIZE; within += Mark.PageSize) {
      const piece = image.get((page * GEAR_PAGE_SIZE + within) / Mark.PageSize);
      if (piece !== undefined) this.bytes.set(piece, startOf(page) + within);
    }
  }

  /** A page's last flags stand for the start of the next page too. */
  private joinFlags(page: number): void {
    const state = Math.min(this.bytes[STATES + page]!, this.bytes[STATES + page + 1]!);
    for (let back = 1; back <= FLAG_REACH; back++) this.bytes[flagOf(page + 1) - back] = state;
  }

  private renewViews(): void {
    const { buffer } = this.wasm;
    this.bytes = new Uint8Array(buffer);
    this.words = new Uint32Array(buffer, 0, STATES / 4);
    this.doubles = new Float64Array(buffer, 0, STATES / 8);
  }
}

function flagOf(page: number): number {
  return FLAGS + page * GRANULES_PER_PAGE;
}

function startOf(page: number): number {
  return BASE + page * GEAR_PAGE_SIZE;
}
