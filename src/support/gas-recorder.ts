// All that the engines know of a profiler. `burnt` is always the gas that the call has burnt so far.

export interface CallHeading {
  readonly chain: 'near' | 'gear';
  /** The method, or Gear's entry point. */
  readonly name: string;
  /** The contract's account, or the program's id. */
  readonly target: string;
  /** The id of a Gear message. */
  readonly message?: string;
}

/** Follows one call's stack. Only the engines use it. */
export interface GasRecorder {
  /** @internal Gives the name behind each index that `enterFunction` will get. */
  nameFunctions(names: readonly string[]): void;
  /** @internal */
  enterFunction(index: number, burnt: number): void;
  /** @internal */
  enter(kind: 'host' | 'fee', name: string, burnt: number): void;
  /** @internal */
  leave(burnt: number): void;
  /** @internal The frames that were never left are the stack of the failure, if there is one. */
  end(burnt: number, failure: string | undefined): void;
}

/** A `Profiler` from `gasworks/profile`. */
export interface GasProfiler {
  record(call: CallHeading): GasRecorder;
}

export const NOT_A_PROFILER = 'profiler must be a Profiler from gasworks/profile';

export function isProfiler(value: unknown): value is GasProfiler {
  return typeof (value as Partial<GasProfiler> | null)?.record === 'function';
}
