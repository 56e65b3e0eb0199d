// finite-wasm's form of metering: the module calls its host for every charge, and to reserve and release stack.
import { ModuleEditor } from '../wasm/module-editor.js';
import { ValueType, type Body, type FunctionType, type Module } from '../wasm/module.js';
import { shiftNames } from '../wasm/names.js';
import { Op, opcodeTable } from '../wasm/opcodes.js';
import type { FunctionCosts } from './function-costs.js';
import { Charges } from './gas-analysis.js';
import { rewriteBodies, type Meter } from './rewrite.js';

const [I32, I64] = [ValueType.I32, ValueType.I64];

const enum Import {
  Gas,
  Stack,
  Unstack,
  FirstLinear,
}

const constantImports: readonly [string, FunctionType][] = [
  ['finite_wasm_gas', { params: [I64], results: [] }],
  ['finite_wasm_stack', { params: [I64, I64], results: [] }],
  ['finite_wasm_unstack', { params: [I64, I64], results: [] }],
];

/** In finite-wasm's order. It has no import for a `grow`. */
const linearOpcodes = [Op.MemoryCopy, Op.MemoryFill, Op.MemoryInit, Op.TableCopy, Op.TableFill, Op.TableInit];

/** (count, linear, constant) -> count */
const linearType: FunctionType = { params: [I32, I64, I64], results: [I32] };

export function meterThroughImports(
  module: Module,
  costs: readonly FunctionCosts[],
  importEnv: string,
): Uint8Array<ArrayBuffer> {
  const charged = linearlyCharged(module, costs);
  const needed = linearOpcodes.filter((opcode) => charged.has(opcode));
  const linearImports = needed.map(
    (opcode) => [`finite_wasm_${opcodeTable[opcode]!.name.replace('.', '_')}`, linearType] as const,
  );
  const imports = [...constantImports, ...linearImports];

  const editor = new ModuleEditor(module, imports.length);
  editor.prependImports(importEnv, imports);
  rewriteBodies(editor, costs, new ImportedMetering(editor, needed));
  // Each body gains one label, before its own.
  editor.output.customSections = shiftNames(
    module.customSections,
    imports.map(([name]) => name),
    1,
  );
  return editor.finish();
}

function linearlyCharged({ code }: Module, costs: readonly FunctionCosts[]): Set<number> {
  const opcodes = new Set<number>();
  const charges = costs[0]?.charges ?? new Charges(0);
  for (let index = 0; index < charges.count; index++) {
    if (charges.linear[index]! > 0 && charges.isPayable(index)) opcodes.add(code.opcodes[charges.at[index]!]!);
  }
  return opcodes;
}

class ImportedMetering implements Meter {
  private chargeGrowth: number | undefined;

  constructor(
    private readonly editor: ModuleEditor,
    private readonly importedOpcodes: readonly number[],
  ) {}

  charge(constant: number, linear: number, at: number): void {
    const { source, bodies: out } = this.editor;
    if (linear === 0) {
      out.i64(constant).call(Import.Gas);
      return;
    }
    const position = this.importedOpcodes.indexOf(source.code.opcodes[at]!);
    out
      .i64(linear)
      .i64(constant)
      .call(position < 0 ? (this.chargeGrowth ??= this.addChargeGrowth()) : Import.FirstLinear + position);
  }

  enter(_body: Body, costs: FunctionCosts): void {
    this.reportStack(Import.Stack, costs);
  }

  leave(costs: FunctionCosts): void {
    this.reportStack(Import.Unstack, costs);
  }

  private reportStack(report: Import, { operandStackSize, frameSize }: FunctionCosts): void {
    if (operandStackSize + frameSize > 0) this.editor.bodies.i64(operandStackSize).i64(frameSize).call(report);
  }

  private addChargeGrowth(): number {
    return this.editor.addFunction(linearType, (out) => {
      out.get(0).op(Op.I64ExtendI32U).get(1).op(Op.I64Mul).get(2).op(Op.I64Add).call(Import.Gas).get(0);
    });
  }
}
