import type { CodeWriter } from '../../wasm/code-writer.js';
import { ValueType } from '../../wasm/module.js';
import { Op } from '../../wasm/opcodes.js';
import { Dice } from '../dice.js';
import { ExpressionWriter, globalOf, observe, POINTER_COUNT, VARIABLE_TYPES } from './expression-writer.js';
import { loads, opcodeOf, stores } from './instruction-set.js';
import type { FunctionPlan, StatementKind } from './plan.js';
import { GlobalIndex, hostIndex, hostNames, MEMORY_END, Segment, TEXT } from './surroundings.js';
import type { Surroundings } from './surroundings.js';

const I32 = ValueType.I32,
  I64 = ValueType.I64,
  FuncRef = ValueType.FuncRef;
const NOP = opcodeOf('nop');

/** What the fast path learns about a pointer must end in each of these ways, which chance alone seldom lines up. */
const IDIOMS: readonly (readonly StatementKind[])[] = [
  ['point', 'load', 'store'],
  ['point', 'store', 'load'],
  ['point', 'if', 'store', 'else', 'store', 'end'],
  ['point', 'if', 'store', 'end', 'store'],
  ['point', 'block', 'branch', 'store', 'end', 'store'],
  ['point', 'store', 'loop', 'store', 'point', 'end'],
  ['point', 'load', 'call', 'store'],
  ['point', 'load', 'grow', 'store'],
];

/** Writes one function's locals and code. */
export class BodyWriter {
  private readonly values: ExpressionWriter;
  /** For each open statement, what to write in place of a bare `end`. */
  private readonly closers: (() => unknown)[] = [];

  constructor(
    private readonly out: CodeWriter,
    private readonly module: Surroundings,
    functionIndex: number,
  ) {
    this.values = new ExpressionWriter(out, module, functionIndex);
  }

  write({ statements, seed }: FunctionPlan): void {
    const { out, values } = this;
    // Unused locals make a frame larger, and so dearer to enter.
    const padding = { count: new Dice(seed).pick([0, 0, 0, 1, 60]), type: I64 };
    out.locals([
      { count: 1 + POINTER_COUNT, type: I32 },
      ...VARIABLE_TYPES.map((type) => ({ count: 1, type })),
      padding,
    ]);
    // A pointer of 0 would wrap at its first step back.
    for (let pointer = 1; pointer <= POINTER_COUNT; pointer++) out.i32(8).set(values.turns + pointer);
    for (const statement of statements) {
      values.dice = new Dice(statement.seed, this.module.bend);
      this.writers[statement.kind](values.dice);
    }
    while (this.closers.length > 0) this.closers.pop()!();
    values.dice = new Dice(seed, this.module.bend);
    const { type } = values.labels[0]!;
    if (type !== undefined) values.value(type, 1);
    out.end();
  }

  private readonly writers: Record<StatementKind, (dice: Dice) => unknown> = {
    observe: (dice) => {
      const type = dice.pick(VARIABLE_TYPES);
      this.values.value(type, 3);
      if (dice.chance(0.1)) this.out.op(NOP).op(Op.Drop);
      else observe(this.out, type);
    },
    assign: (dice) => {
      const type = dice.pick(VARIABLE_TYPES);
      this.values.value(type, 2);
      if (type !== FuncRef && dice.chance(0.4)) this.out.setGlobal(globalOf(type));
      else this.out.set(this.values.variable(type));
    },
    load: (dice) => {
      const load = dice.pick(loads);
      observe(this.values.load(load, 1), load.result!);
    },
    store: (dice) => {
      const { opcode, params, accessSize } = dice.pick(stores);
      this.values.address(1);
      this.values.value(params![1]!, dice.pick([0, 0, 2]));
      this.values.access(opcode, accessSize);
    },
    point: () => this.values.point(),
    frame: (dice) => this.openFrame(dice),
    idiom: (dice) => {
      for (const kind of dice.pick(IDIOMS)) this.writers[kind](dice);
    },
    block: () => this.openStatement(Op.Block),
    loop: (dice) => this.openLoop(dice),
    if: () => {
      this.values.condition(2);
      this.openStatement(Op.If);
    },
    else: () => {
      const { labels } = this.values;
      if (labels.at(-1)!.opcode !== Op.If) return;
      labels[labels.length - 1] = { opcode: Op.Else };
      this.out.op(Op.Else);
    },
    end: () => this.closers.pop()?.(),
    branch: (dice) => this.values.branch(dice.chance(this.closers.length > 0 ? 0.4 : 0.05), 1),
    call: () => {
      for (const type of this.values.call(1, () => true) ?? []) observe(this.out, type);
    },
    host: (dice) => this.callHost(dice),
    grow: (dice) => {
      this.out.i32(dice.bent([1, 1, 0, 2], [1023, 1024, 1025, 5000, 0x10000, -1])).indexed(Op.MemoryGrow, 0);
      observe(this.out, I32);
    },
    bulk: (dice) => this.changeMemory(dice),
    table: (dice) => (this.module.changesInstance ? this.changeTable(dice) : this.writers.observe(dice)),
  };

  private openStatement(opcode: Op.Block | Op.If): void {
    this.values.open({ opcode });
    this.closers.push(() => this.values.close());
  }

  /** It tests its count of turns either on entry, when any branch may lead back to it, or at its end. */
  private openLoop(dice: Dice): void {
    const { out, values } = this;
    const most = dice.pick([2, 3, 5, 20]);
    const countTurn = (): CodeWriter => out.get(values.turns).i32(1).op(Op.I32Add).tee(values.turns).i32(most);
    if (this.closers.length === 0) out.i32(0).set(values.turns);
    if (dice.chance(0.5)) {
      const goesBack = dice.chance(0.7);
      values.open({ opcode: Op.Block });
      values.open({ opcode: Op.Loop });
      countTurn().op(Op.I32GtU).indexed(Op.BrIf, 1);
      this.closers.push(() => {
        if (goesBack) out.indexed(Op.Br, 0);
        values.close();
        values.close();
      });
    } else {
      values.open({ opcode: Op.Loop, isEndless: true });
      this.closers.push(() => {
        countTurn().op(Op.I32LtU).indexed(Op.BrIf, 0);
        values.close();
      });
    }
  }

  /** As compilers do, which the fast path recognises. */
  private openFrame(dice: Dice): void {
    const { out } = this;
    out.getGlobal(GlobalIndex.StackPointer).i32(dice.bent([16, 112, 4112, 8208], [MEMORY_END - 8, -MEMORY_END, -16]));
    out.op(Op.I32Sub).tee(this.values.pointer());
    if (dice.chance(0.3)) out.setGlobal(GlobalIndex.StackPointer);
    else out.op(Op.Drop);
  }

  private callHost(dice: Dice): void {
    const { out, values } = this;
    const pushAddress = (): CodeWriter => values.address(0).op(Op.I64ExtendI32U);
    const pushText = (): CodeWriter => out.i64(TEXT.bytes.length).i64(TEXT.address);
    switch (dice.below(8)) {
      case 2:
        pushText().call(hostIndex('log_utf8'));
        return;
      case 3:
        pushAddress().call(hostIndex('attached_deposit'));
        return;
      case 4:
        out.i64(0).call(hostIndex('input')).i64(0);
        pushAddress().call(hostIndex('read_register'));
        return;
      case 5:
        pushText().i64(8);
        pushAddress().i64(1).call(hostIndex('storage_write'));
        break;
      case 6:
        pushText().call(hostIndex('promise_batch_create'));
        break;
      default:
        if (dice.chance(dice.bend)) out.call(hostIndex('panic'));
        out.call(hostIndex('used_gas'));
    }
    observe(out, I64);
  }

  private changeMemory(dice: Dice): void {
    const { out, values } = this;
    const length = dice.bent([3, 0, 16, 4096, 4097, 9000], [20_000, 20_001, 0x10000, MEMORY_END, -1]);
    values.address(0);
    if (dice.chance(0.25)) {
      out.i32(dice.bent([0, 2], [13, 16, 17, -1])).i32(dice.bent([4, 0, 14], [16, 17, -1]));
      out.indexed(Op.MemoryInit, dice.bent([Segment.Passive], [Segment.Active])).byte(0);
    } else if (dice.chance(0.5)) {
      values.address(0).i32(length).indexed(Op.MemoryCopy, 0).byte(0);
    } else {
      values.value(I32, 0).i32(length).indexed(Op.MemoryFill, 0);
    }
  }

  private changeTable(dice: Dice): void {
    const { out, values } = this;
    const { length } = this.module.types;
    const slot = (): CodeWriter => out.i32(dice.bent([length, length, hostNames.length], values.tableEdges));
    const count = (): CodeWriter => out.i32(dice.bent([1, 0, 2], [3, 5000, 10_001, -1]));
    const segment = dice.bent([Segment.Passive], [Segment.Active]);
    switch (dice.below(7)) {
      case 0:
        slot();
        values.value(FuncRef, 1).indexed(Op.TableSet, 0);
        return;
      case 1:
        values.value(FuncRef, 0);
        observe(count().indexed(Op.TableGrow, 0), I32);
        return;
      case 2:
        slot();
        values.value(FuncRef, 0);
        count().indexed(Op.TableFill, 0);
        return;
      case 3:
        slot();
        slot();
        count().indexed(Op.TableCopy, 0).u32(0);
        return;
      case 4:
        slot().i32(dice.bent([0], [1, 2, 3]));
        count().indexed(Op.TableInit, segment).u32(0);
        return;
      default:
        out.indexed(dice.pick([Op.ElemDrop, Op.DataDrop]), segment);
    }
  }
}
