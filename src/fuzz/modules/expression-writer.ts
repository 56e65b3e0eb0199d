import type { CodeWriter } from '../../wasm/code-writer.js';
import { BlockType } from '../../wasm/instructions.js';
import { PAGE_SIZE, ValueType } from '../../wasm/module.js';
import { Op } from '../../wasm/opcodes.js';
import { Dice } from '../dice.js';
import { constantOf } from './constants.js';
import { loads, opcodeOf, operators, type Instruction } from './instruction-set.js';
import { EDGE_ADDRESSES, EDGE_OFFSETS, GlobalIndex, hostIndex, hostNames, NUMBER_TYPES } from './surroundings.js';
import {
  MEMORY_END,
  SMALL_OFFSETS,
  STRIDE,
  USUAL_ADDRESSES,
  USUAL_OFFSETS,
  type Surroundings,
} from './surroundings.js';

const I32 = ValueType.I32,
  I64 = ValueType.I64,
  F32 = ValueType.F32,
  FuncRef = ValueType.FuncRef;
const AND = opcodeOf('i32.and');
const I64_OR = opcodeOf('i64.or');
const FROM_I32_TO_F32 = opcodeOf('f32.convert_i32_s');
const FROM_I32_TO_F64 = opcodeOf('f64.convert_i32_s');

/** A function's locals, after its parameters: a count of loop turns, the pointers, and then the variables. */
export const POINTER_COUNT = 3;
export const VARIABLE_TYPES = [...NUMBER_TYPES, I32, FuncRef];

export interface Label {
  readonly opcode: Op.Block | Op.Loop | Op.If | Op.Else;
  /** What a branch to it carries. */
  readonly type?: ValueType | undefined;
  /** A loop that does not count its turns on entry, so that a branch to it may never end. */
  readonly isEndless?: boolean;
}

/** Writes code that leaves one value of a wanted type, in one function. */
export class ExpressionWriter {
  dice = new Dice(0);
  readonly labels: Label[];
  readonly turns: number;
  private readonly variables: { readonly index: number; readonly type: ValueType }[];

  constructor(
    private readonly out: CodeWriter,
    private readonly module: Surroundings,
    private readonly functionIndex: number,
  ) {
    const { params, results } = module.types[functionIndex]!;
    this.labels = [{ opcode: Op.Block, type: results[0] }];
    this.turns = params.length;
    this.variables = [
      ...params.map((type, index) => ({ index, type })),
      ...VARIABLE_TYPES.map((type, position) => ({ index: this.turns + 1 + POINTER_COUNT + position, type })),
    ];
  }

  /** Mostly the same one, so that one bounds check comes to stand for several. */
  pointer(): number {
    return (
      this.turns +
      1 +
      (this.dice.chance(this.module.focus === 'everything' ? 0.5 : 0.15) ? this.dice.pick([1, 1, 2]) : 0)
    );
  }

  variable(type: ValueType): number {
    return this.dice.pick(this.variables.filter((variable) => variable.type === type)).index;
  }

  value(type: ValueType, depth: number): CodeWriter {
    const { out, dice } = this;
    if (depth <= 0 || !dice.chance(0.85)) return this.leaf(type);
    const below = depth - 1;
    const yielding = (list: readonly Instruction[]): Instruction =>
      dice.pick(list.filter(({ result }) => result === type));
    switch (dice.below(type === FuncRef ? 7 : 20)) {
      case 0:
        return this.value(type, below).tee(this.variable(type));
      case 1:
        return this.select(type, below);
      case 2:
      case 3:
        return this.block(type, below);
      case 4:
        return this.conditional(type, below);
      case 5:
        return this.call(below, (result) => result === type) ? out : this.leaf(type);
      case 6:
        return this.query(type);
      case 7:
      case 8:
        return this.load(yielding(loads), below);
      default:
        return this.operator(yielding(operators), below);
    }
  }

  /** Often one that differs between the turns of a loop. */
  condition(depth: number): CodeWriter {
    const { out, dice } = this;
    if (dice.chance(0.4))
      return out
        .get(this.turns)
        .i32(dice.pick([1, 2, 3]))
        .op(AND);
    return dice.chance(0.3) ? out.i32(dice.below(2)) : this.value(I32, depth);
  }

  load({ opcode, accessSize }: Instruction, depth: number): CodeWriter {
    this.address(depth);
    return this.access(opcode, accessSize);
  }

  access(opcode: number, size: number): CodeWriter {
    const { dice } = this;
    const { focus } = this.module;
    const isSmall = focus === 'bounds' || (focus === 'marks' && !dice.chance(0.15));
    const offset = isSmall ? dice.pick(SMALL_OFFSETS) : dice.bent(USUAL_OFFSETS, EDGE_OFFSETS);
    return this.out.indexed(opcode, dice.below(Math.log2(size) + 1)).u32(offset);
  }

  /** Gives a pointer a new value. */
  point(): void {
    const { out, dice } = this;
    const pointer = this.pointer();
    const { focus } = this.module;
    if (focus === 'everything') this.address(1);
    else if (dice.chance(0.3))
      out
        .get(pointer)
        .i32(focus === 'marks' ? STRIDE : dice.pick([1, 4, 8]))
        .op(Op.I32Add);
    else if (focus === 'marks') out.i32(STRIDE * dice.below(48) + dice.pick([8, 8, 4090]));
    else out.i32(dice.chance(0.6) ? MEMORY_END - 3 - dice.below(16) : 1024);
    out.set(pointer);
  }

  /** In each of the forms that the fast path's planner tells apart. */
  address(depth: number): CodeWriter {
    const { out, dice } = this;
    if (this.module.focus !== 'everything' && !dice.chance(0.1)) {
      out.get(this.pointer());
      return dice.chance(0.15) ? out.i32(dice.pick([1, 4, -4])).op(Op.I32Add) : out;
    }
    switch (dice.below(12)) {
      case 6:
      case 7:
        return out
          .get(this.pointer())
          .i32(dice.bent([4, 8, 64, 4000, 4096], [-4, -8, -4096, 2 ** 31]))
          .op(Op.I32Add);
      case 8:
        return out.i32(dice.bent(USUAL_ADDRESSES, EDGE_ADDRESSES));
      case 9:
        return this.address(0).tee(this.pointer());
      case 10:
        return this.value(I32, depth)
          .i32(dice.bent([0x3fff], [-1]))
          .op(AND);
      case 11:
        out.indexed(Op.MemorySize, 0).i32(PAGE_SIZE).op(Op.I32Mul);
        return out.i32(dice.bent([12_288], [4104, 108, 24, 16, 12, 8, 4, 0])).op(Op.I32Sub);
      default:
        return out.get(this.pointer());
    }
  }

  /** Calls a function whose result is wanted, and returns its type; or nothing if there is none. Only a bend recurses. */
  call(depth: number, isWanted: (result: ValueType | undefined) => boolean): readonly ValueType[] | undefined {
    const { out, dice, module } = this;
    const first = dice.chance(dice.bend) ? hostNames.length : this.functionIndex + 1;
    const callees = [...module.types.keys()].filter(
      (index) => (index >= first || index === hostIndex('used_gas')) && isWanted(module.types[index]!.results[0]),
    );
    if (callees.length === 0) return undefined;
    const callee = dice.pick(callees.reverse());
    const { params, results } = module.types[callee]!;
    for (const type of params) this.value(type, depth);
    if (dice.chance(0.35))
      out
        .i32(dice.bent([callee], this.tableEdges))
        .indexed(Op.CallIndirect, callee)
        .u32(0);
    else out.call(callee);
    return results;
  }

  /** Another function, the last slot, which is empty, and slots past the end. */
  get tableEdges(): number[] {
    const { length } = this.module.types;
    return [length - 1, length + 1, length + 2, -1];
  }

  /** A `br_if`, or with `always` an instruction after which code is dead. */
  branch(always: boolean, depth: number): void {
    const { out, dice, labels } = this;
    const mayLoop = dice.chance(dice.bend);
    const depths = [...labels.keys()].filter((at) => mayLoop || !labels.at(-1 - at)!.isEndless);
    const target = depths[Math.min(dice.below(depths.length), dice.below(depths.length + 1))]!;
    const { type } = labels.at(-1 - target)!;
    if (type !== undefined) this.value(type, depth);
    if (!always) {
      this.condition(depth).indexed(Op.BrIf, target);
      if (type !== undefined) out.set(this.variable(type));
    } else if (dice.chance(0.45)) {
      const alike = depths.filter((at) => labels.at(-1 - at)!.type === type);
      this.condition(depth).branchTable([...Array.from({ length: dice.below(5) }, () => dice.pick(alike)), target]);
    } else if (dice.chance(2 * dice.bend)) {
      out.op(Op.Unreachable);
    } else if (target === labels.length - 1 && dice.chance(0.5)) {
      out.op(Op.Return);
    } else {
      out.indexed(Op.Br, target);
    }
  }

  open(label: Label, result: number = BlockType.Empty): void {
    this.out.open(label.opcode, result);
    this.labels.push(label);
  }

  close(): CodeWriter {
    this.labels.pop();
    return this.out.end();
  }

  private leaf(type: ValueType): CodeWriter {
    const { out, dice } = this;
    if (dice.chance(0.4)) return out.get(this.variable(type));
    if (type === FuncRef) {
      const index = hostNames.length + dice.below(this.module.types.length - hostNames.length);
      return out.constant(dice.chance(0.7) ? { kind: 'function', index } : { kind: 'null', type });
    }
    return dice.chance(0.2) ? out.getGlobal(globalOf(type)) : out.constant(constantOf(type, dice));
  }

  /** Unless bent, a divisor is made odd and a float to truncate is made small, so that most calls get past them. */
  private operator({ opcode, params = [], trap }: Instruction, depth: number): CodeWriter {
    const { out, dice } = this;
    const [type] = params;
    const isTamed = trap !== undefined && !dice.chance(3 * dice.bend);
    if (isTamed && params.length === 1) {
      this.value(I32, depth).i32(0x7fff).op(AND);
      return out.op(type === F32 ? FROM_I32_TO_F32 : FROM_I32_TO_F64).op(opcode);
    }
    for (const param of params) this.value(param, depth);
    if (isTamed && type === I32) out.i32(1).op(Op.I32Or);
    if (isTamed && type === I64) out.i64(1).op(I64_OR);
    return out.op(opcode);
  }

  private select(type: ValueType, depth: number): CodeWriter {
    this.value(type, depth);
    this.value(type, depth);
    const out = this.condition(depth);
    return type === FuncRef || this.dice.chance(0.3) ? out.indexed(Op.SelectTyped, 1).byte(type) : out.op(Op.Select);
  }

  private block(type: ValueType, depth: number): CodeWriter {
    this.open(this.dice.chance(0.2) ? { opcode: Op.Loop, isEndless: true } : { opcode: Op.Block, type }, type);
    this.arm(type, depth);
    return this.close();
  }

  private conditional(type: ValueType, depth: number): CodeWriter {
    this.condition(depth);
    this.open({ opcode: Op.If, type }, type);
    this.arm(type, depth).op(Op.Else);
    this.arm(type, depth);
    return this.close();
  }

  /** A branch here leaves the operands of the enclosing expression behind. */
  private arm(type: ValueType, depth: number): CodeWriter {
    if (this.dice.chance(0.3)) this.branch(this.dice.chance(0.2), depth - 1);
    if (this.dice.chance(0.1)) this.point();
    return this.value(type, depth);
  }

  private query(type: ValueType): CodeWriter {
    const { out, dice } = this;
    if (type === FuncRef) return out.i32(dice.bent([0, hostNames.length], this.tableEdges)).indexed(Op.TableGet, 0);
    if (type === I64) return out.call(hostIndex('used_gas'));
    if (type !== I32) return this.leaf(type);
    if (dice.chance(0.4)) return this.value(FuncRef, 1).op(Op.RefIsNull);
    return out.indexed(dice.pick([Op.MemorySize, Op.TableSize]), 0);
  }
}

export function globalOf(type: ValueType): number {
  return GlobalIndex.FirstVariable + (NUMBER_TYPES as readonly ValueType[]).indexOf(type);
}

/** Mixes the value on the stack into the checksum, bit for bit. */
export function observe(out: CodeWriter, type: ValueType): CodeWriter {
  if (type === FuncRef) out.op(Op.RefIsNull);
  if (type === F32) out.op(Op.I32ReinterpretF32);
  if (type !== I64) out.op(type === ValueType.F64 ? Op.I64ReinterpretF64 : Op.I64ExtendI32U);
  return out.getGlobal(GlobalIndex.Checksum).i64(31).op(Op.I64Mul).op(Op.I64Add).setGlobal(GlobalIndex.Checksum);
}
