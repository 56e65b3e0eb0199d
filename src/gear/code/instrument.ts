// Builds the module that Gear stores and runs. Its length is priced, and the stack limiter's code is itself metered, so
// every index and encoding follows Gear's. Functions end up in this order:
//
//   the imports, gr_system_break, the program's functions, the thunks, the charge function
import { renumberFunctions } from '../../wasm/module-editor.js';
import {
  describeType,
  SectionId,
  ValueType,
  type Body,
  type Constant,
  type Declarations,
  type FunctionType,
  type Module,
} from '../../wasm/module.js';
import { writeModule } from '../../wasm/write-module.js';
import { planCharges } from './charges.js';
import { CodeError } from './code-error.js';
import type { Prices } from './gas-rules.js';
import { writeNames, type Names } from './name-section.js';
import { guardPrice, ProgramWriter, type GasMeter, type StackLimiter } from './program-writer.js';
import { stackCosts, thunkStackCost } from './stack-costs.js';

export const SYSTEM_BREAK = 'gr_system_break';

const TAKES_I32: FunctionType = { params: [ValueType.I32], results: [] };

export interface Passes {
  readonly prices: Prices | undefined;
  readonly stackLimit: number | undefined;
  readonly exportStackHeight: boolean;
}

export interface Instrumented {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly declarations: Declarations;
  /** The length of all the bodies. */
  readonly codeSize: number;
}

export function instrument(source: Module, names: Names | undefined, passes: Passes): Instrumented {
  const { prices, stackLimit, exportStackHeight } = passes;
  const importCount = source.spaces.functions.length - source.functions.length;
  const addedImports = prices === undefined && stackLimit === undefined ? 0 : 1;
  const renumber = (index: number): number => (index < importCount ? index : index + addedImports);

  const entered = stackLimit === undefined ? [] : enteredIndirectly(source);
  const firstThunk = source.spaces.functions.length + addedImports;
  const thunks = new Map(entered.map(({ index }, position) => [index, firstThunk + position]));
  const output = new Output(source, (index) => thunks.get(index) ?? renumber(index));
  if (addedImports > 0) output.importSystemBreak();

  const limiter: StackLimiter | undefined =
    stackLimit === undefined
      ? undefined
      : {
          limit: stackLimit,
          costs: stackCosts(source),
          global: output.addCounter({ kind: 'i32', value: 0 }, exportStackHeight ? '__gear_stack_height' : undefined),
        };
  const meter: GasMeter | undefined = prices && {
    prices,
    global: output.addCounter({ kind: 'i64', value: 0n }, 'gear_gas'),
    chargeFunction: firstThunk + thunks.size,
    charges: planCharges(source, prices, limiter ? guardPrice(prices) : 0),
  };

  const code = new ProgramWriter(source, renumber, limiter, meter);
  for (const body of source.bodies) code.body(body);
  for (const body of entered) {
    output.declareFunction(body.type);
    code.thunk(body, limiter!.costs[body.index - importCount]! + thunkStackCost(body.type));
  }
  if (meter) {
    output.declareFunction(TAKES_I32);
    code.chargeFunction(meter);
  }

  const { declarations } = output;
  declarations.customSections = names ? [writeNames(names, renumber)] : [];
  return {
    bytes: writeModule(declarations, [code.written()], keptSections(source)),
    declarations,
    codeSize: code.length,
  };
}

/** The defined functions that are exported, in the table or the start function, in their order. */
function enteredIndirectly({ bodies, spaces, start }: Module): Body[] {
  return bodies.filter(({ index }) => spaces.referenced.has(index) || index === start);
}

/** Empty sections stay, but for those of tables and memories. A data count turns into a data section. */
function keptSections({ sectionSizes }: Module): SectionId[] {
  return [...sectionSizes.keys()]
    .filter((id) => id !== SectionId.Table && id !== SectionId.Memory)
    .map((id) => (id === SectionId.DataCount ? SectionId.Data : id));
}

/** The instrumented module's declarations, as they are added to. */
class Output {
  readonly declarations: Declarations;
  /** The first index of each distinct type. */
  private readonly typeIndices = new Map<string, number>();
  private globalCount: number;

  constructor(source: Module, redirect: (functionIndex: number) => number) {
    this.declarations = { ...renumberFunctions(source, redirect), hasDataCount: false };
    this.globalCount = source.spaces.globals.length;
    for (let index = source.types.length - 1; index >= 0; index--) {
      this.typeIndices.set(describeType(source.types[index]!), index);
    }
  }

  importSystemBreak(): void {
    const { imports } = this.declarations;
    if (imports.some(({ module, name }) => module === 'env' && name === SYSTEM_BREAK)) {
      throw new CodeError('ReservedImport', `the import ${SYSTEM_BREAK} is reserved for instrumentation`);
    }
    imports.push({ module: 'env', name: SYSTEM_BREAK, kind: 'function', typeIndex: this.typeIndex(TAKES_I32) });
  }

  addCounter(initial: Constant, exportName: string | undefined): number {
    const { globals, exports } = this.declarations;
    if (exports.some(({ name }) => name === exportName)) {
      throw new CodeError('ReservedExport', `the export ${exportName} is reserved for instrumentation`);
    }
    globals.push({ type: initial.kind === 'i64' ? ValueType.I64 : ValueType.I32, mutable: true, initial });
    if (exportName !== undefined) exports.push({ name: exportName, kind: 'global', index: this.globalCount });
    return this.globalCount++;
  }

  declareFunction(type: FunctionType): void {
    this.declarations.functions.push(this.typeIndex(type));
  }

  private typeIndex(type: FunctionType): number {
    const key = describeType(type);
    if (!this.typeIndices.has(key)) this.typeIndices.set(key, this.declarations.types.push(type) - 1);
    return this.typeIndices.get(key)!;
  }
}
