import { hookImports } from '../../metering/call-hooks.js';
import { readArgument, writeResult } from '../../metering/fast/host-port.js';
import { Slot } from '../../metering/fast/layout.js';
import { expectTrap, platformFault } from '../../support/engine-error.js';
import type { U64 } from '../../support/u64.js';
import { PAGE_SIZE } from '../../wasm/module.js';
import type { PlatformModule } from '../../wasm/platform-module.js';
import { GAS_EXPORT } from './gas-counter.js';
import { GEAR_PAGE_SIZE, type Host, type PageState } from './host.js';
import { PAGE_FAULT } from './layout.js';
import { PagedMemory } from './paged-memory.js';

/** A host throws this to end the execution, having noted why. */
export const STOP = Symbol('stop');

const OUT_OF_BOUNDS = Symbol('out of bounds');

export interface Compiled {
  readonly module: PlatformModule;
  /** The number of parameters of each imported function. */
  readonly arities: readonly number[];
}

/** Runs one execution at a time, in a kept memory and on kept instances. */
export class Runner {
  readonly memory = new PagedMemory();
  private readonly instances = new WeakMap<Compiled, WebAssembly.Exports>();
  private readonly args: U64[] = [];
  private arities: readonly number[] = [];
  private host: Host | undefined;
  private inHost = false;

  /** Returns whether the program trapped. */
  run(compiled: Compiled, entry: string, host: Host): boolean {
    const exports = this.instanceOf(compiled);
    const start = exports[entry];
    if (typeof start !== 'function') throw new RangeError(`The program exports no function ${JSON.stringify(entry)}`);
    this.arities = compiled.arities;
    this.host = host;
    this.inHost = false;
    this.memory.doubles[Slot.Gas / 8] = host.gas;
    try {
      start();
      return false;
    } catch (thrown) {
      if (thrown === STOP) return false;
      if (thrown === OUT_OF_BOUNDS) return true;
      if (this.inHost) throw thrown;
      expectTrap(thrown);
      return true;
    } finally {
      if (!this.inHost) host.gas = Number((exports[GAS_EXPORT] as WebAssembly.Global).value);
      this.host = undefined;
    }
  }

  async instantiateAhead(compiled: Compiled): Promise<void> {
    if (this.instances.has(compiled)) return;
    this.instances.set(compiled, await compiled.module.instantiateAsync(this.imports()).catch(platformFault));
  }

  private imports(): WebAssembly.Imports {
    return {
      host: { memory: this.memory.wasm, call: (position: number): void => this.callHost(position) },
      hooks: hookImports(() => this.host!.listener!),
    };
  }

  private instanceOf(compiled: Compiled): WebAssembly.Exports {
    let exports = this.instances.get(compiled);
    if (exports === undefined) {
      try {
        exports = compiled.module.instantiate(this.imports(), 'await system.prepare(code) first');
      } catch (cause) {
        return platformFault(cause);
      }
      this.instances.set(compiled, exports);
    }
    return exports;
  }

  private callHost(position: number): void {
    const { memory, args } = this;
    const host = this.host!;
    this.inHost = true;
    host.gas = memory.doubles[Slot.Gas / 8]!;
    const arity = position === PAGE_FAULT ? 4 : this.arities[position]!;
    for (let index = 0; index < arity; index++) args[index] = readArgument(memory.words, index);
    if (position === PAGE_FAULT) {
      this.fault(host, Number(args[0]) + Number(args[1]), Number(args[2]), Number(args[3]));
    } else {
      const result = host.syscall(position, args) ?? 0;
      writeResult(memory.words, result >>> 0);
    }
    memory.doubles[Slot.Gas / 8] = host.gas;
    this.inHost = false;
  }

  /** An access across the end of memory pays for the last page before it traps, as it does on x86-64. */
  private fault(host: Host, address: number, size: number, needed: PageState): void {
    const { memory } = this;
    for (let page = Math.floor(address / GEAR_PAGE_SIZE); page * GEAR_PAGE_SIZE < address + size; page++) {
      if (page * GEAR_PAGE_SIZE >= memory.size * PAGE_SIZE) throw OUT_OF_BOUNDS;
      const state = memory.stateOf(page);
      if (state < needed) host.chargePage(page, state, needed);
      memory.touch(page, needed);
    }
  }
}
