// The thread that does all of a process's forks' reading. It keeps nothing between questions but its connections.
import { workerData } from 'node:worker_threads';
import { serve } from './bridge.js';
import type { Source } from './options.js';
import { pin } from './pin.js';
import * as stateReads from './reads.js';
import { Remote } from './remote.js';

const reads = { pin, ...stateReads };

export type Reads = typeof reads;

export interface Question {
  readonly source: Source;
  readonly read: keyof Reads;
  readonly args: readonly unknown[];
}

serve(workerData, async ({ source, read, args }: Question) =>
  Reflect.apply(reads[read], undefined, [new Remote(source), ...args]),
);
