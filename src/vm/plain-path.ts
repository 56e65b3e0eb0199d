import { HostError } from '../costs/host-error.js';
import { ByteArrayMemory } from '../logic/guest-memory.js';
import type { HostCall } from '../logic/host-call.js';
import type { HostFunction } from '../logic/host-function.js';
import type { CallError } from '../logic/outcome.js';
import { u64FromBits, type U64 } from '../support/u64.js';
import { trapError } from './call-errors.js';
import { expectTrap } from './guest-exit.js';
import type { PlainExports } from './plain-module.js';
import type { PreparedContract } from './prepare.js';
import type { Tape } from './tape.js';

type WasmValue = number | bigint;

/**
 * Runs a method with no tricks: a new instance and memory, and every charge where nearcore makes it. With a `tape`,
 * the first host calls are answered from it. Returns a trap; a `HostError`, running out of gas included, is thrown.
 */
export function runPlain(
  contract: PreparedContract,
  entry: number,
  call: HostCall,
  startingGas: number,
  tape?: Tape,
): CallError | undefined {
  let inHost = false;

  function burnSpentGas(): void {
    call.gas.burn(u64FromBits(BigInt(call.gas.remaining) - guest.gas.value));
  }

  function callHost({ run }: HostFunction, args: WasmValue[]): { result: U64; gasLeft: number } {
    const memory = new Uint8Array(guest.memory.buffer);
    if (tape !== undefined && !tape.isPlayedOut) return tape.play(memory);
    burnSpentGas();
    call.memory = new ByteArrayMemory(memory);
    const result = run(call, ...args.map((arg) => (typeof arg === 'bigint' ? u64FromBits(arg) : arg >>> 0)));
    return { result: result ?? 0, gasLeft: call.gas.remaining };
  }

  const imports = contract.imports.map((hostFunction) => (...args: WasmValue[]): WasmValue => {
    inHost = true;
    const { result, gasLeft } = callHost(hostFunction, args);
    inHost = false;
    guest.gas.value = BigInt(gasLeft);
    return hostFunction.wasmResult === 'i64' ? BigInt(result) : Number(result);
  });

  const env = Object.fromEntries(imports.entries());
  const guest = new WebAssembly.Instance(contract.plain, { env }).exports as unknown as PlainExports;
  guest.gas.value = BigInt(startingGas);
  guest.stack.value = BigInt(contract.schedule.limits.max_stack_height);
  try {
    guest.start?.();
    guest[entry]!();
  } catch (thrown) {
    if (inHost) throw thrown;
    expectTrap(thrown);
    burnSpentGas();
    if (guest.stack.value < 0n) throw new HostError('MemoryAccessViolation');
    return trapError(guest.trapCause.value);
  }
  burnSpentGas();
  return undefined;
}
