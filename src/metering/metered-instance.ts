import { checkWhole } from './models.js';

export const ADDED_EXPORTS = { gas: 'gasworks_gas', stack: 'gasworks_stack', start: 'gasworks_start' } as const;

const MAX_GAS = 2n ** 63n - 1n;

export interface MeteredInstanceOptions {
  readonly imports?: WebAssembly.Imports;
  /** Default: 0. */
  readonly gas?: bigint | number;
  /** In the stack model's units. Default: 262,144, or the executor's logical limit. */
  readonly stackLimit?: number;
}

export type MeteredResult = { readonly burntGas: bigint } & (
  | { readonly status: 'returned'; readonly value: unknown }
  | { readonly status: 'outOfGas' | 'stackExhausted' }
  | { readonly status: 'trapped'; readonly message: string }
);

/** Unwinds the guest when an import's charge cannot be paid. */
const OUT_OF_GAS = new Error('The module ran out of gas. An import must let this exception pass.');

/** An instance that keeps its memory, globals and remaining gas from one call to the next. */
export class MeteredInstance {
  /** For the memory, tables and globals. Call functions through `call`. */
  readonly exports: WebAssembly.Exports;
  readonly #gas: WebAssembly.Global;
  readonly #stack: WebAssembly.Global;
  readonly #maxStackLimit: number;
  #stackLimit = 0;
  #burntGas = 0n;
  /** What the gas counter held when `#burntGas` was last brought up to date. */
  #gasSeen = 0n;
  #openCalls = 0;
  #start: 'waiting' | 'done' | 'failed';

  /** @internal */
  constructor(
    exports: WebAssembly.Exports,
    gas: bigint | number,
    stackLimit: number,
    maxStackLimit = Number.MAX_SAFE_INTEGER,
  ) {
    this.exports = exports;
    this.#gas = exports[ADDED_EXPORTS.gas] as WebAssembly.Global;
    this.#stack = exports[ADDED_EXPORTS.stack] as WebAssembly.Global;
    this.#start = ADDED_EXPORTS.start in exports ? 'waiting' : 'done';
    this.#maxStackLimit = maxStackLimit;
    this.gas = gas;
    this.stackLimit = stackLimit;
  }

  /** The gas that is left. It is zero after running out. */
  get gas(): bigint {
    this.#account();
    return this.#gasSeen;
  }

  set gas(amount: bigint | number) {
    this.#account();
    this.#gas.value = this.#gasSeen = checkGas(amount);
  }

  get stackLimit(): number {
    return this.#stackLimit;
  }

  /** Takes effect at the next outermost call. */
  set stackLimit(limit: number) {
    this.#stackLimit = checkWhole(limit, this.#maxStackLimit, 'stackLimit');
  }

  /** For an import to charge for its own work. If the gas runs out, it throws, and the call ends as "outOfGas". */
  charge(amount: bigint | number): void {
    const left = this.gas - checkGas(amount);
    this.#gas.value = left;
    if (left < 0n) throw OUT_OF_GAS;
  }

  /** Runs the module's start function, unless it has none or has run. */
  start(): MeteredResult {
    return this.#run(() => undefined);
  }

  /** An exception from an import reaches the caller. An import may call again, and shares the gas and the stack. */
  call(name: string, ...args: unknown[]): MeteredResult {
    const exported = this.exports[name];
    if (typeof exported !== 'function' || name === ADDED_EXPORTS.start)
      throw new RangeError(`The module exports no function ${JSON.stringify(name)}`);
    return this.#run(() => exported(...args));
  }

  #run(guest: () => unknown): MeteredResult {
    if (this.#start === 'failed')
      throw new Error("The module's start function failed, so this instance cannot be used");
    this.#account();
    const burntBefore = this.#burntGas;
    const stackBefore = this.#openCalls++ === 0 ? (this.#stack.value = BigInt(this.#stackLimit)) : this.#stack.value;
    const burntGas = (): bigint => (this.#account(), this.#burntGas - burntBefore);
    try {
      this.#runStart();
      return { status: 'returned', value: guest(), burntGas: burntGas() };
    } catch (thrown) {
      if (thrown === OUT_OF_GAS) return { status: 'outOfGas', burntGas: burntGas() };
      if (!(thrown instanceof WebAssembly.RuntimeError)) throw withAdvice(thrown);
      if (this.#gas.value < 0n) return { status: 'outOfGas', burntGas: burntGas() };
      if (this.#stack.value < 0n) return { status: 'stackExhausted', burntGas: burntGas() };
      return { status: 'trapped', message: thrown.message, burntGas: burntGas() };
    } finally {
      this.#openCalls--;
      this.#stack.value = stackBefore;
    }
  }

  #runStart(): void {
    if (this.#start !== 'waiting') return;
    // Set first, since the start function may call back through an import.
    this.#start = 'done';
    try {
      (this.exports[ADDED_EXPORTS.start] as () => void)();
    } catch (thrown) {
      this.#start = 'failed';
      throw thrown;
    }
  }

  /** A charge that fails leaves the counter negative, and takes just what there was. */
  #account(): void {
    if (this.#gas.value < 0n) this.#gas.value = 0n;
    this.#burntGas += this.#gasSeen - this.#gas.value;
    this.#gasSeen = this.#gas.value;
  }
}

function checkGas(amount: bigint | number): bigint {
  const isWhole = typeof amount === 'bigint' || Number.isSafeInteger(amount);
  if (isWhole && amount >= 0 && amount <= MAX_GAS) return BigInt(amount);
  throw new RangeError(`Gas must be a whole number from 0 to 2^63 - 1, and a bigint past 2^53, not ${String(amount)}`);
}

/** Where the platform's stack ends depends on the caller, so it is never reported as the module's own exhaustion. */
function withAdvice(thrown: unknown): unknown {
  if (!(thrown instanceof Error && /call stack size|too much recursion/i.test(thrown.message))) return thrown;
  const advice =
    'Lower stackLimit, or enlarge the stack (node --stack-size, or resourceLimits.stackSizeMb for a worker).';
  return new RangeError(`The JavaScript stack ran out before the module reached its stack limit. ${advice}`, {
    cause: thrown,
  });
}
