import { ScheduleError, parseSchedule, scheduleWith, type ScheduleOverrides } from '../costs/custom-schedule.js';
import type { Schedule } from '../costs/schedule.js';
import { LATEST_PROTOCOL_VERSION } from '../costs/versions.js';
import { InputError } from '../support/input-error.js';
import { isJsonObject } from '../support/json.js';
import { SIZE_LIMITS, readJson } from './files.js';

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

/**
 * Reads a node's whole config or a few overrides. Either takes what it leaves out from a protocol version, so the
 * result is a function of the version. It returns the same object each time, by which the engine finds compiled code.
 */
export async function readSchedule(path: string): Promise<(protocolVersion: number) => Schedule> {
  const json = await readJson(path, SIZE_LIMITS.schedule);
  if (!isJsonObject(json)) throw new InputError(`${path}: a schedule must be a JSON object`);
  const isWhole = NODE_KEYS.some((key) => key in json) || SECTIONS.every((key) => key in json);

  const build = (protocolVersion: number): Schedule => {
    try {
      return isWhole
        ? parseSchedule(json, { protocolVersion })
        : scheduleWith(protocolVersion, json as ScheduleOverrides);
    } catch (error) {
      throw error instanceof ScheduleError ? new InputError(`${path}: ${inOneLine(error)}`) : error;
    }
  };
  // Built at once, so that a bad file is refused before anything runs.
  const schedules = new Map([[LATEST_PROTOCOL_VERSION, build(LATEST_PROTOCOL_VERSION)]]);
  return (version) => {
    if (!schedules.has(version)) schedules.set(version, build(version));
    return schedules.get(version)!;
  };
}

function inOneLine({ problems }: ScheduleError): string {
  return problems.map(({ path, message }) => (path === '' ? message : `${path}: ${message}`)).join(' | ');
}
