// finite-wasm's form of metering: the module calls its host for every charge, and to reserve and release stack.
import { ModuleEditor } from '../wasm/module-editor.js';
import { ValueType, type FunctionType, type Module } from '../wasm/module.js';
import { shiftNames } from '../wasm/names.js';
import { Op, opcodeTable } from '../wasm/opcodes.js';
import type { FunctionCosts } from './function-costs.js';
import { isPayable, type Charge } from './gas-analysis.js';
import { MeteringPass } from './metering-pass.js';
import { rewriteBodies } from './rewrite.js';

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
  const charged = new Set<number>();
  for (const { charges } of costs) {
    for (const charge of charges)
      if (charge.linear > 0 && isPayable(charge)) charged.add(module.code.opcodes[charge.at]!);
  }
  const needed = linearOpcodes.filter((opcode) => charged.has(opcode));
  const linearImports = needed.map(
    (opcode) => [`finite_wasm_${opcodeTable[opcode]!.name.replace('.', '_')}`, linearType] as const,
  );
  const imports = [...constantImports, ...linearImports];

  const editor = new ModuleEditor(module, imports.length);
  editor.prependImports(importEnv, imports);
  rewriteBodies(editor, [new ImportedMetering(editor, costs, needed)]);
  // Each body gains one label, before its own.
  editor.output.customSections = shiftNames(
    module.customSections,
    imports.map(([name]) => name),
    1,
  );
  return editor.finish();
}

class ImportedMetering extends MeteringPass {
  private chargeGrowth: number | undefined;

  constructor(
    private readonly editor: ModuleEditor,
    costs: readonly FunctionCosts[],
    private readonly importedOpcodes: readonly number[],
  ) {
    super(costs);
  }

  protected charge({ at, constant, linear }: Charge): void {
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

  protected reserveStack(): void {
    this.editor.bodies.i64(this.current.operandStackSize).i64(this.current.frameSize).call(Import.Stack);
  }

  protected releaseStack(): void {
    this.editor.bodies.i64(this.current.operandStackSize).i64(this.current.frameSize).call(Import.Unstack);
  }

  private addChargeGrowth(): number {
    return this.editor.addFunction(linearType, (out) => {
      out.get(0).op(Op.I64ExtendI32U).get(1).op(Op.I64Mul).get(2).op(Op.I64Add).call(Import.Gas).get(0);
    });
  }
}
