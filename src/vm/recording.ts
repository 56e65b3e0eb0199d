// The part of a profiled call that lies outside the contract's code.
import type { HostCall } from '../logic/host-call.js';
import type { Outcome } from '../logic/outcome.js';
import { isProfiler, NOT_A_PROFILER, type GasProfiler, type GasRecorder } from '../support/gas-recorder.js';

/** For a call that has paid for loading, and is about to run. */
export function recordLoading(profiler: GasProfiler, method: string, call: HostCall): GasRecorder {
  const recorder = enterLoading(profiler, method, call);
  recorder.leave(Number(call.gas.burnt));
  return recorder;
}

/** For a call that failed before it ran. Only one that could not pay for loading has a stack. */
export function recordRefusal(profiler: GasProfiler, method: string, call: HostCall, outcome: Outcome): void {
  const recorder = enterLoading(profiler, method, call);
  if (outcome.error?.group !== 'HostError') recorder.leave(Number(outcome.burntGas));
  endRecording(recorder, outcome);
}

export function endRecording(recorder: GasRecorder, { burntGas, error }: Outcome): void {
  recorder.end(Number(burntGas), error?.message);
}

function enterLoading(profiler: GasProfiler, method: string, { context }: HostCall): GasRecorder {
  if (!isProfiler(profiler)) throw new TypeError(NOT_A_PROFILER);
  const recorder = profiler.record({ chain: 'near', name: method, target: context.account });
  recorder.enter('fee', '[contract loading]', 0);
  return recorder;
}
