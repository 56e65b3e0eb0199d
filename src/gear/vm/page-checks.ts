import { writeHostCall, type GasPassing } from '../../metering/fast/host-port.js';
import { Slot } from '../../metering/fast/layout.js';
import type { CodeWriter } from '../../wasm/code-writer.js';
import type { ModuleEditor } from '../../wasm/module-editor.js';
import { ValueType } from '../../wasm/module.js';
import { Op, opcodeTable } from '../../wasm/opcodes.js';
import { PageState } from './host.js';
import { BASE, FLAGS, GRANULE_SHIFT, MAX_OFFSET, PAGE_FAULT, PAGE_SHIFT, STATES } from './layout.js';

const [I32, I64] = [ValueType.I32, ValueType.I64];

/** An address, and a value of each type that Gear lets a program store. */
export const scratchTypes = [I32, I32, I64];

/** Writes loads and stores that first see to their pages. The reference finds first touches through page faults. */
export class PageChecks {
  private readonly check: number;
  private readonly scratchGlobals: number[];

  constructor(
    private readonly editor: ModuleEditor,
    gas: GasPassing,
  ) {
    // (address, offset, size, state)
    const type = { params: [I32, I32, I32, I32], results: [] };
    this.check = editor.addFunction(type, (out) => {
      pushTooLow(out, () => {});
      pushTooLow(out, () => out.get(2).op(Op.I64ExtendI32U).op(Op.I64Add).i64(1).op(Op.I64Sub));
      writeHostCall(out.op(Op.I32Or).open(Op.If), type, PAGE_FAULT, gas).end();
    });
    this.scratchGlobals = scratchTypes.map((scratch) =>
      editor.addGlobal(scratch, scratch === I32 ? { kind: 'i32', value: 0 } : { kind: 'i64', value: 0n }),
    );
  }

  size(): void {
    this.editor.bodies.i32(0).access(Op.I32Load, Slot.Size);
  }

  /** `scratch` is the first local of `scratchTypes`. Without one, the code has neither locals nor branches. */
  access(opcode: number, givenOffset: number, scratch: number | undefined): void {
    const { bodies: out } = this.editor;
    const { params, accessSize } = opcodeTable[opcode]!;
    const offset = Math.min(givenOffset, MAX_OFFSET);
    const value = params![1] === undefined ? undefined : params![1] === I32 ? 1 : 2;
    const needed = value === undefined ? PageState.Read : PageState.Written;
    const set = (slot: number): CodeWriter =>
      scratch === undefined ? out.setGlobal(this.scratchGlobals[slot]!) : out.set(scratch + slot);
    const get = (slot: number): CodeWriter =>
      scratch === undefined ? out.getGlobal(this.scratchGlobals[slot]!) : out.get(scratch + slot);

    if (value !== undefined) set(value);
    set(0);
    if (scratch !== undefined) {
      get(0)
        .i32(GRANULE_SHIFT)
        .op(Op.I32ShrU)
        .access(Op.I32Load8U, FLAGS + (offset >>> GRANULE_SHIFT));
      out.i32(needed).op(Op.I32LtU).open(Op.If);
    }
    get(0).i32(offset).i32(accessSize).i32(needed).call(this.check);
    if (scratch !== undefined) out.end();
    get(0);
    if (value !== undefined) get(value);
    out.access(opcode, BASE + offset);
  }
}

/** Pushes whether a page's state is below the one needed: that of the access's first byte, plus what `advance` adds. */
function pushTooLow(out: CodeWriter, advance: () => unknown): void {
  out.get(0).op(Op.I64ExtendI32U).get(1).op(Op.I64ExtendI32U).op(Op.I64Add);
  advance();
  out.i64(PAGE_SHIFT).op(Op.I64ShrU).op(Op.I32WrapI64).access(Op.I32Load8U, STATES).get(3).op(Op.I32LtU);
}
