import type { HookListener } from '../../metering/call-hooks.js';
import type { GasRecorder } from '../../support/gas-recorder.js';
import type { U64 } from '../../support/u64.js';
import { PAGE_SIZE } from '../../wasm/module.js';
import type { Code } from '../code/code.js';
import { SYSTEM_BREAK } from '../code/instrument.js';
import { ReplyCode } from '../messages.js';
import { GEAR_PAGE_SIZE, type Host, type PageState, type ProgramMemory } from '../vm/host.js';
import { programOf, type Program } from '../vm/program.js';
import type { ActiveProgram } from './environment.js';
import { failure } from './errors.js';
import type { Execution } from './execution.js';
import { Heap } from './heap.js';
import { invoke } from './invoke.js';
import type { Journal } from './journal.js';
import { PaidMemory } from './paid-memory.js';
import type { Syscall, SyscallContext } from './syscall.js';
import { syscalls } from './syscalls.js';

export type StoredMemory = Pick<ActiveProgram, 'allocations' | 'pages'>;
export type MemoryChanges = Pick<Journal, 'pages' | 'allocations'>;

export const NO_CHANGES: MemoryChanges = { pages: new Map(), allocations: undefined };

const TRAP = failure(ReplyCode.Trap, 'The program reached an instruction that traps');

/** Joins a running module to its execution, and keeps the module's gas counter in step with the execution's. */
class WasmHost implements Host, SyscallContext {
  gas: number;
  readonly memory: PaidMemory;

  constructor(
    readonly execution: Execution,
    readonly heap: Heap,
    memory: ProgramMemory,
    private readonly stored: StoredMemory['pages'],
    protected readonly imports: readonly Syscall[],
  ) {
    this.gas = execution.funds.burnable;
    this.memory = new PaidMemory(memory, stored, execution.funds, execution.schedule.memoryWeights, execution.recorder);
  }

  syscall(position: number, args: readonly U64[]): number | void {
    const { funds } = this.execution;
    funds.burnDownTo(this.gas);
    const result = invoke(this.imports[position]!, this, args);
    this.gas = funds.burnable;
    return result;
  }

  chargePage(page: number, from: PageState, to: PageState): void {
    const { funds } = this.execution;
    funds.burnDownTo(this.gas);
    this.memory.payForInstruction(page, from, to);
    this.gas = funds.burnable;
  }

  storedPage(page: number): Uint8Array | undefined {
    return this.stored.get(page);
  }

  /** A written page is kept only if it is static or allocated. */
  pagesToSave(): Map<number, Uint8Array> {
    const pages = this.memory.raw.writtenPages();
    for (const page of pages.keys()) {
      const wasmPage = Math.floor((page * GEAR_PAGE_SIZE) / PAGE_SIZE);
      if (wasmPage >= this.heap.start && !this.heap.has(wasmPage)) pages.delete(page);
    }
    return pages;
  }
}

class ProfiledHost extends WasmHost implements HookListener {
  readonly listener: HookListener = this;
  readonly recorder: GasRecorder = this.execution.recorder!;

  get burntAtZero(): number {
    const { burned, burnable } = this.execution.funds;
    return burned + burnable;
  }

  override syscall(position: number, args: readonly U64[]): number | void {
    const { name } = this.imports[position]!;
    // Gear's own code makes this call, when the function on top of the stack has run out of gas or stack.
    if (name === SYSTEM_BREAK) return super.syscall(position, args);
    this.recorder.enter('host', name, this.burntAtZero - this.gas);
    const result = super.syscall(position, args);
    this.recorder.leave(this.execution.funds.burned);
    return result;
  }
}

const linked = new WeakMap<Program, readonly Syscall[]>();

function importsOf(program: Program): readonly Syscall[] {
  let imports = linked.get(program);
  if (imports === undefined) linked.set(program, (imports = program.importNames.map((name) => syscalls.get(name)!)));
  return imports;
}

function whyNotRunnable(program: Program): string | undefined {
  // Only a code whose checks were switched off can import something else.
  const unknown = importsOf(program).indexOf(undefined!);
  return unknown < 0 ? program.instantiationProblem : `${program.importNames[unknown]} is not a syscall`;
}

/** Runs an export. How it ended is left in `execution.ending`. */
export function runWasm(execution: Execution, code: Code, entry: string, stored: StoredMemory): MemoryChanges {
  const { recorder } = execution;
  const program = programOf(code, recorder !== undefined);
  recorder?.nameFunctions(program.functionNames);
  const problem = whyNotRunnable(program);
  if (problem !== undefined) {
    execution.ending = failure(ReplyCode.CannotInstantiate, `The program cannot be instantiated: ${problem}`);
    return NO_CHANGES;
  }
  const heap = new Heap(stored.allocations, code.staticPages, execution.limits.memoryPages);
  const HostClass = recorder === undefined ? WasmHost : ProfiledHost;
  let host: WasmHost;
  return program.run(
    entry,
    heap.top,
    (memory) => (host = new HostClass(execution, heap, memory, stored.pages, importsOf(program))),
    (trapped) => {
      execution.funds.burnDownTo(host.gas);
      if (trapped) execution.ending = TRAP;
      const kind = execution.ending?.kind;
      if (kind === 'failure' || kind === 'allowanceExceeded') return NO_CHANGES;
      return { pages: host.pagesToSave(), allocations: heap.runs === stored.allocations ? undefined : heap.runs };
    },
  );
}
