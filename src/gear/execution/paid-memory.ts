import type { GasRecorder } from '../../support/gas-recorder.js';
import { PAGE_SIZE } from '../../wasm/module.js';
import type { GearSchedule } from '../schedule.js';
import { GEAR_PAGE_SIZE, PageState, type ProgramMemory } from '../vm/host.js';
import type { ActiveProgram } from './environment.js';
import type { Funds } from './funds.js';

/** A program's memory with its prices. A page pays once for its first read and once for its first write. */
export class PaidMemory {
  constructor(
    readonly raw: ProgramMemory,
    private readonly stored: ActiveProgram['pages'],
    private readonly funds: Funds,
    private readonly weights: GearSchedule['memoryWeights'],
    private readonly recorder?: GasRecorder,
  ) {}

  /** An empty range lies inside, wherever it starts. */
  holds(pointer: number, length: number): boolean {
    return length === 0 || pointer + length <= this.raw.size * PAGE_SIZE;
  }

  payForInstruction(page: number, from: PageState, to: PageState): void {
    const { lazyPagesSignalRead, lazyPagesSignalWrite, lazyPagesSignalWriteAfterRead } = this.weights;
    const write = from === PageState.Read ? lazyPagesSignalWriteAfterRead : lazyPagesSignalWrite;
    this.pay(page, from, to, to === PageState.Read ? lazyPagesSignalRead : write);
  }

  /** Pays for a range that lies inside and raises its pages, whether or not the syscall goes on to use them. */
  payForSyscall(pointer: number, length: number, to: PageState): void {
    if (length === 0) return;
    const last = Math.floor((pointer + length - 1) / GEAR_PAGE_SIZE);
    for (let page = Math.floor(pointer / GEAR_PAGE_SIZE); page <= last; page++) {
      const from = this.raw.stateOf(page);
      if (from >= to) continue;
      const { lazyPagesHostFuncRead, lazyPagesHostFuncWrite, lazyPagesHostFuncWriteAfterRead } = this.weights;
      const write = from === PageState.Read ? lazyPagesHostFuncWriteAfterRead : lazyPagesHostFuncWrite;
      this.pay(page, from, to, to === PageState.Read ? lazyPagesHostFuncRead : write);
      this.raw.touch(page, to);
    }
  }

  /** Pays for writing a range if it lies inside, and returns whether it does. */
  claim(pointer: number, length: number): boolean {
    if (!this.holds(pointer, length)) return false;
    this.payForSyscall(pointer, length, PageState.Written);
    return true;
  }

  /** Returns whether the memory now has at least that size. A fee that cannot be paid does not end the execution. */
  growTo(size: number): boolean {
    const added = size - this.raw.size;
    if (added <= 0) return true;
    const fee = this.weights.memGrow + added * this.weights.memGrowPerPage;
    if (fee > this.funds.burnable) return false;
    this.funds.payFee(fee);
    this.raw.growTo(size);
    return true;
  }

  private pay(page: number, from: PageState, to: PageState, access: number): void {
    const load = from === PageState.Untouched && this.stored.get(page) !== undefined ? this.weights.loadPageData : 0;
    const upload = to === PageState.Written ? this.weights.uploadPageData : 0;
    const { funds, recorder } = this;
    recorder?.enter('fee', to === PageState.Written ? '[page write]' : '[page read]', funds.burned);
    funds.payForPage(access + load + upload);
    recorder?.leave(funds.burned);
  }
}
