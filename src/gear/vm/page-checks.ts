import { writeHostCall } from '../../metering/fast/host-port.js';
import { Slot } from '../../metering/fast/layout.js';
import type { CodeWriter } from '../../wasm/code-writer.js';
import type { ModuleEditor } from '../../wasm/module-editor.js';
import { ValueType } from '../../wasm/module.js';
import { Op } from '../../wasm/opcodes.js';
import type { Access, AccessGroup, KnownAccess } from './access-groups.js';
import type { GasCounter } from './gas-counter.js';
import type { PageState } from './host.js';
import {
  BASE,
  FLAG_REACH,
  FLAGS,
  GRANULE_SHIFT,
  GRANULE_SIZE,
  PAGE_FAULT,
  PAGE_SHIFT,
  PARKING,
  STATES,
} from './layout.js';

const [I32, I64] = [ValueType.I32, ValueType.I64];

/** An address, and a value of each type that Gear lets a program store. */
export const scratchTypes = [I32, I32, I64];

/** The locals of a function that is being rewritten. */
export interface Locals {
  readonly types: readonly ValueType[];
  readonly gas: number;
  /** The first of `scratchTypes`. */
  readonly scratch: number;
}

/** One flag to test: that of a local's granule, or of granule 0 without one, plus `granules`. */
interface FlagTest {
  readonly local: number | undefined;
  readonly granules: number;
  needed: PageState;
}

/** Writes loads and stores that first see to their pages. The reference finds first touches through page faults. */
export class PageChecks {
  private readonly check: number;
  private readonly scratchGlobals: number[];

  constructor(
    private readonly editor: ModuleEditor,
    private readonly gas: GasCounter,
  ) {
    // (address, offset, size, state)
    const type = { params: [I32, I32, I32, I32], results: [] };
    this.check = editor.addFunction(type, (out) => {
      pushTooLow(out, () => {});
      pushTooLow(out, () => out.get(2).op(Op.I64ExtendI32U).op(Op.I64Add).i64(1).op(Op.I64Sub));
      writeHostCall(out.op(Op.I32Or).open(Op.If), type, PAGE_FAULT, gas.passing).end();
    });
    this.scratchGlobals = scratchTypes.map((scratch) =>
      editor.addGlobal(scratch, scratch === I32 ? { kind: 'i32', value: 0 } : { kind: 'i64', value: 0n }),
    );
  }

  size(): void {
    this.editor.bodies.i32(0).access(Op.I32Load, Slot.Size);
  }

  /** Goes before a group's first access. `carried` is given inside a tight loop. */
  checkGroup({ computed, known }: AccessGroup, locals: Locals, carried: readonly number[] | undefined): void {
    const { bodies: out } = this.editor;
    const { scratch } = locals;
    const operands = computed === undefined ? [] : [scratch];
    if (computed?.stored !== undefined) operands.push(scratch + scratchTypes.lastIndexOf(computed.stored));
    const members = computed === undefined ? known : [{ ...computed, local: scratch, addend: 0 }, ...known];

    for (const operand of operands.toReversed()) out.set(operand);
    pushAnyTooLow(out, flagTestsFor(members));
    out.open(Op.If);
    this.gas.save(locals.gas);
    withParked(out, carried === undefined ? [] : [...carried, ...operands], locals, () => {
      for (const member of members) this.callCheck(member);
    });
    this.gas.load(locals.gas);
    out.end();
    for (const operand of operands) out.get(operand);
  }

  /** Goes before an access in a function that can take no more locals or branches. */
  checkPlainly({ offset, size, stored, needed }: Access): void {
    const { bodies: out } = this.editor;
    const address = this.scratchGlobals[0]!;
    const value = stored === undefined ? undefined : this.scratchGlobals[scratchTypes.lastIndexOf(stored)];
    if (value !== undefined) out.setGlobal(value);
    out.setGlobal(address).getGlobal(address).i32(offset).i32(size).i32(needed).call(this.check).getGlobal(address);
    if (value !== undefined) out.getGlobal(value);
  }

  /** A load or store whose pages have been checked. */
  access({ opcode, offset }: Access): void {
    this.editor.bodies.access(opcode, BASE + offset);
  }

  private callCheck({ local, addend, offset, size, needed }: KnownAccess): void {
    const { bodies: out } = this.editor;
    if (local === undefined) out.i32(addend);
    else if (addend === 0) out.get(local);
    else out.get(local).i32(addend).op(Op.I32Add);
    out.i32(offset).i32(size).i32(needed).call(this.check);
  }
}

/**
 * V8 stores a value that outlives any call, however rare, each time it is computed. A local that is put in memory
 * before the calls and read back after them outlives none, so the turns of a loop that make no call store nothing.
 */
function withParked(out: CodeWriter, parked: readonly number[], { types }: Locals, writeCalls: () => void): void {
  parked.forEach((local, place) => {
    out.i32(0).get(local);
    out.access(types[local] === I32 ? Op.I32Store : Op.I64Store, PARKING + 8 * place);
  });
  writeCalls();
  parked.forEach((local, place) => {
    out.i32(0).access(types[local] === I32 ? Op.I32Load : Op.I64Load, PARKING + 8 * place);
    out.set(local);
  });
}

/** Accesses near one local share a flag. A high flag also shows that adding to the local does not wrap. */
function flagTestsFor(accesses: readonly KnownAccess[]): FlagTest[] {
  const tests: FlagTest[] = [];
  for (const { local, addend, offset, size, needed } of accesses) {
    const start = addend + offset;
    const shared = tests.find((test) => {
      const within = start - test.granules * GRANULE_SIZE;
      return test.local === local && within >= 0 && within + size <= FLAG_REACH * GRANULE_SIZE;
    });
    if (shared === undefined) tests.push({ local, granules: start >>> GRANULE_SHIFT, needed });
    else shared.needed = Math.max(shared.needed, needed);
  }
  return tests;
}

/** A flag that is too low leaves a negative difference, so one branch serves them all. */
function pushAnyTooLow(out: CodeWriter, tests: readonly FlagTest[]): void {
  tests.forEach(({ local, granules, needed }, position) => {
    if (local === undefined) out.i32(0);
    else out.get(local).i32(GRANULE_SHIFT).op(Op.I32ShrU);
    out.access(Op.I32Load8U, FLAGS + granules).i32(needed);
    out.op(tests.length === 1 ? Op.I32LtU : Op.I32Sub);
    if (position > 0) out.op(Op.I32Or);
  });
  if (tests.length > 1) out.i32(0).op(Op.I32LtS);
}

/** Pushes whether a page's state is below the one needed: that of the access's first byte, plus what `advance` adds. */
function pushTooLow(out: CodeWriter, advance: () => unknown): void {
  out.get(0).op(Op.I64ExtendI32U).get(1).op(Op.I64ExtendI32U).op(Op.I64Add);
  advance();
  out.i64(PAGE_SHIFT).op(Op.I64ShrU).op(Op.I32WrapI64).access(Op.I32Load8U, STATES).get(3).op(Op.I32LtU);
}
