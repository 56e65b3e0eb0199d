import type { GuestMemory } from '../logic/guest-memory.js';
import type { HostCall } from '../logic/host-call.js';
import type { HostFunction } from '../logic/host-function.js';
import { Arena } from '../metering/fast/arena.js';
import { readArgument, writeResult } from '../metering/fast/host-port.js';
import { Slot, type MemoryLayout } from '../metering/fast/layout.js';
import type { Suspension } from '../metering/suspend/suspension.js';
import { TrapCause } from '../metering/trap-causes.js';
import { isPending, settled, type Awaitable } from '../support/awaitable.js';
import { expectTrap } from '../support/engine-error.js';
import type { U64 } from '../support/u64.js';
import { GAVE_UP, type Attempt, type Invocation, type Verdict } from './attempt.js';
import { trapError } from './call-errors.js';
import type { FastProgram } from './prepare.js';
import { Tape } from './tape.js';

/** Thrown through the guest when the host declines a call. `Slot.Stopped` says whether the gas figure stands. */
const UNWIND = Symbol('unwind');

/** Below this, a loop copies bytes faster than `slice`. */
const SHORT_COPY = 64;

/** Runs one call at a time in a kept arena, on kept instances, and is the guest's memory to the host functions. */
export class FastPath implements GuestMemory, Attempt<Verdict | typeof GAVE_UP> {
  readonly tape = new Tape();
  private readonly arena: Arena;
  private readonly guestImports: WebAssembly.Imports;
  private readonly instances = new WeakMap<FastProgram, WebAssembly.Exports>();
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

  async instantiateAhead(program: FastProgram): Promise<void> {
    keep(this.instances, program, await program.executable.instantiateAsync(this.guestImports));
  }

  async beginAsync(program: FastProgram, invocation: Invocation): Promise<this> {
    const suspension =
      this.suspensions.get(program) ??
      keep(this.suspensions, program, await program.executable.instantiateSuspendable(this.guestImports));
    return this.begin(program, invocation, suspension);
  }

  begin(program: FastProgram, { entry, imports, call }: Invocation, suspension?: Suspension): this {
    const method = (suspension?.exports ?? this.instanceOf(program))[entry] as () => void;
    this.current = { entry, imports, call, method, largestCharge: program.largestCharge, suspension };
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

  private instanceOf(program: FastProgram): WebAssembly.Exports {
    return (
      this.instances.get(program) ?? keep(this.instances, program, program.executable.instantiate(this.guestImports))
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
    call.gas.burnDownTo(gasLeft);
    const result = this.invoke(imports[position]!, call);
    if (!isPending(result)) this.answer(result);
    else if (suspension === undefined) settled(result, imports[position]!.name);
    else suspension.pauseFor(Promise.resolve(result).then((awaited) => this.answer(awaited)));
  }

  private answer(result: U64 | void): void {
    const gasLeft = (this.arena.doubles[Slot.Gas / 8] = this.current!.call.gas.remaining);
    if (result !== undefined) writeResult(this.arena.words, result);
    this.tape.recordReturn(result ?? 0, gasLeft);
    this.inHost = false;
  }

  /** The common lengths are spelt out because a spread allocates. */
  private invoke({ run, wasmParams }: HostFunction, call: HostCall): Awaitable<U64 | void> {
    const { words } = this.arena;
    switch (wasmParams.length) {
      case 0:
        return run(call);
      case 1:
        return run(call, readArgument(words, 0));
      case 2:
        return run(call, readArgument(words, 0), readArgument(words, 1));
      case 3:
        return run(call, readArgument(words, 0), readArgument(words, 1), readArgument(words, 2));
      case 5:
        return run(
          call,
          readArgument(words, 0),
          readArgument(words, 1),
          readArgument(words, 2),
          readArgument(words, 3),
          readArgument(words, 4),
        );
      default:
        return run(call, ...wasmParams.map((_, index) => readArgument(words, index)));
    }
  }
}

function keep<Kept>(kept: WeakMap<FastProgram, Kept>, program: FastProgram, instance: Kept): Kept {
  if (program.reusable) kept.set(program, instance);
  return instance;
}
