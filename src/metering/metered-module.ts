import { executorLimits } from '../executor-params/limits.js';
import type { ExecutorParams } from '../executor-params/params.js';
import { LimitError } from '../support/engine-error.js';
import { refuseOthers } from '../support/options.js';
import { WASM_2, wasm2Without } from '../wasm/features.js';
import { ModuleEditor } from '../wasm/module-editor.js';
import type { Declarations, Limits, Module } from '../wasm/module.js';
import { shiftNames } from '../wasm/names.js';
import { PlatformModule } from '../wasm/platform-module.js';
import { readWasm, type Models } from './analysis.js';
import { compilable, orRefuse, type Compilable } from './compiler-load.js';
import { findCosts } from './function-costs.js';
import { InlineMetering } from './inline-metering.js';
import { splitLargeBranchTables } from './large-branch-tables.js';
import { ADDED_EXPORTS, MeteredInstance, type MeteredInstanceOptions } from './metered-instance.js';
import { byteStackModel, pricesOf, unitGasModel, type StackModel } from './models.js';
import { rewriteBodies } from './rewrite.js';

export interface MeteredModuleOptions extends Models {
  /** A sound set, whose memory pages, logical stack limit and bulk-memory switch are enforced. */
  readonly executorParams?: ExecutorParams;
}

const MODULE_OPTIONS = ['gas', 'stack', 'executorParams'] satisfies (keyof MeteredModuleOptions)[];
const INSTANCE_OPTIONS = ['imports', 'gas', 'stackLimit'] satisfies (keyof MeteredInstanceOptions)[];

/** NEAR's limit. With `byteStackModel`, it needs about a quarter of V8's default stack. */
const DEFAULT_STACK_LIMIT = 262_144;

/** V8's limit for one table, applied to all of them together. An element takes about 27 bytes. */
const MAX_TABLE_ELEMENTS = 10_000_000;

/** Polkadot's logical stack counts values, and two more for each call. */
const logicalStackModel: StackModel = {
  sizeOfValue: () => 1,
  sizeOfActivation: (locals) => locals.reduce((sum, { count }) => sum + count, 2),
};

/**
 * A module that counts its own gas and stack, with no calls to the host. By default every instruction costs 1 and the
 * stack is counted in bytes.
 */
export class MeteredModule {
  /** The rewritten module, for a host that runs it by itself. docs/metering.md describes its added exports. */
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly #stackLimit: number;
  readonly #isStackLimitFixed: boolean;
  readonly #compilable: Compilable;
  #platformModule: PlatformModule | undefined;

  constructor(wasm: Uint8Array, options: MeteredModuleOptions = {}) {
    refuseOthers(options, MODULE_OPTIONS, 'a MeteredModule');
    const { gas = unitGasModel, stack, executorParams } = options;
    const limits = executorParams && executorLimits(executorParams);
    if (limits && stack)
      throw new TypeError('executorParams decide how the stack is counted, so give no stack model with them');
    const module = readWasm(wasm, limits?.bulkMemory === false ? wasm2Without('bulk memory') : WASM_2);
    const costs = findCosts(module, {
      prices: pricesOf(gas),
      stack: stack ?? (limits ? logicalStackModel : byteStackModel),
    });

    const editor = new ModuleEditor(module);
    const metering = new InlineMetering(editor);
    rewriteBodies(editor, costs, metering, [splitLargeBranchTables(editor)]);
    exportCounters(editor.output, metering);
    if (limits?.maxMemoryPages !== undefined) capMemory(editor.output, limits.maxMemoryPages);
    editor.output.customSections = shiftNames(module.customSections, []);

    this.bytes = editor.finish();
    this.#compilable = oversizedTables(module) ?? compilable(this.bytes, module);
    this.#stackLimit = limits?.stackLogicalMax ?? DEFAULT_STACK_LIMIT;
    this.#isStackLimitFixed = limits !== undefined;
  }

  /** No code runs yet: a start function waits for `start` or the first `call`. */
  instantiate(options: MeteredInstanceOptions = {}): MeteredInstance {
    refuseOthers(options, INSTANCE_OPTIONS, 'an instance');
    const remedy = 'await prepare(options) in place of instantiate(options)';
    return this.#wrap(this.#module.instantiate(options.imports, remedy), options);
  }

  /** As `instantiate`, but compiles without blocking. A page's main thread can load a large module in no other way. */
  async prepare(options: MeteredInstanceOptions = {}): Promise<MeteredInstance> {
    refuseOthers(options, INSTANCE_OPTIONS, 'an instance');
    return this.#wrap(await this.#module.instantiateAsync(options.imports), options);
  }

  get #module(): PlatformModule {
    return (this.#platformModule ??= new PlatformModule(orRefuse(this.#compilable)));
  }

  #wrap(
    exports: WebAssembly.Exports,
    { gas = 0, stackLimit = this.#stackLimit }: MeteredInstanceOptions,
  ): MeteredInstance {
    return new MeteredInstance(exports, gas, stackLimit, this.#isStackLimitFixed ? this.#stackLimit : undefined);
  }
}

function oversizedTables({ tables }: Module): LimitError | undefined {
  const elements = tables.reduce((sum, { initial }) => sum + initial, 0);
  if (elements <= MAX_TABLE_ELEMENTS) return undefined;
  return new LimitError(`The module's tables have ${elements} elements, more than the limit of ${MAX_TABLE_ELEMENTS}`);
}

function exportCounters(output: Declarations, { gasGlobal, stackGlobal }: InlineMetering): void {
  const taken = output.exports.find(({ name }) => Object.values<string>(ADDED_EXPORTS).includes(name));
  if (taken !== undefined)
    throw new RangeError(`The module already exports ${taken.name}: has it been metered before?`);
  output.exports.push(
    { name: ADDED_EXPORTS.gas, kind: 'global', index: gasGlobal },
    { name: ADDED_EXPORTS.stack, kind: 'global', index: stackGlobal },
  );
  // The start function has to wait until the host has set the counters.
  if (output.start !== undefined)
    output.exports.push({ name: ADDED_EXPORTS.start, kind: 'function', index: output.start });
  output.start = undefined;
}

/** An imported memory then links only if its own maximum is within the cap. */
function capMemory(output: Declarations, maxPages: number): void {
  function capped({ initial, maximum = maxPages }: Limits): Limits {
    if (initial > maxPages)
      throw new RangeError(`The module needs ${initial} pages of memory, but MaxMemoryPages is ${maxPages}`);
    return { initial, maximum: Math.min(maximum, maxPages) };
  }
  output.memories = output.memories.map(capped);
  output.imports = output.imports.map((item) => (item.kind === 'memory' ? { ...item, type: capped(item.type) } : item));
}
