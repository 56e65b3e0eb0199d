import type { Environment } from '../execution/environment.js';
import type { Journal } from '../execution/journal.js';
import { processMessage } from '../execution/process.js';
import { hash256 } from '../ids.js';
import type { Dispatch } from '../messages.js';
import type { GearSchedule } from '../schedule.js';
import { applyJournal } from './apply.js';
import { BLOCK_MILLISECONDS, BLOCKS_PER_EPOCH, EXISTENTIAL_DEPOSIT, VALUE_PER_GAS } from './constants.js';
import type { BlockResult } from './results.js';
import { Run } from './run.js';
import type { State } from './state.js';
import { runTasks } from './tasks.js';

export function runBlock(state: State, schedule: GearSchedule, allowance: number): BlockResult {
  const run = new Run(state, schedule, allowance);
  advance(state, 1);
  runTasks(run);
  runQueue(run);
  return { height: state.height, results: run.results, toUsers: run.toUsers };
}

/** Returns only the blocks in which something happened to a message. A stretch with nothing to do takes no time. */
export function runBlocks(state: State, schedule: GearSchedule, allowance: number, count: number): BlockResult[] {
  const { read, write } = schedule.dbWeights;
  // With less, even an empty block falls behind with its tasks, which the next block pays for.
  const keepsUp = allowance > read + 2 * write;
  const last = state.height + count;
  const blocks: BlockResult[] = [];
  while (state.height < last) {
    if (keepsUp && state.queue.first === undefined && state.overdueSince === undefined) {
      advance(state, Math.min(state.agenda.nextFrom(state.height + 1), last) - state.height - 1);
    }
    const block = runBlock(state, schedule, allowance);
    if (block.results.length > 0 || block.toUsers.length > 0) blocks.push(block);
  }
  return blocks;
}

function advance(state: State, blocks: number): void {
  state.height += blocks;
  state.timestamp += blocks * BLOCK_MILLISECONDS;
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

export function environmentOf({ state: { height, timestamp }, schedule }: Run): Environment {
  return {
    schedule,
    height,
    timestamp,
    existentialDeposit: EXISTENTIAL_DEPOSIT,
    valuePerGas: VALUE_PER_GAS,
    random: () => ({
      seed: hash256(new TextEncoder().encode(`epoch ${Math.floor(height / BLOCKS_PER_EPOCH)}`)),
      height,
    }),
  };
}
