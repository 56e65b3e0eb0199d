import { CodeWriter } from './code-writer.js';
import {
  ValueType,
  type Constant,
  type Declarations,
  type FunctionType,
  type LocalGroup,
  type Module,
} from './module.js';
import { Op } from './opcodes.js';
import { writeModule } from './write-module.js';

/** Gives each of a module's declarations the function indices that `renumber` chooses. */
export function renumberFunctions(module: Declarations, renumber: (index: number) => number): Declarations {
  const constant = (value: Constant): Constant =>
    value.kind === 'function' ? { kind: 'function', index: renumber(value.index) } : value;
  return {
    types: [...module.types],
    imports: [...module.imports],
    functions: [...module.functions],
    tables: [...module.tables],
    memories: [...module.memories],
    globals: module.globals.map((global) => ({ ...global, initial: constant(global.initial) })),
    exports: module.exports.map((item) => (item.kind === 'function' ? { ...item, index: renumber(item.index) } : item)),
    start: module.start === undefined ? undefined : renumber(module.start),
    elements: module.elements.map(({ mode, type, items }) => ({
      mode,
      type,
      items: items instanceof Uint32Array ? items.map(renumber) : items.map(constant),
    })),
    hasDataCount: module.hasDataCount,
    data: [...module.data],
    customSections: [...module.customSections],
  };
}

/**
 * A module being rewritten. Passes change `output` and add to it; whatever they add comes after what the source
 * has, so the source's indices stay good, apart from functions, which move up by `functionShift`.
 */
export class ModuleEditor {
  readonly output: Declarations;
  /** The size-prefixed bodies of the functions that `output` starts with. */
  readonly bodies: CodeWriter;
  private readonly addedBodies = new CodeWriter();
  private functionCount: number;

  /** `functionShift` is the number of function imports that the caller will put before all others. */
  constructor(
    readonly source: Module,
    readonly functionShift = 0,
  ) {
    this.output = renumberFunctions(source, (index) => index + functionShift);
    this.bodies = new CodeWriter(4 * source.bytes.length);
    this.functionCount = source.spaces.functions.length + functionShift;
  }

  /** Adds the `functionShift` imports. */
  prependImports(module: string, functions: readonly (readonly [name: string, type: FunctionType])[]): void {
    const imports = functions.map(([name, type]) => ({
      module,
      name,
      kind: 'function' as const,
      typeIndex: this.addType(type),
    }));
    this.output.imports = [...imports, ...this.output.imports];
  }

  /** Writes one of the source's instructions, with any function index moved. */
  copyInstruction(at: number, out = this.bodies): void {
    const opcode = this.source.code.opcodes[at]!;
    if (opcode === Op.Call || opcode === Op.RefFunc)
      out.indexed(opcode, this.source.code.first[at]! + this.functionShift);
    else out.copy(this.source, at);
  }

  addType(type: FunctionType): number {
    return this.output.types.push(type) - 1;
  }

  addGlobal(type: ValueType, initial: Constant): number {
    const imported = this.source.spaces.globals.length - this.source.globals.length;
    return imported + this.output.globals.push({ type, mutable: true, initial }) - 1;
  }

  /** `writeCode` writes the instructions, without the closing `end`. */
  addFunction(type: FunctionType, writeCode: (out: CodeWriter) => unknown, locals: readonly LocalGroup[] = []): number {
    const code = new CodeWriter().locals(locals);
    writeCode(code);
    this.output.functions.push(this.addType(type));
    this.addedBodies.sizedBytes(code.end().written());
    return this.functionCount++;
  }

  /** Removes every export, but keeps legal the `ref.func`s that an export alone allowed. */
  dropExports(): void {
    const items = Uint32Array.from(this.source.spaces.referenced, (index) => index + this.functionShift);
    this.output.exports = [];
    this.output.elements.push({ mode: 'declared', type: ValueType.FuncRef, items });
  }

  finish(): Uint8Array<ArrayBuffer> {
    return writeModule(this.output, [this.bodies.written(), this.addedBodies.written()]);
  }
}
