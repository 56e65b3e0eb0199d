import { check } from './custom/check.js';
import { contradictoryLimits } from './custom/contradictions.js';
import { ScheduleError } from './custom/schedule-error.js';
import { scheduleForm } from './custom/schedule-form.js';
import { deepFreeze } from '../support/deep-freeze.js';
import type { Schedule } from './schedule.js';
import { protocolVersions, scheduleFor } from './versions.js';

/** For each object that has passed, the schedule to run on. */
const checked = new WeakMap<Schedule, Schedule>();

/**
 * The schedule to run on, the same one each time. For an object that a user put together, that is a checked copy.
 *
 * @throws ScheduleError with every problem of the object.
 */
export function checkedSchedule(given: Schedule): Schedule {
  let schedule = checked.get(given);
  if (schedule === undefined) {
    const builtIn = protocolVersions.map(scheduleFor);
    schedule = markChecked(builtIn.includes(given) ? given : checkedCopy(given, builtIn));
    // A later edit would never reach the copy, so it must fail where it is made.
    checked.set(deepFreeze(given), schedule);
  }
  return schedule;
}

/** Freezes a schedule that is known to be good, and spares it the check. */
export function markChecked(schedule: Schedule): Schedule {
  checked.set(deepFreeze(schedule), schedule);
  return schedule;
}

function checkedCopy(given: Schedule, builtIn: readonly Schedule[]): Schedule {
  const { value, problems } = check(scheduleForm, given, () => false);
  const limits = (value as Partial<Schedule> | undefined)?.limits;
  const bases = builtIn.map((base) => base.limits);
  if (limits !== undefined) problems.push(...contradictoryLimits(limits, bases, 'limits', problems));
  if (problems.length > 0) throw new ScheduleError(problems);
  return value as Schedule;
}
