import type { CallContext } from '../logic/context.js';
import type { External } from '../logic/external.js';
import type { ScheduleChoice } from '../logic/schedule-choice.js';
import type { Tracer } from '../logic/trace.js';
import type { GasProfiler } from '../support/gas-recorder.js';
import { refuseOthers } from '../support/options.js';

export interface RunOptions<World = External> extends CallContext, ScheduleChoice {
  /** The contract's storage and surroundings. Default: empty ones that last for this call. */
  readonly external?: World;
  /** Told of each host call as it ends. */
  readonly trace?: Tracer;
  /** A `Profiler` from `gasworks/profile`, which learns where the gas went. The call is slower, and ends the same. */
  readonly profiler?: GasProfiler;
}

const names = Object.keys({
  account: true,
  accountContract: true,
  balance: true,
  blockHeight: true,
  blockTimestamp: true,
  dataReceivers: true,
  deposit: true,
  epochHeight: true,
  external: true,
  gas: true,
  input: true,
  lockedBalance: true,
  predecessor: true,
  profiler: true,
  promiseResults: true,
  protocolVersion: true,
  randomSeed: true,
  refundTo: true,
  schedule: true,
  signer: true,
  signerKey: true,
  storageUsage: true,
  trace: true,
  view: true,
} satisfies Record<keyof RunOptions, true>);

/** A misspelt deposit would otherwise be a call with none. */
export function checkOptionNames(options: RunOptions<unknown>): void {
  if (typeof options !== 'object' || options === null)
    throw new TypeError("A call's options must be an object, such as { input }");
  refuseOthers(options, names, 'a call');
}
