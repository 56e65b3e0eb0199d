export { calibrate, fitTimings, type Calibration } from './calibration.js';
export { measureTimings } from './measure.js';
export { calibrationPage } from './page.js';
export type { CalibrateOptions, CalibrationProgress, FitOptions, MeasureOptions } from './options.js';
export type { ProposedFee, RankedFit } from './proposal.js';
export type { Sample } from './samples.js';
export type { Timings } from './timings.js';
