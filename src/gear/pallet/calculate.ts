// Queries that send a message on a copy of the chain, where it is alone in the queue and its sender can afford it.
import { applyJournal } from '../chain/apply.js';
import { priceOf } from '../chain/bank.js';
import { environmentOf, journalOf } from '../chain/blocks.js';
import { EXISTENTIAL_DEPOSIT, MAX_GAS_LIMIT } from '../chain/constants.js';
import { EventLog } from '../chain/events.js';
import { Queue } from '../chain/queue.js';
import { describeMessage, type ChainMessage } from '../chain/results.js';
import { Run } from '../chain/run.js';
import { copyState, type Envelope } from '../chain/state.js';
import type { Journal } from '../execution/journal.js';
import type { ActorId, MessageId } from '../ids.js';
import { createProgram, sendMessage, sendReply, uploadProgram, type CheckedContent, type Order } from './calls.js';
import { acceptCode, checkActive } from './checks.js';
import { PalletError } from './pallet-error.js';
import type { GasInfo, GasTarget, ReplyInfo } from './types.js';

const SALT = new TextEncoder().encode('calculate_gas_salt');
/** A program that asks how much gas it has may need any amount. */
const FORBIDDEN_IN_ESTIMATES: ReadonlySet<string> = new Set(['gr_gas_available']);

function scratchFor({ state, schedule, allowance }: Run, { from, gasLimit, value }: Order): Run {
  const scratch = new Run({ ...copyState(state), queue: new Queue() }, schedule, allowance, new EventLog());
  const shortfall = EXISTENTIAL_DEPOSIT + priceOf(gasLimit) + value - state.bank.balanceOf(from);
  if (shortfall > 0n) scratch.state.bank.mint(from, shortfall);
  return scratch;
}

/** Executes the messages in the queue. The caller applies each journal, which takes the message out. */
function* executions(run: Run, forbiddenSyscalls?: ReadonlySet<string>): Generator<[Envelope, Journal]> {
  const { queue } = run.state;
  const { allowance } = run;
  const environment = { ...environmentOf(run), forbiddenSyscalls };
  for (let next = queue.first; next !== undefined; next = queue.first) {
    const journal = journalOf(run, next.dispatch, environment);
    if (journal.outcome.kind === 'allowanceExceeded') {
      throw new PalletError('AllowanceExceeded', `the calculation needs more than its allowance of ${allowance} gas`);
    }
    yield [next, journal];
  }
}

function sendToProgram(run: Run, to: ActorId, order: Order): MessageId {
  checkActive(run, to);
  return sendMessage(run, to, order);
}

export function calculateReplyForHandle(run: Run, to: ActorId, order: Order): ReplyInfo {
  const scratch = scratchFor(run, order);
  const id = sendToProgram(scratch, to, order);
  const messages: ChainMessage[] = [];
  for (const [envelope, journal] of executions(scratch)) {
    applyJournal(scratch, envelope, journal);
    const sent = journal.systemReply ? [journal.systemReply, ...journal.sent] : journal.sent;
    const answer = sent.find(({ dispatch }) => dispatch.reply?.to === id)?.dispatch;
    for (const { dispatch, delay } of sent) {
      if (dispatch === answer || delay > 0 || !scratch.isUser(dispatch.destination)) continue;
      messages.push(describeMessage({ dispatch, cause: envelope.dispatch.id }));
    }
    if (answer) return { payload: answer.payload, value: answer.value, code: answer.reply!.code, messages };
  }
  throw new PalletError('NoReply', `the queue is empty, and the program ${to} has not replied`);
}

/** One run of a message and all that it causes. */
interface Trial extends Record<'minLimit' | 'reserved' | 'burned', number>, Pick<GasInfo, 'waited'> {
  /** How many executions failed. */
  readonly failures: number;
  /** The first failure that the caller does not allow. It ends the trial. */
  readonly trap: string | undefined;
}

/** Finds the limit with all the gas that a message can have, and then tries that limit for the other figures. */
export function calculateGasInfo(
  run: Run,
  given: GasTarget,
  content: CheckedContent,
  allowOtherPanics: boolean,
): GasInfo {
  const target = given.kind === 'upload' ? { ...given, code: acceptCode(run, given.code) } : given;
  const tryWith = (gasLimit: number): Trial =>
    measure(run, target, { ...content, gasLimit, keepAlive: false }, allowOtherPanics);
  const ample = tryWith(MAX_GAS_LIMIT);
  if (ample.trap !== undefined) throw new PalletError('ProgramTrapped', ample.trap);

  // An execution can need more than it leaves drawn: a delayed send with no limit sets aside gas that it never takes.
  let { reserved, burned } = ample;
  const minLimit = leastLimitFrom(ample.minLimit, (gasLimit) => {
    const trial = tryWith(gasLimit);
    const isEnough = trial.trap === undefined && trial.failures <= ample.failures;
    if (isEnough) ({ reserved, burned } = trial);
    return isEnough;
  });
  return {
    minLimit: BigInt(minLimit),
    reserved: BigInt(reserved),
    burned: BigInt(burned),
    mayBeReturned: 0n,
    waited: ample.waited,
  };
}

/** Takes growing steps and then bisects. The last limit that it finds to be enough is the one that it returns. */
function leastLimitFrom(start: number, isEnough: (gasLimit: number) => boolean): number {
  let [short, enough] = [start - 1, start];
  for (let step = 4096; enough < MAX_GAS_LIMIT && !isEnough(enough); step *= 16) {
    [short, enough] = [enough, Math.min(enough + step, MAX_GAS_LIMIT)];
  }
  while (enough - short > 1) {
    const middle = Math.floor((short + enough) / 2);
    if (isEnough(middle)) enough = middle;
    else short = middle;
  }
  return enough;
}

function measure(run: Run, target: GasTarget, order: Order, allowOtherPanics: boolean): Trial {
  const scratch = scratchFor(run, order);
  const { gas, mailbox, waitlist } = scratch.state;
  const main = submit(scratch, target, order);
  const gauge = gas.gauge(main);
  let [burned, reserved, failures, waitsOnAllItsGas] = [0, 0, 0, false];
  let trap: string | undefined;

  for (const [envelope, journal] of executions(scratch, FORBIDDEN_IN_ESTIMATES)) {
    const { id, destination } = envelope.dispatch;
    const { outcome } = journal;
    if (outcome.kind === 'failure') failures++;
    if (outcome.kind === 'failure' && (id === main || !allowOtherPanics)) {
      trap = `the program ${destination} failed: ${outcome.reason}`;
      break;
    }
    const isPaidByMain = gas.rootOf(id) === main;
    applyJournal(scratch, envelope, journal);
    if (!isPaidByMain) continue;

    burned += journal.gasBurned;
    for (const { dispatch, reservation } of journal.sent) {
      if (reservation === undefined && mailbox.has(dispatch.id)) reserved += gas.rentOf(dispatch.id);
    }
    // Such a wait locks all that has flowed back to it, which the gauge no longer sees once the main pool has ended.
    if (outcome.kind === 'wait' && outcome.duration === undefined && gauge.shares === 0) waitsOnAllItsGas = true;
  }
  const hasDeposit = run.state.gas.has(main);
  const minLimit = hasDeposit ? 0 : order.gasLimit - (waitsOnAllItsGas ? 0 : gauge.lowest);
  return { minLimit, reserved, burned, waited: waitlist.has(main), failures, trap };
}

function submit(run: Run, target: GasTarget, order: Order): MessageId {
  switch (target.kind) {
    case 'upload':
      return uploadProgram(run, target.code, SALT, order).messageId;
    case 'create':
      return createProgram(run, target.codeId, SALT, order).messageId;
    case 'handle':
      return sendToProgram(run, target.to, order);
    case 'reply':
      return sendReply(run, target.replyTo, order);
  }
}
