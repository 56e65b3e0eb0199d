import type { Code } from '../code/code.js';
import { ZERO_ID, type ActorId } from '../ids.js';
import { NO_BYTES, type Dispatch } from '../messages.js';
import type { GearSchedule } from '../schedule.js';
import type { Environment } from './environment.js';
import { Execution } from './execution.js';
import { MAX_PAYLOAD, queryLimits } from './limits.js';
import { runWasm, type StoredMemory } from './run-wasm.js';

export interface Query {
  readonly code: Code;
  readonly entry: string;
  readonly payload: Uint8Array;
  readonly gasLimit: number;
  /** Whose memory the export runs on. Left out for a state-reading module. */
  readonly program?: StoredMemory & { readonly id: ActorId };
}

export type QueryResult = { readonly reply: Uint8Array } | { readonly problem: string };

const NO_PROGRAM: NonNullable<Query['program']> = { id: ZERO_ID, allocations: [], pages: new Map() };

/** Runs an export for its reply alone. Only instructions cost gas, and no other message can be sent. */
export function runForReply(query: Query, environment: Environment): QueryResult {
  const { code, entry, payload, gasLimit, program = NO_PROGRAM } = query;
  if (!code.exportedFunctions.includes(entry)) return { problem: `The program does not export ${entry}` };
  if (payload.length > MAX_PAYLOAD) return { problem: `A payload can have at most ${MAX_PAYLOAD} bytes` };
  if ((program.allocations.at(-1)?.end ?? code.staticPages) > queryLimits.memoryPages)
    return { problem: `A query cannot run on more than ${queryLimits.memoryPages} pages of memory` };

  const asked: Dispatch = { kind: 'handle', id: ZERO_ID, source: ZERO_ID, destination: program.id, payload, value: 0n };
  const budget = { gasLimit, allowance: gasLimit, balance: 0n };
  const execution = new Execution(asked, new Map(), budget, queryEnvironment(environment), queryLimits);
  runWasm(execution, code, entry, program);

  const { ending, outbox } = execution;
  if (ending !== undefined)
    return { problem: 'reason' in ending ? ending.reason : `${entry} must return, and ended with ${ending.kind}` };
  return outbox.reply ? { reply: outbox.reply.dispatch.payload } : { problem: `${entry} did not reply` };
}

function queryEnvironment({ schedule, height, timestamp, valuePerGas }: Environment): Environment {
  const random: Environment['random'] = () => ({ seed: NO_BYTES, height: 0 });
  return { schedule: withoutPrices(schedule), height, timestamp, valuePerGas, existentialDeposit: 0n, random };
}

const freeSchedules = new WeakMap<GearSchedule, GearSchedule>();

function withoutPrices(schedule: GearSchedule): GearSchedule {
  if (!freeSchedules.has(schedule)) {
    const groups = ['syscallWeights', 'memoryWeights', 'rentWeights', 'dbWeights'] as const;
    const zeroed = (prices: object): object => Object.fromEntries(Object.keys(prices).map((name) => [name, 0]));
    const free = Object.fromEntries(groups.map((group) => [group, zeroed(schedule[group])]));
    freeSchedules.set(schedule, { ...schedule, ...free });
  }
  return freeSchedules.get(schedule)!;
}
