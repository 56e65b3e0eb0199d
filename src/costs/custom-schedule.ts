import { refuseOthers } from '../support/options.js';
import { markChecked } from './checked-schedule.js';
import { applyChanges, type Extent } from './custom/apply.js';
import { check, join } from './custom/check.js';
import { configForm, optionalNames } from './custom/config-form.js';
import type { Changes, ScheduleOverrides } from './custom/config.js';
import { ScheduleError, type ScheduleProblem } from './custom/schedule-error.js';
import { unwrap, type Unwrapped } from './custom/unwrap.js';
import type { Schedule } from './schedule.js';
import { LATEST_PROTOCOL_VERSION, scheduleFor } from './versions.js';

export { ScheduleError, type ScheduleOverrides, type ScheduleProblem };

export interface ParseScheduleOptions {
  /** The version that supplies what the input leaves out, if the input names none. Default: the latest. */
  readonly protocolVersion?: number;
}

/**
 * Reads a whole schedule from JSON, as text or parsed: a node's `runtime_config`, the result of
 * `EXPERIMENTAL_protocol_config`, or that call's whole JSON-RPC reply.
 *
 * @throws ScheduleError with every problem of the input.
 */
export function parseSchedule(json: unknown, options: ParseScheduleOptions = {}): Schedule {
  refuseOthers(options, ['protocolVersion'], 'parseSchedule');
  const input = unwrap(json);
  const version = input.protocolVersion ?? options.protocolVersion ?? LATEST_PROTOCOL_VERSION;
  return build(scheduleFor(version), input, 'whole');
}

/**
 * A protocol version's schedule with some figures changed, in the JSON form's names. A compute cost that equalled
 * its gas fee moves with it, unless it is overridden too.
 *
 * @throws ScheduleError with every problem of the overrides.
 */
export function scheduleWith(version: number, overrides: ScheduleOverrides): Schedule {
  return build(scheduleFor(version), { config: overrides, path: '', problems: [] }, 'overrides');
}

/** Only a node's reply or config has these: the last two change nothing, so overrides have no use for them. */
const NODE_KEYS = [
  'jsonrpc',
  'result',
  'runtime_config',
  'protocol_version',
  'congestion_control_config',
  'witness_config',
];
const SECTIONS = ['storage_amount_per_byte', 'transaction_costs', 'wasm_config', 'account_creation_config'];

/** What a user's file holds: a node's whole config, or a few overrides. */
export function scheduleFromFile(json: object, protocolVersion: number): Schedule {
  const isWhole = NODE_KEYS.some((key) => key in json) || SECTIONS.every((key) => key in json);
  return isWhole ? parseSchedule(json, { protocolVersion }) : scheduleWith(protocolVersion, json as ScheduleOverrides);
}

function build(base: Schedule, input: Unwrapped, extent: Extent): Schedule {
  const { value, problems } = check(
    configForm,
    input.config,
    (name) => extent === 'overrides' || optionalNames.has(name),
  );
  const schedule = applyChanges(base, (value ?? {}) as Changes, extent, problems);
  const all = [...input.problems, ...problems.map(({ path, message }) => ({ path: join(input.path, path), message }))];
  if (all.length > 0) throw new ScheduleError(all);
  return markChecked(schedule);
}
