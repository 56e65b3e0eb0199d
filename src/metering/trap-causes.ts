import type { ModuleEditor } from '../wasm/module-editor.js';
import { ValueType } from '../wasm/module.js';
import { Op, opcodeTable, type OpcodeInfo } from '../wasm/opcodes.js';
import type { Pass } from './rewrite.js';

export const enum TrapCause {
  Unreachable,
  OutOfBounds,
  Arithmetic,
  NullCall,
  WrongSignature,
}

/**
 * Notes in a global, before each instruction that can trap, what a trap there would mean. Engines word their
 * messages differently, and V8 has just one for a null `call_indirect` and a wrong signature.
 */
export class TrapCauses implements Pass {
  readonly global: number;
  private readonly callChecks = new Map<number, number>();

  constructor(private readonly editor: ModuleEditor) {
    this.global = editor.addGlobal(ValueType.I32, { kind: 'i32', value: TrapCause.Unreachable });
  }

  watches({ trap }: OpcodeInfo, opcode: number): boolean {
    return trap !== undefined || opcode === Op.CallIndirect || opcode === Op.Unreachable;
  }

  before(at: number): void {
    const { source, bodies: out } = this.editor;
    const opcode = source.code.opcodes[at]!;
    const { trap } = opcodeTable[opcode]!;
    if (opcode === Op.CallIndirect) out.call(this.callCheck(source.code.second[at]!));
    else if (opcode === Op.Unreachable) out.i32(TrapCause.Unreachable).setGlobal(this.global);
    else if (trap !== undefined)
      out.i32(trap === 'bounds' ? TrapCause.OutOfBounds : TrapCause.Arithmetic).setGlobal(this.global);
  }

  /** (index) -> index, once nothing but the signature can be wrong. */
  private callCheck(table: number): number {
    let check = this.callChecks.get(table);
    check ??= this.editor.addFunction({ params: [ValueType.I32], results: [ValueType.I32] }, (out) => {
      out.i32(TrapCause.OutOfBounds).setGlobal(this.global).get(0).indexed(Op.TableGet, table);
      out.i32(TrapCause.NullCall).setGlobal(this.global).op(Op.RefIsNull).trapIf();
      out.i32(TrapCause.WrongSignature).setGlobal(this.global).get(0);
    });
    this.callChecks.set(table, check);
    return check;
  }
}
