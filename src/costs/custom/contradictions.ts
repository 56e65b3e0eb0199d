import type { Limits } from '../schedule.js';
import { join } from './check.js';
import type { ScheduleProblem } from './schedule-error.js';

/** In each pair, the first limits a part of what the second limits. */
const nestedLimits: readonly (readonly [part: keyof Limits, whole: keyof Limits])[] = [
  ['max_register_size', 'registers_memory_limit'],
  ['max_deploy_actions_per_receipt', 'max_actions_per_receipt'],
  ['max_function_body_size', 'max_contract_size'],
  ['max_params_per_function', 'max_params_per_contract'],
  ['max_blocks_per_function', 'max_blocks_per_contract'],
];

/** `bases` are the limits that these may have been made from, and `section` is their place in the input. */
export function contradictoryLimits(
  limits: Limits,
  bases: readonly Limits[],
  section: string,
  known: readonly ScheduleProblem[],
): ScheduleProblem[] {
  const wasRefused = (name: keyof Limits): boolean => known.some(({ path }) => path === join(section, name));
  const wasSet = (name: keyof Limits): boolean => bases.every((base) => base[name] !== limits[name]);

  // A part set above its whole could never be reached. A whole lowered below an untouched part just takes over.
  const partsSet = nestedLimits.filter(([part]) => wasSet(part) && limits[part] !== Infinity);
  return [['initial_memory_pages', 'max_memory_pages'] as const, ...partsSet]
    .filter(([part, whole]) => limits[part] > limits[whole] && !wasRefused(part) && !wasRefused(whole))
    .map(([part, whole]) => ({
      path: join(section, part),
      message: `must be at most ${whole} (${limits[whole]}), but is ${limits[part]}`,
    }));
}
