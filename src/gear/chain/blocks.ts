import type { GasProfiler } from '../../support/gas-recorder.js';
import type { Environment } from '../execution/environment.js';
import type { Journal } from '../execution/journal.js';
import { processMessage } from '../execution/process.js';
import { hash256, idToBytes } from '../ids.js';
import type { Dispatch } from '../messages.js';
import type { GearSchedule } from '../schedule.js';
import { applyJournal } from './apply.js';
import { advance, closeBlocks, skipBlocks } from './clock.js';
import { BLOCKS_PER_EPOCH, EXISTENTIAL_DEPOSIT, VALUE_PER_GAS } from './constants.js';
import type { BlockResult } from './results.js';
import { Run } from './run.js';
import type { State } from './state.js';
import { runTasks } from './tasks.js';

interface Setting {
  readonly state: State;
  readonly schedule: GearSchedule;
  readonly profiler: GasProfiler | undefined;
}

export function runBlock({ state, schedule, profiler }: Setting, allowance: number): BlockResult {
  const run = new Run(state, schedule, allowance, undefined, profiler);
  if (state.hasRun) closeBlocks(state, 1);
  if (state.paused) {
    skipBlocks(state, 1);
  } else {
    runOpenBlock(run);
    closeBlocks(state, 1);
  }
  return { height: state.height, results: run.results, toUsers: run.toUsers };
}

export function runOpenBlock(run: Run): void {
  advance(run.state, 1);
  run.state.hasRun = true;
  runTasks(run);
  runQueue(run);
  run.pallet?.endQueue();
}

/** Returns only the blocks in which something happened to a message. A stretch with nothing to do takes no time. */
export function runBlocks(
  setting: Setting,
  allowance: number,
  count: number,
  afterBlock?: (block: BlockResult) => void,
): BlockResult[] {
  const { state, schedule } = setting;
  const { read, write } = schedule.dbWeights;
  // With less, even an empty block falls behind with its tasks, which the next block pays for.
  const keepsUp = allowance > read + 2 * write;
  const last = state.height + count;
  const blocks: BlockResult[] = [];
  while (state.height < last) {
    const isIdle = keepsUp && state.queue.first === undefined && state.overdueSince === undefined;
    const next = state.paused ? last : isIdle ? Math.min(state.agenda.nextFrom(state.height + 1), last) : 0;
    if (next > state.height + 1) {
      if (state.hasRun) closeBlocks(state, 1);
      skipBlocks(state, next - state.height - 1);
    }
    const block = runBlock(setting, allowance);
    if (block.results.length > 0 || block.toUsers.length > 0) blocks.push(block);
    afterBlock?.(block);
  }
  return blocks;
}

function runQueue(run: Run): void {
  const { queue } = run.state;
  const environment = environmentOf(run);
  for (let next = queue.first; next !== undefined; next = queue.first) {
    const journal = journalOf(run, next.dispatch, environment);
    applyJournal(run, next, journal);
    if (journal.outcome.kind === 'allowanceExceeded') return;
  }
}

/** Executes a message, and changes nothing. */
export function journalOf({ state, allowance }: Run, dispatch: Dispatch, environment: Environment): Journal {
  const { id, destination } = dispatch;
  const budget = { gasLimit: state.gas.limitOf(id), allowance, balance: state.bank.spendableBy(destination) };
  return processMessage(dispatch, state.programs.get(destination), budget, environment);
}

export function environmentOf({ state: { height, timestamp }, schedule, pallet, profiler }: Run): Environment {
  return {
    schedule,
    height,
    timestamp,
    profiler,
    existentialDeposit: EXISTENTIAL_DEPOSIT,
    valuePerGas: VALUE_PER_GAS,
    random(message) {
      const epoch = new TextEncoder().encode(`epoch ${Math.floor(height / BLOCKS_PER_EPOCH)}`);
      return { seed: pallet ? hash256(epoch, idToBytes(message)) : hash256(epoch), height };
    },
  };
}
