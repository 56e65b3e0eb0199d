import { orRefuse, type Compilable } from '../metering/compiler-load.js';
import { makeSuspendable } from '../metering/suspend/make-suspendable.js';
import { Suspension } from '../metering/suspend/suspension.js';
import { platformFault } from '../support/engine-error.js';

export interface Instance {
  readonly exports: WebAssembly.Exports;
}

/** A rewritten contract. Each of its two forms is compiled when a call first needs it. */
export class Executable {
  private direct: WebAssembly.Module | undefined;
  private suspendable: WebAssembly.Module | undefined;

  constructor(private readonly source: Compilable) {}

  private get bytes(): Uint8Array<ArrayBuffer> {
    return orRefuse(this.source);
  }

  /** Browsers refuse to compile a large module synchronously on the main thread. */
  async compileAhead(): Promise<void> {
    this.direct ??= await WebAssembly.compile(this.bytes).catch(platformFault);
  }

  instantiate(imports: WebAssembly.Imports): Instance {
    try {
      return new WebAssembly.Instance((this.direct ??= new WebAssembly.Module(this.bytes)), imports);
    } catch (cause) {
      return platformFault(cause);
    }
  }

  instantiateSuspendable(imports: WebAssembly.Imports): Suspension {
    try {
      return new Suspension((this.suspendable ??= new WebAssembly.Module(makeSuspendable(this.bytes))), imports);
    } catch (cause) {
      return platformFault(cause);
    }
  }
}
