import type { CodeWriter } from '../wasm/code-writer.js';
import type { ModuleEditor } from '../wasm/module-editor.js';
import { ValueType, type Body } from '../wasm/module.js';
import { Op } from '../wasm/opcodes.js';
import { FREE_VALUES } from './compiler-load.js';
import { copiesForChecks, isCrowded, MAX_COPIED_VALUES } from './crowded-functions.js';
import type { FunctionCosts } from './function-costs.js';
import type { Meter } from './rewrite.js';

/**
 * Counts down gas and stack in two i64 globals, at exactly the analysis's points, and traps as soon as one is
 * negative. After a trap, a negative counter says which ran out, and by how much.
 */
export class InlineMetering implements Meter {
  readonly gasGlobal: number;
  readonly stackGlobal: number;
  private readonly out: CodeWriter;
  private chargeUnits: number | undefined;
  private crowded = false;
  /** For the whole module, since many functions just short of crowded would add up to minutes. */
  private copiesLeft = MAX_COPIED_VALUES;

  constructor(private readonly editor: ModuleEditor) {
    this.out = editor.bodies;
    this.gasGlobal = editor.addGlobal(ValueType.I64, { kind: 'i64', value: 0n });
    this.stackGlobal = editor.addGlobal(ValueType.I64, { kind: 'i64', value: 0n });
  }

  enter(body: Body, costs: FunctionCosts): void {
    const copies = copiesForChecks(body, costs, FREE_VALUES);
    this.crowded = copies > this.copiesLeft || isCrowded(body, costs);
    if (!this.crowded) this.copiesLeft -= copies;
    this.spend(this.stackGlobal, costs.frameSize + costs.operandStackSize);
    this.spend(this.gasGlobal, costs.entryFee);
  }

  charge(constant: number, linear: number): void {
    if (!Number.isSafeInteger(constant)) throw new RangeError('the fees of one run of instructions pass 2^53');
    if (linear === 0 && !this.crowded) return this.spend(this.gasGlobal, constant);
    this.chargeUnits ??= this.addChargeUnits();
    if (linear === 0) this.out.i32(0).i64(0).i64(constant).call(this.chargeUnits).op(Op.Drop);
    else this.out.i64(linear).i64(constant).call(this.chargeUnits);
  }

  leave({ frameSize, operandStackSize }: FunctionCosts): void {
    this.out
      .getGlobal(this.stackGlobal)
      .i64(frameSize + operandStackSize)
      .op(Op.I64Add)
      .setGlobal(this.stackGlobal);
  }

  private spend(counter: number, amount: number): void {
    if (amount > 0) subtractOrTrap(this.out.getGlobal(counter).i64(amount), counter);
  }

  /** (units, linear, constant) -> units */
  private addChargeUnits(): number {
    const type = { params: [ValueType.I32, ValueType.I64, ValueType.I64], results: [ValueType.I32] };
    return this.editor.addFunction(type, (out) => {
      out.getGlobal(this.gasGlobal);
      out.get(0).op(Op.I64ExtendI32U).get(1).op(Op.I64Mul).get(2).op(Op.I64Add);
      subtractOrTrap(out, this.gasGlobal).get(0);
    });
  }
}

function subtractOrTrap(out: CodeWriter, counter: number): CodeWriter {
  return out.op(Op.I64Sub).setGlobal(counter).getGlobal(counter).i64(0).op(Op.I64LtS).trapIf();
}
