// Questions that run code and keep nothing.
import { Code } from '../code/code.js';
import { runForReply } from '../execution/query.js';
import { ZERO_ID, type ActorId } from '../ids.js';
import type { ReplyCode } from '../messages.js';
import { applyJournal } from './apply.js';
import { environmentOf, journalOf } from './blocks.js';
import { activeProgram, checkLimits, sendMessage, type UserMessage } from './calls.js';
import { ChainError } from './chain-error.js';
import { BLOCK_ALLOWANCE, MAX_GAS_LIMIT } from './constants.js';
import { Queue } from './queue.js';
import { Run } from './run.js';
import { copyState } from './state.js';

export interface CalculatedReply {
  readonly payload: Uint8Array;
  readonly value: bigint;
  readonly code: ReplyCode;
}

export function readState(
  run: Run,
  id: ActorId,
  payload: Uint8Array,
  entry = 'state',
  gasLimit = MAX_GAS_LIMIT,
): Uint8Array {
  const { code, allocations, pages } = activeProgram(run.state, id);
  checkLimits(run, payload, MAX_GAS_LIMIT);
  if (!(code instanceof Code))
    throw new ChainError('NoReply', `the program ${id} is a mock, and has no ${entry} to read`);
  const query = { code, entry, payload, gasLimit, program: { id, allocations, pages } };
  const result = runForReply(query, environmentOf(run));
  if ('problem' in result) throw new ChainError('NoReply', `cannot read the ${entry} of ${id}: ${result.problem}`);
  return result.reply;
}

/** Runs the message and what it causes, alone and in the current block, until the reply appears. */
export function calculateReply({ state, schedule }: Run, message: UserMessage): CalculatedReply {
  if (activeProgram(state, message.to).awaitedInit === ZERO_ID) {
    throw new ChainError('InactiveProgram', `the program ${message.to} has not been sent its init message`);
  }
  const scratch = new Run({ ...copyState(state), queue: new Queue() }, schedule);
  const { queue } = scratch.state;
  const id = sendMessage(scratch, message);
  const environment = environmentOf(scratch);
  for (let next = queue.first; next !== undefined; next = queue.first) {
    scratch.allowance = BLOCK_ALLOWANCE;
    const journal = journalOf(scratch, next.dispatch, environment);
    const answer = [journal.systemReply, ...journal.sent].find((sent) => sent?.dispatch.reply?.to === id)?.dispatch;
    if (answer) return { payload: answer.payload, value: answer.value, code: answer.reply!.code };
    applyJournal(scratch, next, journal);
    if (journal.outcome.kind === 'allowanceExceeded') break;
  }
  throw new ChainError('NoReply', `the program ${message.to} does not reply within the block`);
}
