import { deepFreeze } from '../support/deep-freeze.js';
import { BASE_VERSION, baseSchedule, upgrades, type Upgrade } from './protocol-data.js';
import type { Schedule } from './schedule.js';

function upgraded(schedule: Schedule, { changes }: Upgrade): Schedule {
  return {
    hostCosts: { ...schedule.hostCosts, ...changes.hostCosts },
    actionFees: { ...schedule.actionFees, ...changes.actionFees },
    wasmCosts: { ...schedule.wasmCosts, ...changes.wasmCosts },
    limits: { ...schedule.limits, ...changes.limits },
    rules: { ...schedule.rules, ...changes.rules },
    storageUsage: { ...schedule.storageUsage, ...changes.storageUsage },
    economics: { ...schedule.economics, ...changes.economics },
    accountCreation: { ...schedule.accountCreation, ...changes.accountCreation },
  };
}

/** The supported protocol versions, oldest first. */
export const protocolVersions: readonly number[] = Object.freeze([
  BASE_VERSION,
  ...upgrades.map((upgrade) => upgrade.version),
]);

export const LATEST_PROTOCOL_VERSION: number = Math.max(...protocolVersions);

const schedules = new Map<number, Schedule>();

/**
 * The schedule of a protocol version: the same object each time.
 *
 * @throws RangeError if the version is not one of `protocolVersions`.
 */
export function scheduleFor(version: number): Schedule {
  let schedule = schedules.get(version);
  if (schedule === undefined) {
    if (!protocolVersions.includes(version)) throw new RangeError(unsupportedVersion(version));
    schedule = deepFreeze(upgrades.filter((upgrade) => upgrade.version <= version).reduce(upgraded, baseSchedule));
    schedules.set(version, schedule);
  }
  return schedule;
}

function unsupportedVersion(version: unknown): string {
  const supported = `${BASE_VERSION} to ${LATEST_PROTOCOL_VERSION}`;
  return typeof version === 'number'
    ? `protocol version ${version} is not supported: use ${supported}`
    : `a protocol version must be a number from ${supported}, but its type is ${typeof version}`;
}
