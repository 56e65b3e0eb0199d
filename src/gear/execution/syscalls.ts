import type { FunctionType } from '../../wasm/module.js';
import type { Syscall } from './syscall.js';
import { controlSyscalls } from './syscalls/control.js';
import { creationSyscalls } from './syscalls/creation.js';
import { diagnosticSyscalls } from './syscalls/diagnostics.js';
import { environmentSyscalls } from './syscalls/environment.js';
import { gasSyscalls } from './syscalls/gas.js';
import { incomingSyscalls } from './syscalls/incoming.js';
import { memorySyscalls } from './syscalls/memory.js';
import { replySyscalls } from './syscalls/reply.js';
import { sendSyscalls } from './syscalls/send.js';

/** Every syscall, by name. */
export const syscalls: ReadonlyMap<string, Syscall> = new Map(
  [
    ...memorySyscalls,
    ...incomingSyscalls,
    ...environmentSyscalls,
    ...sendSyscalls,
    ...replySyscalls,
    ...gasSyscalls,
    ...controlSyscalls,
    ...creationSyscalls,
    ...diagnosticSyscalls,
  ].map((row) => [row.name, row]),
);

/** Undefined for a name that a program cannot import. */
export function syscallSignature(name: string): FunctionType | undefined {
  const row = syscalls.get(name);
  return row === undefined || row.injected ? undefined : row.type;
}
