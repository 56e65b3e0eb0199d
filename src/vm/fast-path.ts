import type { GuestMemory } from '../logic/guest-memory.js';
import type { HostCall } from '../logic/host-call.js';
import type { HostFunction } from '../logic/host-function.js';
import { Arena } from '../metering/fast/arena.js';
import { Slot, type MemoryLayout } from '../metering/fast/layout.js';
import type { Suspension } from '../metering/suspend/suspension.js';
import { TrapCause } from '../metering/trap-causes.js';
import { isPending, settled, type Awaitable } from '../support/awaitable.js';
import type { U64 } from '../support/u64.js';
import { expectTrap, GAVE_UP, type Attempt, type Invocation, type Verdict } from './attempt.js';
import { trapError } from './call-errors.js';
import type { Instance } from './executable.js';
import type { FastProgram } from './prepare.js';
import { Tape } from './tape.js';

/** Thrown through the guest when the host declines a call. `Slot.Stopped` says whether the gas figure stands. */
const UNWIND = Symbol('unwind');

/** Below this, a loop copies bytes faster than `slice`. */
const SHORT_COPY = 64;

const TWO_32 = 2 ** 32;
/** The high words below this one make a safe integer. */
const UNSAFE_HIGH_WORD = 2 ** 21;
/** near-sdk counts its registers down from 2^64 - 1, so these few would otherwise be allocated for most host calls. */
const highestValues = Array.from({ length: 16 }, (_, below) => 2n ** 64n - 1n - BigInt(below));

/** Runs one call at a time in a kept arena, on kept instances, and is the guest's memory to the host functions. */
export class FastPath implements GuestMemory, Attempt<Verdict | typeof GAVE_UP> {
  readonly tape = new Tape();
  private readonly arena: Arena;
  private readonly guestImports: WebAssembly.Imports;
  private readonly instances = new WeakMap<FastProgram, Instance>();
  private readonly suspensions = new WeakMap<FastProgram, Suspension>();
  private current:
    (Invocation & { method: () => void; largestCharge: number; suspension: Suspension | undefined }) | undefined;
  private inHost = false;

  constructor(readonly layout: MemoryLayout) {
    this.arena = new Arena(layout);
    this.guestImports = {
      host: { memory: this.arena.memory, call: (position: number): void => this.callHost(position) },
    };
  }

  get size(): number {
    return this.arena.size;
  }

  view(pointer: number, length: number): Uint8Array {
    return this.arena.view(pointer, length);
  }

  copy(pointer: number, length: number): Uint8Array {
    const { guest } = this.arena;
    if (length > SHORT_COPY) return guest.slice(pointer, pointer + length);
    const copy = new Uint8Array(length);
    for (let at = 0; at < length; at++) copy[at] = guest[pointer + at]!;
    return copy;
  }

  write(pointer: number, bytes: Uint8Array): void {
    this.arena.write(pointer, bytes);
    this.tape.recordWrite(pointer, bytes);
  }

  begin(program: FastProgram, { entry, imports, call, mayWait }: Invocation): this {
    const suspension = mayWait ? this.suspensionOf(program) : undefined;
    const method = (suspension ?? this.instanceOf(program)).exports[entry] as () => void;
    this.current = { entry, imports, call, mayWait, method, largestCharge: program.largestCharge, suspension };
    this.inHost = false;
    this.arena.reset(program.image);
    this.arena.doubles[Slot.Gas / 8] = call.gas.remaining;
    call.memory = this;
    return this;
  }

  run(): void {
    this.current!.method();
  }

  runAsync(): Promise<void> {
    return this.current!.suspension!.run(this.current!.method);
  }

  returned(): Verdict | typeof GAVE_UP {
    return this.settleGas() ? undefined : GAVE_UP;
  }

  threw(thrown: unknown): Verdict | typeof GAVE_UP {
    if (this.inHost) throw thrown;
    if (thrown !== UNWIND) expectTrap(thrown);
    return this.arena.words[Slot.Stopped / 4] !== 0 && this.settleGas() ? trapError(TrapCause.Unreachable) : GAVE_UP;
  }

  end(): void {
    this.current = undefined;
    this.tape.clear();
  }

  /** Returns false if gas ran out and it matters at which charge, which the fast module does not know. */
  private settleGas(): boolean {
    const { call, largestCharge } = this.current!;
    const gasLeft = this.arena.doubles[Slot.Gas / 8]!;
    if (gasLeft < 0 && call.gas.overrunMatters(largestCharge)) return false;
    call.gas.burn(call.gas.remaining - Math.max(gasLeft, -1));
    return true;
  }

  private instanceOf(program: FastProgram): Instance {
    return (
      this.instances.get(program) ?? keep(this.instances, program, program.executable.instantiate(this.guestImports))
    );
  }

  private suspensionOf(program: FastProgram): Suspension {
    return (
      this.suspensions.get(program) ??
      keep(this.suspensions, program, program.executable.instantiateSuspendable(this.guestImports))
    );
  }

  private callHost(position: number): void {
    const { call, imports, suspension } = this.current!;
    const gasLeft = this.arena.doubles[Slot.Gas / 8]!;
    if (gasLeft < 0 || this.tape.isFull) {
      this.arena.words[Slot.Stopped / 4] = Number(gasLeft < 0);
      throw UNWIND;
    }
    this.inHost = true;
    call.gas.burn(call.gas.remaining - gasLeft);
    const result = this.invoke(imports[position]!, call);
    if (!isPending(result)) this.answer(result);
    else if (suspension === undefined) settled(result, imports[position]!.name);
    else suspension.pauseFor(Promise.resolve(result).then((awaited) => this.answer(awaited)));
  }

  private answer(result: U64 | void): void {
    const gasLeft = (this.arena.doubles[Slot.Gas / 8] = this.current!.call.gas.remaining);
    this.setResult(result ?? 0);
    this.tape.recordReturn(result ?? 0, gasLeft);
    this.inHost = false;
  }

  /** The common lengths are spelt out because a spread allocates. */
  private invoke({ run, wasmParams }: HostFunction, call: HostCall): Awaitable<U64 | void> {
    switch (wasmParams.length) {
      case 0:
        return run(call);
      case 1:
        return run(call, this.argument(0));
      case 2:
        return run(call, this.argument(0), this.argument(1));
      case 3:
        return run(call, this.argument(0), this.argument(1), this.argument(2));
      case 5:
        return run(call, this.argument(0), this.argument(1), this.argument(2), this.argument(3), this.argument(4));
      default:
        return run(call, ...wasmParams.map((_, index) => this.argument(index)));
    }
  }

  private argument(index: number): U64 {
    const { words } = this.arena;
    const low = words[Slot.Arguments / 4 + 2 * index]!;
    const high = words[Slot.Arguments / 4 + 2 * index + 1]!;
    if (high === 0) return low;
    if (high < UNSAFE_HIGH_WORD) return high * TWO_32 + low;
    if (~high === 0 && ~low >>> 0 < highestValues.length) return highestValues[~low]!;
    return (BigInt(high) << 32n) | BigInt(low);
  }

  private setResult(result: U64): void {
    const { words } = this.arena;
    const isNumber = typeof result === 'number';
    words[Slot.Result / 4] = isNumber ? result : Number(BigInt.asUintN(32, result));
    words[Slot.Result / 4 + 1] = isNumber ? result / TWO_32 : Number(result >> 32n);
  }
}

function keep<Kept>(kept: WeakMap<FastProgram, Kept>, program: FastProgram, instance: Kept): Kept {
  if (program.reusable) kept.set(program, instance);
  return instance;
}
