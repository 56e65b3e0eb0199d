import type { GuestMemory } from '../logic/guest-memory.js';
import type { HostCall } from '../logic/host-call.js';
import type { HostFunction } from '../logic/host-function.js';
import type { CallError } from '../logic/outcome.js';
import { Arena } from '../metering/fast/arena.js';
import { Slot, type MemoryLayout } from '../metering/fast/layout.js';
import { TrapCause } from '../metering/trap-causes.js';
import type { U64 } from '../support/u64.js';
import { trapError } from './call-errors.js';
import { expectTrap } from './guest-exit.js';
import { runPlain } from './plain-path.js';
import type { FastProgram, PreparedContract } from './prepare.js';
import { Tape } from './tape.js';

type Entries = Record<number, () => void>;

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
export class FastPath implements GuestMemory {
  private readonly arena: Arena;
  private readonly instances = new WeakMap<FastProgram, Entries>();
  private readonly tape = new Tape();
  private imports: readonly HostFunction[] = [];
  private call: HostCall | undefined;
  private inHost = false;

  constructor(readonly layout: MemoryLayout) {
    this.arena = new Arena(layout);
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

  /** Returns a trap; a `HostError`, running out of gas included, is thrown. */
  run(contract: PreparedContract, program: FastProgram, entry: number, call: HostCall): CallError | undefined {
    const { words, doubles } = this.arena;
    const startingGas = call.gas.remaining;
    try {
      const returned = this.enter(contract, program, entry, call);
      const gasLeft = doubles[Slot.Gas / 8]!;
      const figureStands = returned || words[Slot.Stopped / 4] !== 0;
      // The fast module knows that gas ran out, but not at which charge.
      if (!figureStands || (gasLeft < 0 && call.gas.overrunMatters(program.largestCharge))) {
        return runPlain(contract, entry, call, startingGas, this.tape);
      }
      call.gas.burn(call.gas.remaining - Math.max(gasLeft, -1));
      return returned ? undefined : trapError(TrapCause.Unreachable);
    } finally {
      this.call = undefined;
      this.tape.clear();
    }
  }

  /** Returns whether the guest came to its end. */
  private enter(contract: PreparedContract, program: FastProgram, entry: number, call: HostCall): boolean {
    const method = this.instanceOf(program)[entry]!;
    this.arena.reset(program.image);
    this.arena.doubles[Slot.Gas / 8] = call.gas.remaining;
    this.imports = contract.imports;
    this.call = call;
    this.inHost = false;
    call.memory = this;
    try {
      method();
      return true;
    } catch (thrown) {
      if (this.inHost) throw thrown;
      if (thrown !== UNWIND) expectTrap(thrown);
      return false;
    }
  }

  private instanceOf(program: FastProgram): Entries {
    let entries = this.instances.get(program);
    if (entries === undefined) {
      const host = { memory: this.arena.memory, call: (position: number): void => this.callHost(position) };
      entries = new WebAssembly.Instance(program.module, { host }).exports as unknown as Entries;
      if (program.reusable) this.instances.set(program, entries);
    }
    return entries;
  }

  private callHost(position: number): void {
    const { words, doubles } = this.arena;
    const call = this.call!;
    const gasLeft = doubles[Slot.Gas / 8]!;
    if (gasLeft < 0 || this.tape.isFull) {
      words[Slot.Stopped / 4] = Number(gasLeft < 0);
      throw UNWIND;
    }
    this.inHost = true;
    call.gas.burn(call.gas.remaining - gasLeft);
    const result = this.invoke(this.imports[position]!, call) ?? 0;
    this.inHost = false;
    this.setResult(result);
    this.tape.recordReturn(result, (doubles[Slot.Gas / 8] = call.gas.remaining));
  }

  /** The common lengths are spelt out because a spread allocates. */
  private invoke({ run, wasmParams }: HostFunction, call: HostCall): U64 | void {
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
