export type { CaseOptions, Cases } from '../replay/cases.js';
export { takeGasSnapshot, type GasSnapshotOptions } from '../replay/snapshot.js';
export {
  checkGasSnapshot,
  type GasSnapshotCheck,
  type GasSnapshotMove,
  type Tolerance,
} from '../replay/snapshot-check.js';
export type { GasSnapshotEntry } from '../replay/snapshot-text.js';
export * from './calibration/index.js';
export { compareSchedules, type CompareOptions, type Comparison, type CostChange, type GasChange } from './compare.js';
export type { CallComparison, CallSummary } from './compare-case.js';
export { diffSchedules, type Figure, type ScheduleDifference } from './diff.js';
export type { OutcomeChange } from './outcome-change.js';
export { scheduleToJson } from './schedule-json.js';
