import { createRequire } from 'node:module';

type NativeFunction = (...args: number[]) => number;

interface Instance {
  readonly [name: `_${string}`]: NativeFunction;
  readonly wasmMemory: WebAssembly.Memory;
  stackSave(): number;
  stackRestore(pointer: number): void;
}

/** The bytes of mcl's `Fp` and `Fr` on any curve. */
export const FP_STRUCT = 48;
export const FR_STRUCT = 32;

/** How `mclBn_init` checks those sizes: 10 times the words of an `Fr`, plus the words of an `Fp`. */
const LAYOUT = 46;

/**
 * mcl's C interface, in an instance of our own. The package's JavaScript classes share one instance and so one curve
 * with the whole process, where we need two, and must not disturb a program that uses mcl itself.
 */
export class Mcl {
  static async create(curveType: number): Promise<Mcl> {
    const instantiate = createRequire(import.meta.url)('mcl-wasm/dist/mcl_c.js') as (options: {}) => Promise<Instance>;
    const mcl = new Mcl(await instantiate({}));
    if (mcl.function('_init')(curveType, LAYOUT) !== 0) throw new Error('This version of mcl-wasm is not supported');
    return mcl;
  }

  private heap = new Uint8Array(0);
  private readonly stackTop: number;

  private constructor(private readonly instance: Instance) {
    this.stackTop = instance.stackSave();
  }

  /** By its name after "mclBn". */
  function(name: string): NativeFunction {
    const native = this.instance[`_mclBn${name}`];
    if (native === undefined) throw new Error(`This version of mcl-wasm lacks mclBn${name}`);
    return (...args) => {
      try {
        return native(...args);
      } catch (error) {
        // Running out of JavaScript's stack would otherwise leave mcl's own stack short for good.
        this.instance.stackRestore(this.stackTop);
        throw error;
      }
    };
  }

  /** Scratch space, which is never freed. */
  reserve(size: number): number {
    return this.instance._malloc!(size);
  }

  /** Returns the pointer. */
  write(pointer: number, bytes: Uint8Array): number {
    this.memory().set(bytes, pointer);
    return pointer;
  }

  read(pointer: number, size: number): Uint8Array {
    return this.memory().slice(pointer, pointer + size);
  }

  private memory(): Uint8Array {
    if (this.heap.length === 0) this.heap = new Uint8Array(this.instance.wasmMemory.buffer); // It has grown.
    return this.heap;
  }
}
