// Compiled, never run. It pins what an embedder can reach through the objects that the engine hands out.
import { Engine, InMemoryExternal, nobleCryptography, VMLogic } from 'gasworks';
import type * as gasworks from 'gasworks';

/** Needs each of a type's public members, and takes no other. */
type Members<Type> = Record<keyof Type, true>;

export const hostCall: Members<gasworks.HostCall> = {
  balance: true,
  context: true,
  copyMemory: true,
  cryptography: true,
  external: true,
  gas: true,
  log: true,
  prohibitInView: true,
  read: true,
  readAccountId: true,
  readAmount: true,
  readCopy: true,
  readMemory: true,
  readUtf16: true,
  readUtf8: true,
  registers: true,
  schedule: true,
  spend: true,
  storage: true,
  writeAmount: true,
  writeMemory: true,
};

export const gasCounter: Members<gasworks.GasCounter> = {
  burn: true,
  burnt: true,
  pay: true,
  payPer: true,
  promised: true,
  remaining: true,
  unused: true,
  used: true,
};

export const storage: Members<gasworks.Storage> = { get: true, has: true, remove: true, set: true, usage: true };

export const registers: Members<gasworks.Registers> = { peek: true, read: true, write: true };

// Each option can be built apart from its call, under a type that has a name.
const cryptography: gasworks.Cryptography = { ...nobleCryptography, sha256: (data) => data };
const path: gasworks.ExecutionPath = 'plain';
const choice: gasworks.ScheduleChoice = { protocolVersion: 86 };
const trace: gasworks.Tracer = (hostCall: gasworks.HostCallTrace) => hostCall.profile.base;
const contents: gasworks.InMemoryExternalOptions = { entries: [['key', 'value']] };
const external: gasworks.External = new InMemoryExternal(contents);

export const engine = new Engine({ ...choice, cryptography, path });
export const outcome: gasworks.Outcome = engine.run(new Uint8Array(), 'main', { external, trace });
export const limits: gasworks.Limits = engine.schedule.limits;
export const contextOf = (call: gasworks.HostCall): gasworks.FullContext => call.context;

// @ts-expect-error: the state of a call is for its host functions
void new VMLogic().call;
