import { checkedSchedule } from '../costs/checked-schedule.js';
import type { Ratio, Schedule } from '../costs/schedule.js';
import { isJsonObject } from '../support/json.js';

/** One value of a schedule. An absent maximum is `Infinity`. */
export type Figure = number | bigint | boolean | string | Ratio;

export interface ScheduleDifference {
  readonly section: keyof Schedule;
  /** Within the section, such as `sha256_byte.gas` or `transfer.execution.compute`. */
  readonly name: string;
  readonly a: Figure;
  readonly b: Figure;
}

/** Every figure that differs between two schedules, in the schedule's own order. */
export function diffSchedules(a: Schedule, b: Schedule): ScheduleDifference[] {
  const [first, second] = [checkedSchedule(a), checkedSchedule(b)];
  return (Object.keys(first) as (keyof Schedule)[]).flatMap((section) => {
    const others = new Map(figuresOf(second[section]));
    return figuresOf(first[section])
      .map(([name, figure]) => ({ section, name, a: figure, b: others.get(name)! }))
      .filter((pair) => String(pair.a) !== String(pair.b));
  });
}

/** The values of a schedule's section, by their dotted names. */
export function figuresOf(section: object, prefix = ''): [name: string, figure: Figure][] {
  return Object.entries(section).flatMap(([name, value]) =>
    isJsonObject(value) ? figuresOf(value, `${prefix}${name}.`) : [[prefix + name, value as Figure]],
  );
}
