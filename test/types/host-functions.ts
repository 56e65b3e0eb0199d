// Compiled, never run. The compiler fails this file if a line that expects an error has none.
import { Cost, CustomCost, Engine, HostError, hostFunction, VMLogic, type AsyncExternal, type U64 } from 'gasworks';

const fee = new CustomCost('fee', 1);

export const right = hostFunction({
  name: 'right',
  params: ['data: bytes', 'flags: u32', 'result: register'],
  returns: 'u64',
  run(call, length, pointer, flags, register) {
    [length, pointer, flags, register] satisfies [U64, U64, number, U64];
    call.gas.pay(Cost.base);
    call.gas.payPer(fee, length);
    return call.storage.get(call.readCopy(length, pointer), (value) => value?.length ?? 0);
  },
});

hostFunction({ name: 'waits', params: [], returns: 'u32', run: async () => 1 });

// @ts-expect-error: there is no such meaning
hostFunction({ name: 'f', params: ['data: string'], run() {} });
// @ts-expect-error: a parameter needs a name
hostFunction({ name: 'f', params: ['bytes'], run() {} });
// @ts-expect-error: bytes are two arguments, not three
hostFunction({ name: 'f', params: ['data: bytes'], run(_call, _length, _pointer, _register) {} });
// @ts-expect-error: bytes arrive as a length and a pointer
hostFunction({ name: 'f', params: ['data: bytes'], run(_call, _data: Uint8Array) {} });
// @ts-expect-error: a u64 may be a bigint
hostFunction({ name: 'f', params: ['count: u64'], run(_call, _count: number) {} });
// @ts-expect-error: the result is missing
hostFunction({ name: 'f', params: [], returns: 'u64', run() {} });
// @ts-expect-error: no result was declared
hostFunction({ name: 'f', params: [], run: () => 1 });
// @ts-expect-error: a u32 is never a bigint
hostFunction({ name: 'f', params: [], returns: 'u32', run: () => 1n });
// @ts-expect-error: nor after waiting
hostFunction({ name: 'f', params: [], returns: 'u32', run: async () => 1n });
// @ts-expect-error: there is no such rule
hostFunction({ name: 'f', params: [], enabledBy: 'sha4_host_fns', run() {} });
// @ts-expect-error: a cost is not an amount of gas
hostFunction({ name: 'f', params: [], run: (call) => call.gas.pay(1000) });
// @ts-expect-error: a panic needs its text
hostFunction({ name: 'f', params: [], run: () => Promise.reject(new HostError('GuestPanic')) });

const engine = new Engine({ hostFunctions: [right] });
// @ts-expect-error: a bare function is not a host function
void new Engine({ hostFunctions: [() => 1] });

declare const slow: AsyncExternal;
void engine.runAsync(new Uint8Array(), 'main', { external: slow });
// @ts-expect-error: only runAsync can wait
engine.run(new Uint8Array(), 'main', { external: slow });

const logic = new VMLogic();
logic.storage_read(1, 0n, 0) satisfies bigint;
// @ts-expect-error: the register is missing
logic.storage_read(1, 0);
