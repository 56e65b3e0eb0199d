import type { Allocations } from './journal.js';

/** Which 64 KiB pages from `start` up to `end` a program has allocated. The list that it began with is not changed. */
export class Heap {
  constructor(
    public runs: Allocations,
    readonly start: number,
    readonly end: number,
  ) {}

  /** The memory's size at the start of an execution. */
  get top(): number {
    return this.runs.at(-1)?.end ?? this.start;
  }

  has(page: number): boolean {
    const run = this.runs[this.firstRunPast(page)];
    return run !== undefined && run.start <= page;
  }

  /** The lowest place where `count` pages are free. */
  findRoom(count: number): number | undefined {
    let place = this.start;
    for (const run of this.runs) {
      if (run.start - place >= count) break;
      place = run.end;
    }
    return place < this.end && place + count <= this.end ? place : undefined;
  }

  /** The pages must be free. */
  add(start: number, end: number): void {
    const next = this.firstRunPast(start);
    const below = this.runs[next - 1];
    const above = this.runs[next];
    const joinsBelow = below?.end === start;
    const joinsAbove = above?.start === end;
    const run = { start: joinsBelow ? below.start : start, end: joinsAbove ? above.end : end };
    this.runs = this.runs.toSpliced(next - Number(joinsBelow), Number(joinsBelow) + Number(joinsAbove), run);
  }

  /** Returns whether any of the pages was allocated. */
  remove(start: number, end: number): boolean {
    const first = this.firstRunPast(start);
    let past = first;
    while (past < this.runs.length && this.runs[past]!.start < end) past++;
    if (past === first) return false;
    const remains = [
      { start: this.runs[first]!.start, end: start },
      { start: end, end: this.runs[past - 1]!.end },
    ];
    this.runs = this.runs.toSpliced(first, past - first, ...remains.filter((run) => run.start < run.end));
    return true;
  }

  /** The position of the first run that holds `page` or lies above it. */
  private firstRunPast(page: number): number {
    let low = 0;
    let high = this.runs.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.runs[middle]!.end > page) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
