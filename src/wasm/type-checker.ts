import { LimitError } from '../support/engine-error.js';
import { Arrival, blockTypeOf, type Instructions } from './instructions.js';
import {
  listLocalTypes,
  sameTypes,
  ValueType,
  valueTypeNames,
  type Body,
  type FunctionType,
  type Module,
} from './module.js';
import { Immediate } from './opcode-shapes.js';
import { Op, opcodeTable, type OpcodeInfo } from './opcodes.js';
import { Packed, packedSignatures, TypeShift } from './simple-opcodes.js';
import { WasmError } from './wasm-error.js';

/** The type of an operand that dead code takes from an empty stack. It matches every type. */
const ANY = 0 as ValueType;

/** With multi-value, a two-byte call can leave a thousand operands. Lists longer than this count towards a limit. */
const NARROW_TYPE = 16;
const MAX_WIDE_VALUES = 10_000_000;

interface Frame {
  opcode: number;
  readonly start: number;
  readonly type: FunctionType;
  readonly height: number;
  dead: boolean;
  arrivals: number;
}

/**
 * Validates function bodies by the specification's algorithm. On the way it notes in `module.code` what only a walk
 * with the stacks at hand can see: each block's `end`, the branch targets, and where each address comes from.
 */
export class TypeChecker {
  private readonly code: Instructions;
  private readonly operands: ValueType[] = [];
  /** The instruction that left each operand. */
  private readonly producers: number[] = [];
  private height = 0;
  private readonly frames: Frame[] = [];
  private frame!: Frame;
  private localTypes: Uint8Array = new Uint8Array(0);
  private localCount = 0;
  private at = 0;
  private wideValues = 0;

  constructor(private readonly module: Module) {
    this.code = module.code;
  }

  get operandCount(): number {
    return this.height;
  }

  /** Over all the bodies so far. */
  get peakOperands(): number {
    return this.operands.length;
  }

  check(body: Body): void {
    this.begin(body);
    for (let at = body.first; at <= body.last; at++)
      this.step((at = this.frames.length > 0 ? this.stepSimple(at, body.last) : at));
    if (this.frames.length > 0) this.fail('the body has no closing end');
  }

  begin(body: Body): void {
    this.localTypes = listLocalTypes(body, this.localTypes);
    this.localCount = body.localCount;
    this.height = this.frames.length = 0;
    this.open(Op.End, { params: [], results: body.type.results });
  }

  /** The types of the operands that the innermost block has pushed, lowest first. */
  blockOperands(): ValueType[] {
    return this.operands.slice(this.frame.height, this.height);
  }

  step(at: number): void {
    this.at = at;
    if (this.frames.length === 0) this.fail('code follows the closing end');
    const opcode = this.code.opcodes[at]!;
    const index = this.code.first[at]!;
    if (opcode === Op.LocalGet) return this.push(this.local(index));
    const info = opcodeTable[opcode]!;
    if (info.params === undefined)
      return opcode <= Op.ReturnCallIndirect ? this.control(opcode, index) : this.polymorphic(opcode, index);

    this.popAll(info.params);
    if (info.accessSize > 0) {
      this.item(this.module.spaces.memories, 0, 'memory');
      if (!this.frame.dead) this.code.addressUsers[this.producers[this.height]!] = at;
    } else if (info.immediate !== Immediate.None && info.immediate !== Immediate.I32) {
      this.checkIndices(opcode, info, index);
    }
    if (info.result !== undefined) this.push(info.result);
  }

  /** Takes simple instructions that find their operands, and returns the position of the first other one, or `last`. */
  private stepSimple(at: number, last: number): number {
    const { operands, producers, localTypes, localCount } = this;
    const { opcodes, first, addressUsers } = this.code;
    const { height: floor, dead } = this.frame;
    const refusedFlags = dead || this.module.spaces.memories.length === 0 ? Packed.Accesses : 0;
    let { height } = this;
    for (; at < last; at++) {
      const opcode = opcodes[at]!;
      let result: number;
      if (opcode >= Op.LocalGet && opcode <= Op.LocalTee) {
        if (first[at]! >= localCount) break;
        result = localTypes[first[at]!]!;
        if (opcode !== Op.LocalGet) {
          if (height === floor || operands[height - 1] !== result) break;
          height--;
          if (opcode === Op.LocalSet) continue;
        }
      } else {
        const packed = packedSignatures[opcode]!;
        const base = height - (packed & Packed.Arity);
        if (packed === 0 || base < floor || (packed & refusedFlags) !== 0) break;
        if (base < height && operands[base] !== ((packed >> TypeShift.First) & 0xff)) break;
        if (base + 1 < height && operands[base + 1] !== ((packed >> TypeShift.Second) & 0xff)) break;
        if ((packed & Packed.Accesses) !== 0) addressUsers[producers[base]!] = at;
        height = base;
        result = packed >> TypeShift.Result;
        if (result === 0) continue;
      }
      producers[height] = at;
      operands[height++] = result;
    }
    this.height = height;
    return at;
  }

  private control(opcode: number, index: number): void {
    const { types, spaces } = this.module;
    switch (opcode) {
      case Op.Block:
      case Op.Loop:
      case Op.If: {
        const type = blockTypeOf(index, types);
        if (opcode === Op.If) this.pop(ValueType.I32);
        this.popAll(type.params);
        return this.open(opcode, type);
      }
      case Op.Else:
        if (this.frame.opcode !== Op.If) this.fail('else without if');
        this.popResults();
        this.frame.opcode = Op.Else;
        this.frame.dead = false;
        return this.pushAll(this.frame.type.params);
      case Op.End:
        return this.close();
      case Op.BrIf: {
        this.pop(ValueType.I32);
        const carried = this.branchTo(index, Arrival.Branch);
        this.popAll(carried);
        return this.pushAll(carried);
      }
      case Op.Br:
      case Op.Return:
        this.popAll(this.branchTo(opcode === Op.Br ? index : this.frames.length - 1, Arrival.Branch));
        return this.endOfFlow();
      case Op.BrTable:
        this.branchTable(index, this.code.second[this.at]!);
        return this.endOfFlow();
      case Op.Call:
        return this.call(this.item(spaces.functions, index, 'function'));
      case Op.CallIndirect:
        if (this.tableElement(this.code.second[this.at]!) !== ValueType.FuncRef)
          this.fail('the table holds no functions');
        this.pop(ValueType.I32);
        return this.call(this.item(types, index, 'type'));
      case Op.ReturnCall:
      case Op.ReturnCallIndirect: {
        this.control(opcode === Op.ReturnCall ? Op.Call : Op.CallIndirect, index);
        const { results } = (opcode === Op.ReturnCall ? spaces.functions : types)[index]!;
        if (!sameTypes(results, this.branchTo(this.frames.length - 1, Arrival.Branch)))
          this.fail('a tail call has other results than its caller');
        return this.endOfFlow();
      }
      case Op.Unreachable:
        return this.endOfFlow();
    }
  }

  private polymorphic(opcode: number, index: number): void {
    switch (opcode) {
      case Op.LocalSet:
        this.pop(this.local(index));
        return;
      case Op.LocalTee:
        this.pop(this.local(index));
        return this.push(this.local(index));
      case Op.GlobalGet:
        return this.push(this.item(this.module.spaces.globals, index, 'global').type);
      case Op.GlobalSet: {
        const global = this.item(this.module.spaces.globals, index, 'global');
        if (!global.mutable) this.fail(`global ${index} is immutable`);
        this.pop(global.type);
        return;
      }
      case Op.Drop:
        this.pop(ANY);
        return;
      case Op.Select: {
        this.pop(ValueType.I32);
        const second = this.pop(ANY);
        const type = this.pop(second) || second;
        if (isReference(type)) this.fail('select of references needs a type');
        return this.push(type);
      }
      case Op.SelectTyped:
        this.popAll([index, index, ValueType.I32]);
        return this.push(index);
      case Op.RefNull:
        return this.push(index);
      case Op.RefIsNull: {
        const type = this.pop(ANY);
        if (type !== ANY && !isReference(type)) this.fail('ref.is_null needs a reference');
        return this.push(ValueType.I32);
      }
      case Op.TableGet:
        return this.call({ params: [ValueType.I32], results: [this.tableElement(index)] });
      case Op.TableSet:
        return this.popAll([ValueType.I32, this.tableElement(index)]);
      case Op.TableGrow:
        return this.call({ params: [this.tableElement(index), ValueType.I32], results: [ValueType.I32] });
      case Op.TableFill:
        return this.popAll([ValueType.I32, this.tableElement(index), ValueType.I32]);
    }
  }

  private checkIndices(opcode: number, info: OpcodeInfo, index: number): void {
    const { spaces, elements } = this.module;
    if (info.name.startsWith('memory.')) this.item(spaces.memories, 0, 'memory');
    switch (opcode) {
      case Op.MemoryInit:
      case Op.DataDrop:
        if (spaces.dataCount === undefined) this.fail(`${info.name} needs a data count section`);
        if (index >= spaces.dataCount) this.fail(`unknown data segment ${index}`);
        break;
      case Op.ElemDrop:
        this.item(elements, index, 'element segment');
        break;
      case Op.TableInit:
      case Op.TableCopy: {
        const type =
          opcode === Op.TableInit ? this.item(elements, index, 'element segment').type : this.tableElement(index);
        if (type !== this.tableElement(this.code.second[this.at]!)) this.fail(`${info.name} mixes types of reference`);
        break;
      }
      case Op.TableSize:
        this.tableElement(index);
        break;
      case Op.RefFunc:
        if (!spaces.referenced.has(index)) this.fail(`function ${index} is not declared for ref.func`);
    }
  }

  private open(opcode: number, type: FunctionType): void {
    this.frame = { opcode, start: this.at, type, height: this.height, dead: false, arrivals: Arrival.None };
    this.frames.push(this.frame);
    this.pushAll(type.params);
  }

  private close(): void {
    const { opcode, start, type, arrivals } = this.frame;
    this.popResults();
    if (opcode === Op.If && !sameTypes(type.params, type.results)) this.fail('an if with a result needs an else');
    const skipsHere = opcode === Op.If || opcode === Op.Else ? Arrival.Branch : Arrival.None;
    this.code.arrivals[opcode === Op.Loop ? start : this.at] = arrivals | skipsHere;
    this.frames.pop();
    if (this.frames.length === 0) return;
    this.code.second[start] = this.at;
    this.frame = this.frames[this.frames.length - 1]!;
    this.pushAll(type.results);
  }

  private popResults(): void {
    this.popAll(this.frame.type.results);
    if (this.height !== this.frame.height) this.fail('values remain on the stack at the end of a block');
  }

  /** Returns the types that the branch carries. */
  private branchTo(depth: number, arrival: Arrival): readonly ValueType[] {
    if (depth >= this.frames.length) this.fail(`unknown label ${depth}`);
    const target = this.frames[this.frames.length - 1 - depth]!;
    target.arrivals |= arrival;
    return target.opcode === Op.Loop ? target.type.params : target.type.results;
  }

  private branchTable(start: number, count: number): void {
    this.pop(ValueType.I32);
    const height = this.height;
    const checked = new Set<readonly ValueType[]>();
    const arity = this.branchTo(this.code.labels[start]!, Arrival.BranchTable).length;
    for (let label = start; label < start + count; label++) {
      const carried = this.branchTo(this.code.labels[label]!, Arrival.BranchTable);
      if (carried.length !== arity) this.fail("br_table's labels carry different numbers of values");
      if (arity === 0 || checked.has(carried)) continue;
      checked.add(carried);
      this.countIfWide(carried);
      this.popAll(carried);
      this.height = height;
    }
  }

  private call(type: FunctionType): void {
    this.popAll(type.params);
    this.pushAll(type.results);
  }

  private endOfFlow(): void {
    this.height = this.frame.height;
    this.frame.dead = true;
  }

  private push(type: ValueType): void {
    this.producers[this.height] = this.at;
    this.operands[this.height++] = type;
  }

  private countIfWide({ length }: readonly ValueType[]): void {
    if (length <= NARROW_TYPE || (this.wideValues += length) <= MAX_WIDE_VALUES) return;
    const what = `values through types with more than ${NARROW_TYPE} parameters or results`;
    throw new LimitError(`The module passes more than the limit of ${MAX_WIDE_VALUES} ${what}`);
  }

  private pushAll(types: readonly ValueType[]): void {
    this.countIfWide(types);
    for (let position = 0; position < types.length; position++) this.push(types[position]!);
  }

  private pop(expected: ValueType): ValueType {
    if (this.height === this.frame.height) return this.frame.dead ? ANY : this.mismatch(expected, 'nothing');
    const actual = this.operands[--this.height]!;
    if (actual !== expected && actual !== ANY && expected !== ANY) this.mismatch(expected, valueTypeNames[actual]);
    return actual;
  }

  private popAll(types: readonly ValueType[]): void {
    for (let position = types.length - 1; position >= 0; position--) {
      // Dead code could otherwise buy a thousand pops with each two-byte call.
      if (this.frame.dead && this.height === this.frame.height) return;
      this.pop(types[position]!);
    }
  }

  private local(index: number): ValueType {
    if (index >= this.localCount) this.fail(`unknown local ${index}`);
    return this.localTypes[index]!;
  }

  private tableElement(index: number): ValueType {
    return this.item(this.module.spaces.tables, index, 'table').element;
  }

  private item<T>(space: readonly T[], index: number, what: string): T {
    return space[index] ?? this.fail(`unknown ${what} ${index}`);
  }

  private mismatch(expected: ValueType, found: string): never {
    const { name } = opcodeTable[this.code.opcodes[this.at]!]!;
    return this.fail(`${name} expects ${valueTypeNames[expected] ?? 'a value'} but finds ${found}`);
  }

  private fail(problem: string): never {
    throw new WasmError(problem, this.code.offsets[this.at] ?? 0);
  }
}

function isReference(type: ValueType): boolean {
  return type === ValueType.FuncRef || type === ValueType.ExternRef;
}
