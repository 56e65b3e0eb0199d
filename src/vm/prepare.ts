import type { Limits, Schedule } from '../costs/schedule.js';
import type { HostFunction } from '../logic/host-function.js';
import type { CallError } from '../logic/outcome.js';
import { bodyNames } from '../metering/call-hooks.js';
import { compilable, mayOverloadCompiler } from '../metering/compiler-load.js';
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
import type { FastPath } from './fast-path.js';
import { link } from './link.js';
import { buildPlainModule } from './plain-module.js';
import { checkWasmtimeLoads, tableCapacity } from './wasmtime-limits.js';

export type ExecutionPath = 'fast' | 'plain';

export interface ExportedFunction {
  readonly index: number;
  readonly type: FunctionType;
}

export interface FastProgram {
  /** The methods that it can run. */
  readonly entries: ReadonlySet<number>;
  readonly executable: Executable;
  readonly layout: MemoryLayout;
  readonly image: MemoryImage;
  readonly reusable: boolean;
  readonly largestCharge: number;
  /** If it cannot be instantiated during a call, the idle paths on which it has been. With none, a call runs plainly. */
  ownPaths: FastPath[] | undefined;
}

export interface ProfiledProgram {
  readonly executable: Executable;
  readonly names: readonly string[];
}

export function isMethod({ type }: ExportedFunction): boolean {
  return type.params.length + type.results.length === 0;
}

/**
 * A contract that is linked and ready to run. It keeps no decoded form, which is twenty times the code's size.
 * Its first call rewrites only what that method can reach, usually about half; a call to another rewrites it all.
 */
export class PreparedContract {
  readonly functions = new Map<string, ExportedFunction>();
  /** The trap that every call meets, if a segment does not fit its table or memory. */
  readonly instantiationTrap: CallError | undefined;
  private readonly bytes: Uint8Array;
  private fast: FastProgram | undefined;
  private plainModule: Executable | undefined;
  private profiledProgram: ProfiledProgram | undefined;

  constructor(
    checked: CheckedContract,
    readonly imports: readonly HostFunction[],
    readonly schedule: Schedule,
    path: ExecutionPath,
    firstMethod: string | undefined,
  ) {
    const { module, costsOf } = checked;
    this.bytes = module.bytes;
    for (const { name, kind, index } of module.exports) {
      if (kind === 'function') this.functions.set(name, { index, type: module.spaces.functions[index]! });
    }
    this.instantiationTrap = misplacedSegment(module, schedule.limits);
    if (this.instantiationTrap !== undefined) return;
    if (path === 'fast' && fitsFastPath(module, costsOf)) {
      // Whether the platform can compile a heavy module must not depend on which method comes first.
      const entries = this.entries(mayOverloadCompiler(module) ? undefined : firstMethod);
      this.fast = this.buildFast(checked, entries);
    }
    if (this.fast === undefined) this.plainModule = this.buildPlain(checked);
  }

  get hasFastPath(): boolean {
    return this.fast !== undefined;
  }

  /** A program that can run this method, or with no `entry`, every method. */
  fastProgram(entry?: number): FastProgram | undefined {
    const { fast } = this;
    if (fast === undefined || (entry !== undefined && fast.entries.has(entry))) return fast;
    const entries = this.entries();
    if (entries.size === fast.entries.size) return fast;
    return (this.fast = this.buildFast(checkContract(this.bytes, this.schedule), entries));
  }

  /** The bytes of its code and of the memory that its data fills, which can be a thousand times more. */
  get weight(): number {
    return this.bytes.length + (this.fast?.image.size ?? 0) * Mark.PageSize;
  }

  get plain(): Executable {
    return (this.plainModule ??= this.buildPlain(checkContract(this.bytes, this.schedule)));
  }

  get profiled(): ProfiledProgram {
    if (this.profiledProgram !== undefined) return this.profiledProgram;
    const checked = checkContract(this.bytes, this.schedule);
    return (this.profiledProgram = { executable: this.buildPlain(checked, true), names: bodyNames(checked.module) });
  }

  private entries(onlyMethod?: string): Set<number> {
    const chosen = [...this.functions].filter(
      ([name, exported]) => name === (onlyMethod ?? name) && isMethod(exported),
    );
    return new Set(chosen.map(([, { index }]) => index));
  }

  private buildFast({ module, costsOf }: CheckedContract, entries: ReadonlySet<number>): FastProgram | undefined {
    const { limits } = this.schedule;
    const layout = layoutFor(limits.initial_memory_pages, limits.max_memory_pages);
    const options = { layout, stackLimit: limits.max_stack_height, entries };
    const { bytes, reusable, largestCharge } = buildFastModule(withCappedTables(module, limits), costsOf, options);
    const source = compilable(bytes, module);
    if (source instanceof LimitError) return undefined;
    const executable = new Executable(source);
    return { entries, executable, layout, image: imageOf(module), reusable, largestCharge, ownPaths: undefined };
  }

  private buildPlain({ module, costsOf }: CheckedContract, profiled = false): Executable {
    const { limits } = this.schedule;
    const bytes = buildPlainModule(
      withCappedTables(module, limits),
      module.bodies.map(costsOf),
      limits,
      this.entries(),
      profiled,
    );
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
  firstMethod?: string,
): Preparation {
  let checked: CheckedContract | undefined;
  try {
    checked = checkContract(bytes, schedule);
    checkWasmtimeLoads(checked.module, schedule);
    return new PreparedContract(checked, link(checked.module, hostFunctions), schedule, path, firstMethod);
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
