import type { Schedule } from '../../costs/schedule.js';
import { LATEST_PROTOCOL_VERSION, protocolVersions, scheduleFor } from '../../costs/versions.js';
import type { HostFunction } from '../../logic/host-function.js';
import { hostFunctions as builtIn } from '../../logic/host-functions.js';
import { hostTable } from '../../logic/host-table.js';
import { chooseSchedule } from '../../logic/schedule-choice.js';
import type { EngineOptions } from '../../vm/engine.js';
import type { GeneratorSetup } from '../generator.js';
import { functionErrors } from './function-errors.js';

export interface Rules {
  readonly schedule: Schedule;
  readonly functions: ReadonlyMap<string, HostFunction>;
}

/** A NEAR engine's options, and what they come to at each protocol version. */
export class Target {
  /** Those that cases should name. A schedule of the user's own stands in for the latest. */
  readonly versions: readonly number[];
  readonly #rules: ReadonlyMap<number, Rules>;

  constructor(readonly options: EngineOptions) {
    const { schedule, protocolVersion } = options;
    const fixed = schedule === undefined && protocolVersion === undefined ? undefined : chooseSchedule(options);
    const tableAt = hostTable(options);
    const rulesOf = (chosen: Schedule): Rules => ({ schedule: chosen, functions: tableAt(chosen) });
    this.versions = fixed === undefined ? protocolVersions : [protocolVersion ?? LATEST_PROTOCOL_VERSION];
    this.#rules = new Map(protocolVersions.map((version) => [version, rulesOf(fixed ?? scheduleFor(version))]));
  }

  at(version: number): Rules {
    return this.#rules.get(version)!;
  }

  /** The functions to aim at, each with the errors that it is known to have. */
  aims(only: ReadonlySet<string> | undefined): Map<string, readonly string[]> {
    const names = this.versions.flatMap((version) => [...this.at(version).functions.keys()]);
    return new Map(
      names.filter((name) => only?.has(name) ?? true).map((name) => [name, functionErrors.get(name) ?? []]),
    );
  }
}

/** The reference borrows the functions that are the user's alone, since it could not link a case without them. */
export function referenceOf({ engine, reference }: GeneratorSetup): Target | undefined {
  if (reference === undefined) return undefined;
  const own = reference.hostFunctions ?? [];
  const isNew = ({ name }: HostFunction): boolean => ![...builtIn, ...own].some((row) => row.name === name);
  return new Target({ ...reference, hostFunctions: [...own, ...(engine.hostFunctions?.filter(isNew) ?? [])] });
}

export const ALWAYS_FAIL: readonly string[] = [...functionErrors]
  .filter(([, errors]) => errors.includes('GuestPanic') || errors.includes('Deprecated'))
  .map(([name]) => name);
