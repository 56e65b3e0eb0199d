// A schedule on the command line: a protocol version, or a file.
import type { Schedule } from '../costs/schedule.js';
import { LATEST_PROTOCOL_VERSION, scheduleFor } from '../costs/versions.js';
import { readSchedule } from '../node/schedule-file.js';
import { parseProtocolVersion } from '../replay/near-values.js';
import { reading } from '../support/input-error.js';

export interface BaseOptions {
  readonly protocol?: string;
}

/** The schedule, given the version that a file falls back on when the command line names none. */
type ScheduleAt = (fallback: number) => Schedule;

const VERSION_HINT = `a protocol version is a number, and the latest is ${LATEST_PROTOCOL_VERSION}`;

const isVersion = (name: string): boolean => /^\d+$/.test(name);

/**
 * What a file leaves out comes from `--protocol`, or else from the version on the other side,
 * so that `diff 86 changes.json` shows the changes and nothing else.
 */
export async function readSchedules(names: readonly string[], { protocol }: BaseOptions): Promise<ScheduleAt[]> {
  const versions = names.map((name) => (isVersion(name) ? parseProtocolVersion(name) : undefined));
  const base =
    protocol === undefined
      ? versions.find((version) => version !== undefined)
      : reading('--protocol', () => parseProtocolVersion(protocol));

  const schedules: ScheduleAt[] = [];
  for (const [index, version] of versions.entries()) {
    const at = version === undefined ? await readSchedule(names[index]!, VERSION_HINT) : () => scheduleFor(version);
    schedules.push((fallback) => at(base ?? fallback));
  }
  return schedules;
}

export function describeSchedule(name: string): string {
  return isVersion(name) ? `protocol version ${name}` : name;
}
