import { HostError } from '../costs/host-error.js';
import { ByteArrayMemory } from '../logic/guest-memory.js';
import type { HostFunction } from '../logic/host-function.js';
import { hookImports } from '../metering/call-hooks.js';
import type { Suspension } from '../metering/suspend/suspension.js';
import { isPending, settled } from '../support/awaitable.js';
import { expectTrap } from '../support/engine-error.js';
import type { GasRecorder } from '../support/gas-recorder.js';
import { u64FromBits, type U64 } from '../support/u64.js';
import type { Attempt, Invocation, Verdict } from './attempt.js';
import { trapError } from './call-errors.js';
import type { Executable } from './executable.js';
import type { PlainExports } from './plain-module.js';
import type { PreparedContract } from './prepare.js';
import type { Tape } from './tape.js';

type WasmValue = number | bigint;

/** Runs a method with no tricks: a new instance and memory, and every charge where nearcore makes it. */
export class PlainPath implements Attempt<Verdict> {
  private readonly executable: Executable;
  private readonly imports: WebAssembly.Imports;
  private guest!: PlainExports;
  private suspension: Suspension | undefined;
  private inHost = false;
  /** See `HookListener`. It falls when a host function sets gas aside for a receipt. */
  private readonly listener: { readonly recorder: GasRecorder; burntAtZero: number } | undefined;

  /** With a `tape`, the first host calls are answered from it. */
  constructor(
    private readonly contract: PreparedContract,
    private readonly invocation: Invocation,
    private readonly startingGas: number,
    private readonly tape?: Tape,
  ) {
    const hostFunctions = invocation.imports.map((fn, position) => [
      position,
      (...args: WasmValue[]) => this.callHost(fn, args),
    ]);
    this.imports = { env: Object.fromEntries(hostFunctions) };
    const { recorder, call } = invocation;
    if (recorder !== undefined) {
      const listener = (this.listener = { recorder, burntAtZero: Number(call.gas.burnt) + startingGas });
      this.imports.hooks = hookImports(() => listener);
      recorder.nameFunctions(contract.profiled.names);
    }
    this.executable = recorder ? contract.profiled.executable : contract.plain;
  }

  async beginAsync(): Promise<this> {
    this.suspension = await this.executable.instantiateSuspendable(this.imports);
    return this.begin(this.suspension.exports);
  }

  begin(exports = this.executable.instantiate(this.imports)): this {
    this.guest = exports as unknown as PlainExports;
    this.guest.gas.value = BigInt(this.startingGas);
    this.guest.stack.value = BigInt(this.contract.schedule.limits.max_stack_height);
    return this;
  }

  run(): void {
    this.guest.start?.();
    this.guest[this.invocation.entry]!();
  }

  async runAsync(): Promise<void> {
    if (this.guest.start !== undefined) await this.suspension!.run(this.guest.start);
    await this.suspension!.run(this.guest[this.invocation.entry]!);
  }

  returned(): Verdict {
    this.burnSpentGas();
    return undefined;
  }

  threw(thrown: unknown): Verdict {
    if (this.inHost) throw thrown;
    expectTrap(thrown);
    this.burnSpentGas();
    if (this.guest.stack.value < 0n) throw new HostError('MemoryAccessViolation');
    return trapError(this.guest.trapCause.value);
  }

  private burnSpentGas(): void {
    const { gas } = this.invocation.call;
    gas.burn(u64FromBits(BigInt(gas.remaining) - this.guest.gas.value));
  }

  private callHost(fn: HostFunction, args: WasmValue[]): WasmValue {
    const { tape, suspension } = this;
    const { call } = this.invocation;
    const memory = new Uint8Array(this.guest.memory.buffer);
    if (tape !== undefined && !tape.isPlayedOut) {
      const { result, gasLeft } = tape.play(memory);
      return this.answer(fn, result, gasLeft);
    }
    this.inHost = true;
    this.burnSpentGas();
    this.listener?.recorder.enter('host', fn.name, Number(call.gas.burnt));
    call.memory = new ByteArrayMemory(memory);
    const result = fn.run(call, ...args.map((arg) => (typeof arg === 'bigint' ? u64FromBits(arg) : arg >>> 0)));
    if (suspension === undefined || !isPending(result))
      return this.answer(fn, settled(result, fn.name), call.gas.remaining);
    suspension.pauseFor(Promise.resolve(result).then((awaited) => this.answer(fn, awaited, call.gas.remaining)));
    return toWasm(fn, 0);
  }

  private answer(fn: HostFunction, result: U64 | void, gasLeft: number): WasmValue {
    this.inHost = false;
    this.guest.gas.value = BigInt(gasLeft);
    if (this.listener !== undefined) {
      const burnt = Number(this.invocation.call.gas.burnt);
      this.listener.recorder.leave(burnt);
      this.listener.burntAtZero = burnt + gasLeft;
    }
    return toWasm(fn, result ?? 0);
  }
}

function toWasm({ wasmResult }: HostFunction, result: U64): WasmValue {
  return wasmResult === 'i64' ? BigInt(result) : Number(result);
}
