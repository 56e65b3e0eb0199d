import type { Schedule } from '../costs/schedule.js';
import { Engine, type EngineOptions as LibraryOptions } from '../vm/engine.js';

/** The options that every command takes. */
export interface EngineOptions {
  readonly schedule?: string;
  readonly plain?: boolean;
}

export function engineFor({ plain }: EngineOptions, own?: LibraryOptions): Engine {
  return new Engine({ ...own, path: plain ? 'plain' : 'fast' });
}

/** Reads `--schedule`, and returns the schedule that it gives on top of each protocol version. */
export async function schedulesFor(
  { schedule }: EngineOptions,
  versionSource = '--protocol',
): Promise<((version: number) => Schedule) | undefined> {
  if (schedule === undefined) return undefined;
  const { readSchedule } = await import('../node/schedule-file.js');
  return readSchedule(schedule, `--schedule takes a file, and the protocol version comes from ${versionSource}`);
}
