import type { Profiler } from '../../profile/index.js';
import type { Overview, Report, Step } from '../protocol.js';

/** A chain of either kind, with its contracts. */
export interface Session {
  /** Takes the step, and returns a function that says what has come of it so far. */
  run(step: Step): Promise<() => Report>;
  overview(): Overview;
  /** Returns a function that brings back this moment. */
  save(): () => void;
  readonly profiler: Profiler;
}
