import { hostCostNames } from '../../costs/names.js';
import { chooseSchedule } from '../../logic/schedule-choice.js';
import { scheduleToJson } from '../schedule-json.js';
import { fitSubject } from './fit.js';
import { measureTimings } from './measure.js';
import { checkOptionNames, safetyOf, type CalibrateOptions, type FitOptions } from './options.js';
import { attribute, proposeFees, withFees, type ProposedFee, type RankedFit } from './proposal.js';
import type { Timings } from './timings.js';

const NOTICE = 'This measures this engine on this machine, not a validator.';

export interface Calibration {
  readonly format: 1;
  readonly notice: string;
  /** From the most undercharged to the most overcharged, and then the noisy ones. */
  readonly fits: readonly RankedFit[];
  readonly safety: number;
  readonly proposedFees: readonly ProposedFee[];
  /** The whole schedule with those fees, as JSON that `parseSchedule` and `--schedule` take. */
  readonly proposedSchedule: { readonly format: 1; readonly notice: string; readonly runtime_config: object };
  /** The schedule's host costs that no timed call burnt. */
  readonly unobservedCosts: readonly string[];
  readonly timings: Timings;
}

/** Measures, and then fits. */
export async function calibrate(options: CalibrateOptions = {}): Promise<Calibration> {
  safetyOf(options); // Refused now, and not after the wait.
  return fitTimings(await measureTimings(options), options);
}

/** Reads no clock. Give the schedule under which the timings were measured. */
export function fitTimings(timings: Timings, options: FitOptions = {}): Calibration {
  if (timings?.format !== 1) throw new TypeError('timings must be what measureTimings returns, in format 1');
  checkOptionNames(options);
  const [schedule, safety] = [chooseSchedule(options), safetyOf(options)];
  const fits = timings.subjects
    .flatMap((subject) =>
      fitSubject(subject)
        // The base of a mix is only the harness's call of it.
        .filter(({ input }) => subject.kind === 'host' || input !== null)
        .map((fit, _, siblings) => attribute(fit, siblings)),
    )
    .sort((a, b) => Number(a.noisy !== null) - Number(b.noisy !== null) || rankOf(b) - rankOf(a));
  const proposedFees = proposeFees(fits, schedule, safety);
  const observed = new Set(timings.subjects.flatMap(({ points }) => points.flatMap(({ gas }) => Object.keys(gas))));
  return {
    format: 1,
    notice: NOTICE,
    fits,
    safety,
    proposedFees,
    proposedSchedule: {
      format: 1,
      notice: `Proposed by gasworks, with a safety factor of ${safety}. ${NOTICE}`,
      runtime_config: scheduleToJson(withFees(schedule, proposedFees)),
    },
    unobservedCosts: hostCostNames.filter((cost) => !observed.has(cost)),
    timings,
  };
}

const rankOf = ({ ratio }: RankedFit): number => ratio ?? Number.MAX_VALUE;
