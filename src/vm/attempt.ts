import type { HostCall } from '../logic/host-call.js';
import type { HostFunction } from '../logic/host-function.js';
import type { CallError } from '../logic/outcome.js';
import type { GasRecorder } from '../support/gas-recorder.js';

export interface Invocation {
  /** The index of the method's function. */
  readonly entry: number;
  /** The host function behind each of the contract's imports. */
  readonly imports: readonly HostFunction[];
  readonly call: HostCall;
  /** Present if the call is profiled, which only the plain path can do. */
  readonly recorder?: GasRecorder | undefined;
}

export const GAVE_UP = Symbol('gave up');

/** A trap, or undefined for success. A `HostError`, running out of gas included, is thrown instead. */
export type Verdict = CallError | undefined;

/** One run of a method's guest code. Only under `runAsync` may host functions answer with a promise. */
export interface Attempt<Result> {
  run(): void;
  runAsync(): Promise<void>;
  /** Settles the gas after `run` has returned. */
  returned(): Result;
  /** Settles the gas after `run` has thrown. What the host threw is thrown again. */
  threw(thrown: unknown): Result;
}

export function attempt<Result>(guest: Attempt<Result>): Result {
  try {
    guest.run();
  } catch (thrown) {
    return guest.threw(thrown);
  }
  return guest.returned();
}

export function attemptAsync<Result>(guest: Attempt<Result>): Promise<Result> {
  return guest.runAsync().then(
    () => guest.returned(),
    (thrown: unknown) => guest.threw(thrown),
  );
}
