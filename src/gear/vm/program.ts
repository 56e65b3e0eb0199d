import { bodyNames } from '../../metering/call-hooks.js';
import { imageOf, type MemoryImage } from '../../metering/fast/arena.js';
import { EngineError } from '../../support/engine-error.js';
import { sameBytes } from '../../support/same-bytes.js';
import { WASM_2 } from '../../wasm/features.js';
import { findMisplacedSegment } from '../../wasm/misplaced-segment.js';
import { PAGE_SIZE, type Module } from '../../wasm/module.js';
import { limitsSynchronousLoading, PlatformModule } from '../../wasm/platform-module.js';
import { readModule } from '../../wasm/read-module.js';
import type { Code } from '../code/code.js';
import { readProgram } from '../code/read-program.js';
import { GEAR_PAGE_SIZE, type Host, type ProgramMemory } from './host.js';
import { buildRunnableModule } from './runnable-module.js';
import { Runner, STOP, type Compiled } from './runner.js';

export { STOP };

/** More than one is needed only if a host runs another program meanwhile. */
const idleRunners: Runner[] = [];

/** A code in the form that runs. */
export class Program {
  /** The imported functions, by position. */
  readonly importNames: readonly string[];
  /** Why every execution fails before it starts, for a module that Gear accepts but cannot instantiate. */
  readonly instantiationProblem: string | undefined;
  /** In the profiled form, the names of the program's own functions. Those that Gear adds count for their callers. */
  readonly functionNames: readonly string[];
  private readonly compiled: Compiled | undefined;
  private readonly image: MemoryImage;
  private readonly firstStoredPage: number;

  constructor(code: Code, profiled = false) {
    this.functionNames = profiled ? bodyNames(readProgram(code.original).module) : [];
    const module = readModule(code.instrumented, WASM_2);
    this.importNames = module.imports.filter(({ kind }) => kind === 'function').map(({ name }) => name);
    this.instantiationProblem = whyNotInstantiable(module);
    this.firstStoredPage = ((code.stackEnd ?? 0) * PAGE_SIZE) / GEAR_PAGE_SIZE;
    this.image = imageOf(module);
    if (this.instantiationProblem !== undefined) return;
    const arities = this.importNames.map((_, index) => module.spaces.functions[index]!.params.length);
    this.compiled = { module: new PlatformModule(buildRunnableModule(module, this.functionNames.length)), arities };
  }

  get isTooLargeToBlock(): boolean {
    return this.compiled?.module.isTooLargeToBlock ?? false;
  }

  /** Executions nest, so the runner that the outermost takes is always the same. */
  async instantiateAhead(): Promise<void> {
    if (this.compiled === undefined) return;
    if (idleRunners.length === 0) idleRunners.push(new Runner());
    await idleRunners.at(-1)!.instantiateAhead(this.compiled);
  }

  /** `memorySize` is in pages of 64 KiB. The memory is good until `finish` returns. */
  run<T>(
    entry: string,
    memorySize: number,
    makeHost: (memory: ProgramMemory) => Host,
    finish: (trapped: boolean) => T,
  ): T {
    if (this.compiled === undefined)
      throw new EngineError(`The program cannot be instantiated: ${this.instantiationProblem}`);
    const runner = idleRunners.pop() ?? new Runner();
    try {
      runner.memory.reset({ image: this.image, firstStoredPage: this.firstStoredPage, host: () => host }, memorySize);
      const host = makeHost(runner.memory);
      return finish(runner.run(this.compiled, entry, host));
    } finally {
      idleRunners.push(runner);
    }
  }
}

const programs = new WeakMap<Code, Program>();
const profiledPrograms = new WeakMap<Code, Program>();

/** Codes that can run here only because they were prepared. The same bytes, deployed later, make another `Code`. */
let largeCodes: WeakRef<Code>[] = [];

export function programOf(code: Code, profiled = false): Program {
  const known = profiled ? profiledPrograms : programs;
  const twin = largeCodes.length === 0 ? code : largeTwinOf(code);
  if (!known.has(twin)) known.set(twin, new Program(twin, profiled));
  return known.get(twin)!;
}

/**
 * Compiles a code, and makes now whatever the platform would refuse to make during a block. That lasts for as long as
 * the returned code is held.
 */
export async function loadAhead(given: Code): Promise<Code> {
  const code = largeTwinOf(given);
  const forms = limitsSynchronousLoading() ? [programOf(code), programOf(code, true)] : [programOf(code)];
  for (const program of forms) await program.instantiateAhead();
  if (forms.some((program) => program.isTooLargeToBlock)) {
    largeCodes = [...largeCodes.filter((held) => (held.deref() ?? code) !== code), new WeakRef(code)];
    twins = new WeakMap();
  }
  return code;
}

let twins = new WeakMap<Code, Code>();

function largeTwinOf(code: Code): Code {
  const isTwin = (other: Code | undefined): boolean =>
    other !== undefined &&
    other.stackEnd === code.stackEnd &&
    sameBytes(other.instrumented, code.instrumented) &&
    sameBytes(other.original, code.original);
  if (!twins.has(code)) twins.set(code, largeCodes.map((held) => held.deref()).find(isTwin) ?? code);
  return twins.get(code)!;
}

function whyNotInstantiable(module: Module): string | undefined {
  for (const item of module.imports) {
    if (item.module !== 'env') return `it imports from ${JSON.stringify(item.module)}, not from "env"`;
    if (item.kind === 'memory' && item.name !== 'memory')
      return `it imports its memory as ${JSON.stringify(item.name)}`;
    if (item.kind === 'memory' && item.type.maximum !== undefined) return 'its memory has a maximum';
  }
  return findMisplacedSegment(module, (module.spaces.memories[0]?.initial ?? 0) * PAGE_SIZE);
}
