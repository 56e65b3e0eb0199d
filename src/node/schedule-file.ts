import { existsSync } from 'node:fs';
import { ScheduleError, scheduleFromFile } from '../costs/custom-schedule.js';
import type { Schedule } from '../costs/schedule.js';
import { LATEST_PROTOCOL_VERSION } from '../costs/versions.js';
import { InputError } from '../support/input-error.js';
import { isJsonObject } from '../support/json.js';
import { SIZE_LIMITS, readJson } from './files.js';

/**
 * Reads a node's whole config or a few overrides. Either takes what it leaves out from a protocol version, so the
 * result is a function of the version. It returns the same object each time, by which the engine finds compiled code.
 * `versionHint` is for someone who seems to have named a version, and not a file.
 */
export async function readSchedule(path: string, versionHint?: string): Promise<(protocolVersion: number) => Schedule> {
  if (versionHint && /^[\w-]+$/.test(path) && !existsSync(path))
    throw new InputError(`${path}: no such file; ${versionHint}`);
  const json = await readJson(path, SIZE_LIMITS.schedule);
  if (!isJsonObject(json)) throw new InputError(`${path}: a schedule must be a JSON object`);

  const build = (protocolVersion: number): Schedule => {
    try {
      return scheduleFromFile(json, protocolVersion);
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
