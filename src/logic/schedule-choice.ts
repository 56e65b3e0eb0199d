import { checkedSchedule } from '../costs/checked-schedule.js';
import type { Schedule } from '../costs/schedule.js';
import { LATEST_PROTOCOL_VERSION, scheduleFor } from '../costs/versions.js';
import { describe } from './checks.js';

export interface ScheduleChoice {
  /** Give this or `protocolVersion`. */
  readonly schedule?: Schedule;
  /** Default: the latest. */
  readonly protocolVersion?: number;
}

export function chooseSchedule({ schedule, protocolVersion }: ScheduleChoice): Schedule {
  if (schedule === undefined) return scheduleFor(protocolVersion ?? LATEST_PROTOCOL_VERSION);
  if (protocolVersion !== undefined) throw new TypeError('Give a schedule or a protocolVersion, not both');
  if (schedule?.hostCosts === undefined) {
    throw new TypeError(`schedule must be a Schedule, such as scheduleFor returns, not ${describe(schedule)}`);
  }
  return checkedSchedule(schedule);
}
