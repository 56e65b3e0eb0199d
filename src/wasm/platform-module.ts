// On a page's main thread, Chromium refuses to compile or to instantiate a module of more than 8 MiB synchronously.
import { EngineError } from '../support/engine-error.js';

const CHROMIUM_LIMIT = 8 * 2 ** 20;

let hasLimit: boolean | undefined;

/** Whether some modules can be loaded here only asynchronously. */
export function limitsSynchronousLoading(): boolean {
  return (hasLimit ??= refusesSize(CHROMIUM_LIMIT + 1));
}

/** The size is checked first, so zeros do: where they are let through, they are a `CompileError`. */
function refusesSize(length: number): boolean {
  try {
    return !new WebAssembly.Module(new Uint8Array(length));
  } catch (thrown) {
    return thrown instanceof RangeError;
  }
}

/** A module that the platform compiles once, when it is first needed. */
export class PlatformModule {
  private compiled: WebAssembly.Module | undefined;
  private compiling: Promise<WebAssembly.Module> | undefined;
  private isRefused: boolean | undefined;

  constructor(private readonly bytes: Uint8Array<ArrayBuffer>) {}

  /** If so, `instantiate` always throws, even once the module is compiled. */
  get isTooLargeToBlock(): boolean {
    return (this.isRefused ??= limitsSynchronousLoading() && refusesSize(this.bytes.length));
  }

  async compile(): Promise<WebAssembly.Module> {
    return (this.compiled ??= await (this.compiling ??= WebAssembly.compile(this.bytes)));
  }

  /** `remedy` tells a caller that is refused what to do, short of moving to a worker. */
  instantiate(imports: WebAssembly.Imports | undefined, remedy: string): WebAssembly.Exports {
    try {
      return new WebAssembly.Instance((this.compiled ??= new WebAssembly.Module(this.bytes)), imports).exports;
    } catch (cause) {
      if (!(cause instanceof RangeError && this.isTooLargeToBlock)) throw cause;
      const problem = `The module has ${this.bytes.length} bytes once metered, too many to load synchronously on a page's main thread`;
      throw new EngineError(`${problem}. Use a worker, or ${remedy}.`, { cause });
    }
  }

  async instantiateAsync(imports: WebAssembly.Imports | undefined): Promise<WebAssembly.Exports> {
    const module = await this.compile();
    // An asynchronous instantiation costs a turn of the event loop, which some contracts would pay at every call.
    if (!this.isTooLargeToBlock) return new WebAssembly.Instance(module, imports).exports;
    return (await WebAssembly.instantiate(module, imports)).exports;
  }
}
