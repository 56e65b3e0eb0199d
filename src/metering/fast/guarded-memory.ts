import type { CodeWriter } from '../../wasm/code-writer.js';
import type { ModuleEditor } from '../../wasm/module-editor.js';
import { PAGE_SIZE, ValueType } from '../../wasm/module.js';
import { Op } from '../../wasm/opcodes.js';
import type { Guard } from './access-plan.js';
import { Mark, Slot, type MemoryLayout } from './layout.js';

const I32 = ValueType.I32;
const PAGE_SHIFT = Math.log2(PAGE_SIZE);

/**
 * Writes the code that gives a guest a memory of its own size inside a larger one that is kept between calls:
 * bounds checks against the logical size, dirty marks, and the shift to the guest's base.
 */
export class GuardedMemory {
  private readonly out: CodeWriter;
  private readonly helpers = new Map<number, number>();

  constructor(
    private readonly editor: ModuleEditor,
    private readonly layout: MemoryLayout,
  ) {
    this.out = editor.bodies;
  }

  /** Checks and marks the address in `local`. */
  guard({ extent, markOffset }: Guard, local: number): void {
    const { out } = this;
    if (extent > this.layout.initialBytes) {
      out.get(local).op(Op.I64ExtendI32U).i64(extent).op(Op.I64Add);
      trapIfPastSize(out);
    } else if (extent > 0) {
      pushSize(out.get(local)).i32(extent).op(Op.I32Sub).op(Op.I32GtU).trapIf();
    }
    if (markOffset === undefined) return;
    out.get(local);
    if (markOffset > 0) out.i32(markOffset).op(Op.I32Add);
    markAddress(out);
  }

  /** A load or store whose address has been guarded. */
  access(opcode: number, offset: number): void {
    // A larger offset would overflow, and its guard never passes.
    this.out.access(opcode, this.layout.base + Math.min(offset, this.layout.maxBytes));
  }

  size(): void {
    pushSize(this.out).i32(PAGE_SHIFT).op(Op.I32ShrU);
  }

  /** `memory.grow`, `memory.copy` or `memory.fill`. */
  bulk(opcode: Op.MemoryGrow | Op.MemoryCopy | Op.MemoryFill): void {
    this.out.call(this.helper(opcode));
  }

  /** `memory.init`. It names its segment, so only the destination's part can be a shared function. */
  init(segment: number, sourceLocal: number, lengthLocal: number): void {
    this.out.set(lengthLocal).set(sourceLocal).get(lengthLocal).call(this.helper(Op.MemoryInit));
    this.out.get(sourceLocal).get(lengthLocal).indexed(Op.MemoryInit, segment).byte(0);
  }

  private helper(opcode: number): number {
    if (!this.helpers.has(opcode)) this.helpers.set(opcode, this.addHelper(opcode));
    return this.helpers.get(opcode)!;
  }

  private addHelper(opcode: number): number {
    const { editor } = this;
    const range = { params: [I32, I32, I32], results: [] };
    switch (opcode) {
      case Op.MemoryGrow:
        return editor.addFunction({ params: [I32], results: [I32] }, (out) => this.writeGrow(out));
      case Op.MemoryCopy:
        return editor.addFunction(range, (out) => {
          checkRange(out, 1, 2);
          this.pushWritable(out, 0, 2).get(1).i32(this.layout.base).op(Op.I32Add);
          out.get(2).indexed(Op.MemoryCopy, 0).byte(0);
        });
      case Op.MemoryFill:
        return editor.addFunction(range, (out) => this.pushWritable(out, 0, 2).get(1).get(2).indexed(Op.MemoryFill, 0));
      default:
        return editor.addFunction({ params: [I32, I32], results: [I32] }, (out) => this.pushWritable(out, 0, 1));
    }
  }

  private writeGrow(out: CodeWriter): void {
    pushSize(out.get(0).i32(this.layout.maxBytes)).op(Op.I32Sub).i32(PAGE_SHIFT).op(Op.I32ShrU).op(Op.I32GtU);
    out.open(Op.If).i32(-1).op(Op.Return).end();
    pushSize(out).i32(PAGE_SHIFT).op(Op.I32ShrU);
    pushSize(out.i32(0)).get(0).i32(PAGE_SHIFT).op(Op.I32Shl).op(Op.I32Add).access(Op.I32Store, Slot.Size);
  }

  /** Checks and marks a range, and pushes its shifted start. */
  private pushWritable(out: CodeWriter, start: number, length: number): CodeWriter {
    checkRange(out, start, length);
    markAddress(out.get(start));
    out.get(length).i32(Mark.PageSize).op(Op.I32GtU).open(Op.If);
    out
      .get(start)
      .i32(Mark.Shift)
      .op(Op.I32ShrU)
      .i32(Slot.Marks + 1)
      .op(Op.I32Add);
    out.i32(1).get(length).i32(Mark.Shift).op(Op.I32ShrU).indexed(Op.MemoryFill, 0).end();
    return out.get(start).i32(this.layout.base).op(Op.I32Add);
  }
}

function pushSize(out: CodeWriter): CodeWriter {
  return out.i32(0).access(Op.I32Load, Slot.Size);
}

function trapIfPastSize(out: CodeWriter): void {
  pushSize(out).op(Op.I64ExtendI32U).op(Op.I64GtU).trapIf();
}

function checkRange(out: CodeWriter, start: number, length: number): void {
  trapIfPastSize(out.get(start).op(Op.I64ExtendI32U).get(length).op(Op.I64ExtendI32U).op(Op.I64Add));
}

function markAddress(out: CodeWriter): void {
  out.i32(Mark.Shift).op(Op.I32ShrU).i32(1).access(Op.I32Store8, Slot.Marks);
}
