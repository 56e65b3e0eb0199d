import { ByteWriter } from './byte-writer.js';
import { BlockType } from './instructions.js';
import { ValueType, type Constant, type LocalGroup, type Module } from './module.js';
import { Immediate } from './opcode-shapes.js';
import { Op, opcodeTable, Prefix } from './opcodes.js';

/** Writes instructions. Each method returns the writer, so that a sequence reads like the text format. */
export class CodeWriter extends ByteWriter {
  op(opcode: number): this {
    if (opcode < Prefix.MiscBase) return this.byte(opcode);
    return this.byte(opcode < Prefix.VectorBase ? Prefix.MiscByte : Prefix.VectorByte).u32(opcode & 0xff);
  }

  /** An instruction with one index or depth. */
  indexed(opcode: number, index: number): this {
    return this.op(opcode).u32(index);
  }

  get(local: number): this {
    return this.byte(Op.LocalGet).u32(local);
  }

  set(local: number): this {
    return this.byte(Op.LocalSet).u32(local);
  }

  tee(local: number): this {
    return this.byte(Op.LocalTee).u32(local);
  }

  getGlobal(global: number): this {
    return this.byte(Op.GlobalGet).u32(global);
  }

  setGlobal(global: number): this {
    return this.byte(Op.GlobalSet).u32(global);
  }

  call(functionIndex: number): this {
    return this.byte(Op.Call).u32(functionIndex);
  }

  i32(value: number): this {
    return this.byte(Op.I32Const).signed(value | 0);
  }

  i64(value: number): this {
    return this.byte(Op.I64Const).signed(value);
  }

  /** A load or store. Alignment is only a hint, so none is claimed. */
  access(opcode: number, offset: number): this {
    return this.op(opcode).byte(0).u32(offset);
  }

  /** `block`, `loop` or `if`. */
  open(opcode: number, type: number = BlockType.Empty): this {
    this.byte(opcode);
    return type < BlockType.FirstIndex ? this.byte(type) : this.signed(type - BlockType.FirstIndex);
  }

  end(): this {
    return this.byte(Op.End);
  }

  /** The last depth is the default. */
  branchTable(depths: readonly number[]): this {
    this.indexed(Op.BrTable, depths.length - 1);
    for (const depth of depths) this.u32(depth);
    return this;
  }

  /** Traps if the i32 on the stack is not zero. */
  trapIf(): this {
    return this.open(Op.If).byte(Op.Unreachable).end();
  }

  locals(groups: readonly LocalGroup[]): this {
    return this.list(groups, ({ count, type }) => this.u32(count).byte(type));
  }

  constant(constant: Constant): this {
    switch (constant.kind) {
      case 'i32':
        return this.i32(constant.value);
      case 'i64':
        return this.byte(Op.I64Const).bigSigned(constant.value);
      case 'bits': {
        const { type, bytes } = constant;
        return this.op(
          type === ValueType.F32 ? Op.F32Const : type === ValueType.F64 ? Op.F64Const : Op.V128Const,
        ).bytes(bytes);
      }
      case 'null':
        return this.byte(Op.RefNull).byte(constant.type);
      case 'function':
        return this.indexed(Op.RefFunc, constant.index);
      case 'global':
        return this.getGlobal(constant.index);
    }
  }

  /** Like `copy`, but constants, offsets and labels lose their padding too. For instructions other than SIMD's. */
  copyShortest(module: Module, at: number): this {
    const { opcodes, first, second, labels, offsets } = module.code;
    const opcode = opcodes[at]!;
    switch (opcodeTable[opcode]!.immediate) {
      case Immediate.I32:
        return this.i32(first[at]!);
      case Immediate.I64:
        this.byte(opcode);
        return this.unpadded(module.bytes, offsets[at]! + 1, offsets[at + 1]! - 1);
      case Immediate.Address:
        return this.indexed(opcode, second[at]!).u32(first[at]!);
      case Immediate.Labels:
        return this.branchTable(labels.slice(first[at]!, first[at]! + second[at]!));
      default:
        return this.copy(module, at);
    }
  }

  /** Copies a signed LEB128, without the last bytes that only repeat its sign. */
  private unpadded(bytes: Uint8Array, first: number, last: number): this {
    while (last > first && (bytes[last]! & 0x7f) === (bytes[last - 1]! & 0x40 ? 0x7f : 0)) last--;
    for (let offset = first; offset < last; offset++) this.byte(bytes[offset]!);
    return this.byte(bytes[last]! & 0x7f);
  }

  /** Writes one of a module's instructions again. Opcodes and indices lose their padding, some of which V8 refuses. */
  copy({ code, bytes }: Module, at: number): this {
    const opcode = code.opcodes[at]!;
    const first = code.first[at]!;
    switch (opcodeTable[opcode]!.immediate) {
      case Immediate.None:
        return this.op(opcode);
      case Immediate.Index:
      case Immediate.HeapType:
        return this.indexed(opcode, first);
      case Immediate.TwoIndices:
      case Immediate.TypeAndTable:
        return this.indexed(opcode, first).u32(code.second[at]!);
      case Immediate.BlockType:
        return this.open(opcode, first);
      case Immediate.SelectType:
        return this.indexed(opcode, 1).byte(first);
      case Immediate.DataAndMemory:
        return this.indexed(opcode, first).byte(0);
      case Immediate.MemoryIndex:
        return this.indexed(opcode, 0);
      case Immediate.TwoMemories:
        return this.indexed(opcode, 0).byte(0);
      default:
        return this.range(bytes, code.offsets[at]!, code.offsets[at + 1]!);
    }
  }
}
