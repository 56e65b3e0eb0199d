import type { Limits, Schedule } from '../costs/schedule.js';
import type { HostFunction } from '../logic/host-function.js';
import type { CallError } from '../logic/outcome.js';
import { compilable } from '../metering/compiler-load.js';
import { imageOf, type MemoryImage } from '../metering/fast/arena.js';
import { buildFastModule, fitsFastPath } from '../metering/fast/fast-module.js';
import { layoutFor, Mark, type MemoryLayout } from '../metering/fast/layout.js';
import { TrapCause } from '../metering/trap-causes.js';
import { LimitError } from '../support/engine-error.js';
import { findMisplacedSegment } from '../wasm/misplaced-segment.js';
import { PAGE_SIZE, type FunctionType, type Module } from '../wasm/module.js';
import { Refusal, trapError } from './call-errors.js';
import { checkContract, type CheckedContract } from './check-contract.js';
import { Executable } from './executable.js';
import { link } from './link.js';
import { buildPlainModule } from './plain-module.js';
import { checkWasmtimeLoads, tableCapacity } from './wasmtime-limits.js';

export type ExecutionPath = 'fast' | 'plain';

export interface ExportedFunction {
  readonly index: number;
  readonly type: FunctionType;
}

export interface FastProgram {
  readonly executable: Executable;
  readonly layout: MemoryLayout;
  readonly image: MemoryImage;
  readonly reusable: boolean;
  readonly largestCharge: number;
}

export function isMethod({ type }: ExportedFunction): boolean {
  return type.params.length + type.results.length === 0;
}

/** A contract that is linked and ready to run. It keeps no decoded form: the plain twin is rarely needed. */
export class PreparedContract {
  readonly functions = new Map<string, ExportedFunction>();
  /** The trap that every call meets, if a segment does not fit its table or memory. */
  readonly instantiationTrap: CallError | undefined;
  readonly fast: FastProgram | undefined;
  private readonly bytes: Uint8Array;
  private plainModule: Executable | undefined;

  constructor(
    { module, costs }: CheckedContract,
    readonly imports: readonly HostFunction[],
    readonly schedule: Schedule,
    path: ExecutionPath,
  ) {
    this.bytes = module.bytes;
    for (const { name, kind, index } of module.exports) {
      if (kind === 'function') this.functions.set(name, { index, type: module.spaces.functions[index]! });
    }
    this.instantiationTrap = misplacedSegment(module, schedule.limits);
    if (this.instantiationTrap !== undefined) return;
    if (path === 'fast' && fitsFastPath(module, costs)) this.fast = this.buildFast({ module, costs });
    if (this.fast === undefined) this.plainModule = this.buildPlain({ module, costs });
  }

  /** The bytes of its code and of the memory that its data fills, which can be a thousand times more. */
  get weight(): number {
    return this.bytes.length + (this.fast?.image.size ?? 0) * Mark.PageSize;
  }

  get plain(): Executable {
    return (this.plainModule ??= this.buildPlain(checkContract(this.bytes, this.schedule)));
  }

  private get entries(): Set<number> {
    return new Set([...this.functions.values()].filter(isMethod).map(({ index }) => index));
  }

  private buildFast({ module, costs }: CheckedContract): FastProgram | undefined {
    const { limits } = this.schedule;
    const layout = layoutFor(limits.initial_memory_pages, limits.max_memory_pages);
    const options = { layout, stackLimit: limits.max_stack_height, entries: this.entries };
    const { bytes, reusable, largestCharge } = buildFastModule(withCappedTables(module, limits), costs, options);
    const source = compilable(bytes, module);
    if (source instanceof LimitError) return undefined;
    return { executable: new Executable(source), layout, image: imageOf(module), reusable, largestCharge };
  }

  private buildPlain({ module, costs }: CheckedContract): Executable {
    const { limits } = this.schedule;
    const bytes = buildPlainModule(withCappedTables(module, limits), costs, limits, this.entries);
    return new Executable(compilable(bytes, module));
  }
}

/** A contract that cannot run. One that compiles but does not load or link still pays the loading fee. */
export interface RefusedContract {
  readonly error: CallError;
  readonly compiles: boolean;
}

export type Preparation = PreparedContract | RefusedContract;

export function prepare(
  bytes: Uint8Array,
  schedule: Schedule,
  hostFunctions: ReadonlyMap<string, HostFunction>,
  path: ExecutionPath,
): Preparation {
  let checked: CheckedContract | undefined;
  try {
    checked = checkContract(bytes, schedule);
    checkWasmtimeLoads(checked.module, schedule);
    return new PreparedContract(checked, link(checked.module, hostFunctions), schedule, path);
  } catch (thrown) {
    if (thrown instanceof Refusal) return { error: thrown.error, compiles: checked !== undefined };
    throw thrown;
  }
}

/** nearcore stops a table's growth at its own limit, whatever the module declares. */
function withCappedTables(module: Module, limits: Limits): Module {
  const capacity = tableCapacity(limits);
  return {
    ...module,
    tables: module.tables.map((table) => ({ ...table, maximum: Math.min(table.maximum ?? capacity, capacity) })),
  };
}

function misplacedSegment(module: Module, limits: Limits): CallError | undefined {
  const detail = findMisplacedSegment(module, limits.initial_memory_pages * PAGE_SIZE);
  return detail === undefined ? undefined : { ...trapError(TrapCause.OutOfBounds), detail };
}
