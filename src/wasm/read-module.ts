import { LimitError } from '../support/engine-error.js';
import { ByteReader } from './byte-reader.js';
import type { Features } from './features.js';
import { Instructions } from './instructions.js';
import {
  externalKinds,
  SectionId,
  type Body,
  type Export,
  type ExternalKind,
  type FunctionType,
  type Import,
  type Module,
} from './module.js';
import { readInstructions } from './read-instructions.js';
import { readConstant, readDataSegment, readElementSegment } from './read-segments.js';
import {
  readFunctionType,
  readGlobalType,
  readMemoryType,
  readTableType,
  readValueType,
  requireFeature,
} from './read-types.js';
import { TypeChecker } from './type-checker.js';
import { unsupported, WasmError } from './wasm-error.js';

// The limits of wasmparser, which both chains validate with.
const MAX_ITEMS = 1_000_000;
const MAX_SEGMENTS = 100_000;
const MAX_TABLES = 100;
export const MAX_LOCALS = 50_000;
export const MAX_INTERFACE_SIZE = 999_999;

/** Our own limit: more than fit in any code that a chain accepts. */
const MAX_CUSTOM_SECTIONS = 1_500_000;

export const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

const sectionOrder = [
  SectionId.Type,
  SectionId.Import,
  SectionId.Function,
  SectionId.Table,
  SectionId.Memory,
  SectionId.Global,
  SectionId.Export,
  SectionId.Start,
  SectionId.Element,
  SectionId.DataCount,
  SectionId.Code,
  SectionId.Data,
];

/**
 * Lets a chain apply its own limits while the module is read, by throwing. A module with two flaws is refused for
 * the first, so the moment of each check is part of the chain's rules.
 */
export interface ReadObserver {
  /** A section announces `count` items, none of which has been read. */
  sectionStarts?(id: SectionId, count: number): void;
  sectionEnds?(id: SectionId, module: Module): void;
  bodyStarts?(functionIndex: number, size: number): void;
  localsDeclared?(functionIndex: number, count: number): void;
}

/** Reads and validates a module, or throws a `WasmError`. The result shares `bytes`. */
export function readModule(bytes: Uint8Array, features: Features, observer: ReadObserver = {}): Module {
  return new ModuleReader(bytes, features, observer).read();
}

/** wasmparser's measure of all imports and exports together, which it limits. */
export function interfaceSize(
  { imports, exports, types }: Pick<Module, 'imports' | 'exports' | 'types'>,
  functions: readonly FunctionType[],
): number {
  const sizeOf = (type: FunctionType | false): number => (type ? 2 + type.params.length + type.results.length : 1);
  const imported = imports.reduce((sum, item) => sum + sizeOf(item.kind === 'function' && types[item.typeIndex]!), 0);
  return exports.reduce((sum, item) => sum + sizeOf(item.kind === 'function' && functions[item.index]!), 1 + imported);
}

class ModuleReader {
  private readonly module: Module;
  private lastSection = -1;

  constructor(
    bytes: Uint8Array,
    private readonly features: Features,
    private readonly observer: ReadObserver,
  ) {
    this.module = {
      bytes,
      types: [],
      imports: [],
      functions: [],
      tables: [],
      memories: [],
      globals: [],
      exports: [],
      start: undefined,
      elements: [],
      hasDataCount: false,
      data: [],
      customSections: [],
      spaces: { functions: [], tables: [], memories: [], globals: [], referenced: new Set(), dataCount: undefined },
      sectionSizes: new Map(),
      bodies: [],
      code: new Instructions(0),
      peakOperands: 0,
    };
  }

  read(): Module {
    const { module } = this;
    const reader = new ByteReader(module.bytes);
    readHeader(reader);
    while (!reader.done) this.readSection(reader);
    if (module.bodies.length !== module.functions.length) reader.fail('functions are declared but have no code');
    if (module.hasDataCount && module.spaces.dataCount !== module.data.length) {
      reader.fail('the data count is not the number of data segments');
    }
    return module;
  }

  private readSection(file: ByteReader): void {
    const start = file.position;
    const id = file.byte();
    const size = file.u32();
    // wasmparser streams the code section, so it sees the count of bodies before it finds the section cut short.
    if (id === SectionId.Code)
      this.announce(id, new ByteReader(file.bytes, file.position, Math.min(file.end, file.position + size)));
    const reader = file.split(size);
    if (id === SectionId.Custom) {
      if (this.module.customSections.length === MAX_CUSTOM_SECTIONS)
        throw new LimitError(`The module has more than the limit of ${MAX_CUSTOM_SECTIONS} custom sections`);
      this.module.customSections.push({ name: reader.name(), bytes: reader.take(reader.end - reader.position) });
      return;
    }
    if (id === SectionId.Tag) throw unsupported('a tag section', 'exception handling', start);
    const place = sectionOrder.indexOf(id);
    if (place < 0) file.fail(`unknown section ${id}`, start);
    if (id !== SectionId.Code) this.announce(id, reader);
    if (place <= this.lastSection) file.fail(`section ${id} is repeated or out of order`, start);
    this.lastSection = place;

    this.readContent(id, reader);
    if (!reader.done) reader.fail(`section ${id} has bytes after its last item`);
    this.checkTotals(id, reader);
    this.module.sectionSizes.set(id, size);
    this.observer.sectionEnds?.(id, this.module);
  }

  private announce(id: SectionId, { bytes, position, end }: ByteReader): void {
    this.observer.sectionStarts?.(id, new ByteReader(bytes, position, end).u32());
  }

  private readContent(id: SectionId, reader: ByteReader): void {
    const { module, features } = this;
    const { spaces } = module;
    const added = <T>(space: Pick<T[], 'push'>, item: T): T => (space.push(item), item);
    switch (id) {
      case SectionId.Type:
        module.types = reader.list('types', MAX_ITEMS, () => readFunctionType(reader, features));
        break;
      case SectionId.Import:
        module.imports = reader.list('imports', MAX_ITEMS, () => this.readImport(reader));
        break;
      case SectionId.Function:
        module.functions = reader.list('functions', MAX_ITEMS - spaces.functions.length, () =>
          this.declareFunction(reader),
        );
        break;
      case SectionId.Table:
        module.tables = reader.list('tables', MAX_TABLES, () => added(spaces.tables, readTableType(reader, features)));
        break;
      case SectionId.Memory:
        module.memories = reader.list('memories', MAX_ITEMS, () => added(spaces.memories, readMemoryType(reader)));
        break;
      case SectionId.Global:
        module.globals = reader.list('globals', MAX_ITEMS - spaces.globals.length, () => {
          const { type, mutable } = readGlobalType(reader, features);
          const global = { type, mutable, initial: readConstant(reader, features, module, type) };
          spaces.globals.push(global);
          return global;
        });
        break;
      case SectionId.Export: {
        const names = new Set<string>();
        module.exports = reader.list('exports', MAX_ITEMS, () => this.readExport(reader, names));
        break;
      }
      case SectionId.Start:
        module.start = this.readStart(reader);
        break;
      case SectionId.Element:
        module.elements = reader.list('element segments', MAX_SEGMENTS, () =>
          readElementSegment(reader, features, module),
        );
        break;
      case SectionId.DataCount:
        module.hasDataCount = true;
        spaces.dataCount = reader.u32();
        if (spaces.dataCount > MAX_SEGMENTS) reader.fail(`the data count is above the limit of ${MAX_SEGMENTS}`);
        break;
      case SectionId.Code:
        this.readCode(reader);
        break;
      case SectionId.Data:
        module.data = reader.list('data segments', MAX_SEGMENTS, () => readDataSegment(reader, features, module));
    }
  }

  private checkTotals(id: SectionId, reader: ByteReader): void {
    const { functions, tables, memories } = this.module.spaces;
    if (memories.length > 1) throw unsupported('a second memory', 'multiple memories', reader.position);
    if (tables.length > 1) requireFeature(this.features, 'reference types', 'a second table', reader.position);
    if (tables.length > MAX_TABLES) reader.fail(`there are more than ${MAX_TABLES} tables`);
    if (
      (id === SectionId.Import || id === SectionId.Export) &&
      interfaceSize(this.module, functions) > MAX_INTERFACE_SIZE
    ) {
      reader.fail('the types of the imports and exports are too large in total');
    }
  }

  private declareFunction(reader: ByteReader): number {
    const offset = reader.position;
    const typeIndex = reader.u32();
    this.module.spaces.functions.push(this.module.types[typeIndex] ?? reader.fail(`unknown type ${typeIndex}`, offset));
    return typeIndex;
  }

  private readImport(reader: ByteReader): Import {
    const { spaces } = this.module;
    const names = { module: reader.name(), name: reader.name() };
    const kind = readExternalKind(reader);
    switch (kind) {
      case 'function':
        return { ...names, kind, typeIndex: this.declareFunction(reader) };
      case 'table':
        spaces.tables.push(readTableType(reader, this.features));
        return { ...names, kind, type: spaces.tables.at(-1)! };
      case 'memory':
        spaces.memories.push(readMemoryType(reader));
        return { ...names, kind, type: spaces.memories.at(-1)! };
      case 'global':
        spaces.globals.push(readGlobalType(reader, this.features));
        return { ...names, kind, type: spaces.globals.at(-1)! };
    }
  }

  private readExport(reader: ByteReader, names: Set<string>): Export {
    const { functions, tables, memories, globals, referenced } = this.module.spaces;
    const offset = reader.position;
    const name = reader.name();
    const kind = readExternalKind(reader);
    const index = reader.u32();
    const space = { function: functions, table: tables, memory: memories, global: globals }[kind];
    if (index >= space.length) reader.fail(`unknown ${kind} ${index}`, offset);
    if (names.has(name)) reader.fail(`the export ${JSON.stringify(name)} is repeated`, offset);
    names.add(name);
    if (kind === 'function') referenced.add(index);
    return { name, kind, index };
  }

  private readStart(reader: ByteReader): number {
    const offset = reader.position;
    const index = reader.u32();
    const { params, results } = this.module.spaces.functions[index] ?? reader.fail(`unknown function ${index}`, offset);
    if (params.length + results.length > 0) reader.fail('the start function has parameters or results', offset);
    return index;
  }

  private readCode(reader: ByteReader): void {
    const { module } = this;
    const offset = reader.position;
    if (reader.u32() !== module.functions.length)
      reader.fail('the number of bodies is not the number of functions', offset);
    module.code = new Instructions(reader.end - reader.position);
    const checker = new TypeChecker(module);
    const total = module.spaces.functions.length;
    for (let index = total - module.functions.length; index < total; index++) {
      try {
        const body = this.readBody(reader.split(reader.u32()), index);
        checker.check(body);
        module.bodies.push(body);
      } catch (error) {
        throw error instanceof WasmError ? new WasmError(error.problem, error.offset, error.feature, index) : error;
      }
    }
    module.peakOperands = checker.peakOperands;
  }

  private readBody(reader: ByteReader, index: number): Body {
    const { code, spaces, types } = this.module;
    const start = reader.position;
    this.observer.bodyStarts?.(index, reader.end - start);
    const type = spaces.functions[index]!;
    const locals = this.readLocals(reader, index);
    const localCount = locals.reduce((sum, { count }) => sum + count, type.params.length);
    if (localCount > MAX_LOCALS) reader.fail(`${localCount} locals are more than the limit of ${MAX_LOCALS}`, start);
    if (reader.done) reader.fail('the body has no closing end');
    const first = code.count;
    readInstructions(reader, this.features, types.length, code);
    return { index, type, locals, localCount, first, last: code.count - 1 };
  }

  /** The observer hears of every group before a refused type is reported, as in wasmparser's two passes. */
  private readLocals(reader: ByteReader, index: number): Body['locals'] {
    const locals = [];
    let refusal: WasmError | undefined;
    for (let groups = reader.u32(); groups > 0; groups--) {
      const count = reader.u32();
      try {
        locals.push({ count, type: readValueType(reader, this.features) });
      } catch (error) {
        if (!(error instanceof WasmError) || error.feature === undefined) throw error;
        refusal ??= error;
      }
      this.observer.localsDeclared?.(index, count);
    }
    if (refusal !== undefined) throw refusal;
    return locals;
  }
}

function readHeader(reader: ByteReader): void {
  const matches = (from: number, to: number): boolean =>
    HEADER.slice(from, to).every((byte, at) => reader.bytes[from + at] === byte);
  if (!matches(0, 4)) reader.fail('this is not a WebAssembly module: it does not start with "\\0asm"');
  if (reader.bytes[6] === 1) throw unsupported('a component', 'component model', 4);
  if (!matches(4, 8)) reader.fail('unknown version of the binary format', 4);
  reader.skip(HEADER.length);
}

function readExternalKind(reader: ByteReader): ExternalKind {
  const code = reader.byte();
  if (code === externalKinds.length) throw unsupported('a tag', 'exception handling', reader.position - 1);
  return externalKinds[code] ?? reader.fail(`unknown kind of import or export ${code}`, reader.position - 1);
}
