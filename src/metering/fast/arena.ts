import { ValueType, type Module } from '../../wasm/module.js';
import { Op } from '../../wasm/opcodes.js';
import { compileOver, type SmallFunction } from '../../wasm/small-module.js';
import { Mark, MARKS_AT_A_TIME, Slot, type MemoryLayout } from './layout.js';

/** What a module's active data segments put in memory, by the number of each 4 KiB page that they touch. */
export type MemoryImage = ReadonlyMap<number, Uint8Array>;

/** The segments must lie in bounds, at constant addresses. */
export function imageOf(module: Module): MemoryImage {
  const pages = new Map<number, Uint8Array>();
  for (const { mode, bytes } of module.data) {
    if (mode === 'passive' || mode.offset.kind !== 'i32') continue;
    for (let done = 0; done < bytes.length;) {
      const address = mode.offset.value + done;
      const [page, within] = [address >>> Mark.Shift, address % Mark.PageSize];
      const piece = bytes.subarray(done, done + Mark.PageSize - within);
      if (!pages.has(page)) pages.set(page, new Uint8Array(Mark.PageSize));
      pages.get(page)!.set(piece, within);
      done += piece.length;
    }
  }
  return pages;
}

/** A power of two. */
const KEPT_VIEWS = 256;

/** The first marked page from `page` on, or one at or past `end`. */
type NextMark = (page: number, end: number) => number;

/** In JavaScript, looking through 16,000 marks was half the time of an empty call. */
const markFinder: SmallFunction = {
  params: [ValueType.I32, ValueType.I32],
  results: [ValueType.I32],
  locals: [],
  write(out) {
    const advance = (step: number): unknown => out.get(0).i32(step).op(Op.I32Add).set(0);
    out.open(Op.Loop).get(0).access(Op.I64Load, Slot.Marks);
    for (let offset = 8; offset < MARKS_AT_A_TIME; offset += 8)
      out
        .get(0)
        .access(Op.I64Load, Slot.Marks + offset)
        .op(Op.I64Or);
    out.op(Op.I64Eqz).open(Op.If);
    advance(MARKS_AT_A_TIME);
    out.get(0).get(1).op(Op.I32LtU).indexed(Op.BrIf, 1).get(0).op(Op.Return).end().end();
    out.open(Op.Loop).get(0).access(Op.I32Load8U, Slot.Marks).op(Op.I32Eqz).open(Op.If);
    advance(1);
    out.indexed(Op.Br, 1).end().end().get(0);
  },
};

/**
 * A memory that fast modules take turns in. Making a `WebAssembly.Memory` takes milliseconds, and undoing what one
 * call wrote takes about a microsecond.
 */
export class Arena {
  readonly memory: WebAssembly.Memory;
  /** The slots, as u32s and as f64s. */
  readonly words: Uint32Array;
  readonly doubles: Float64Array;
  /** The guest's memory at its largest. */
  readonly guest: Uint8Array;
  private readonly buffer: ArrayBuffer;
  private readonly marks: Uint8Array;
  private readonly nextMark: NextMark;
  private readonly views = Array.from({ length: KEPT_VIEWS }, () => new Uint8Array());
  private readonly viewStarts = new Uint32Array(KEPT_VIEWS);
  private image: MemoryImage = new Map();

  constructor(readonly layout: MemoryLayout) {
    this.memory = new WebAssembly.Memory({ initial: layout.totalPages, maximum: layout.totalPages });
    const buffer = (this.buffer = this.memory.buffer);
    this.words = new Uint32Array(buffer, 0, Slot.Marks / 4);
    this.doubles = new Float64Array(buffer, 0, Slot.Marks / 8);
    this.guest = new Uint8Array(buffer, layout.base, layout.maxBytes);
    this.marks = new Uint8Array(buffer, Slot.Marks, layout.markCount);
    this.nextMark = compileOver(this.memory, markFinder);
  }

  /** The guest's logical size in bytes. */
  get size(): number {
    return this.words[Slot.Size / 4]!;
  }

  /** Makes the guest's memory that of a new instance of the module with this image. */
  reset(image: MemoryImage): void {
    const previous = this.image;
    this.image = image;
    this.restoreMarkedPages();
    if (image !== previous) {
      for (const page of previous.keys()) if (!image.has(page)) this.restore(page);
      for (const page of image.keys()) this.restore(page);
    }
    this.words[Slot.Size / 4] = this.layout.initialBytes;
    this.words[Slot.Stopped / 4] = 0;
  }

  /** Making a view costs as much as a small host function, and a contract passes the same few buffers again and again. */
  view(address: number, length: number): Uint8Array {
    const start = this.layout.base + address;
    const slot = ((address >>> 2) ^ length) & (KEPT_VIEWS - 1);
    const kept = this.views[slot]!;
    if (this.viewStarts[slot] === start && kept.length === length) return kept;
    this.viewStarts[slot] = start;
    return (this.views[slot] = new Uint8Array(this.buffer, start, length));
  }

  /** Writes on the host's behalf. */
  write(address: number, bytes: Uint8Array): void {
    this.guest.set(bytes, address);
    let done = 0;
    do this.marks[(address + done) >>> Mark.Shift] = 1;
    while ((done += Mark.PageSize) < bytes.length);
  }

  private restoreMarkedPages(): void {
    const { marks, nextMark } = this;
    const end = (this.size >>> Mark.Shift) + 1;
    for (let page = nextMark(0, end), restored = -1; page < end; page = nextMark(page + 1, end)) {
      marks[page] = 0;
      if (page > restored) this.restore(page);
      this.restore((restored = page + 1));
    }
  }

  private restore(page: number): void {
    const start = page * Mark.PageSize;
    const original = this.image.get(page);
    if (original === undefined) this.guest.fill(0, start, start + Mark.PageSize);
    else this.guest.set(original, start);
  }
}
