// What a user can do between blocks. Each call makes all its checks before its first change.
import type { Code } from '../code/code.js';
import { ZERO_ID, type ActorId, type CodeId, type MessageId } from '../ids.js';
import { ReplyCode, replyTo, type Dispatch } from '../messages.js';
import { priceOf } from './bank.js';
import { ChainError } from './chain-error.js';
import { takeMessageId } from './clock.js';
import { EXISTENTIAL_DEPOSIT, MAX_GAS_LIMIT } from './constants.js';
import { replyForUser, takeFromMailbox } from './mailbox.js';
import { newProgram } from './programs.js';
import { Run } from './run.js';
import { copyState, liveProgram, type LiveProgram, type State, type Stored } from './state.js';

export interface UserMessage {
  readonly from: ActorId;
  /** A program, or for a reply the message in the mailbox. */
  readonly to: ActorId | MessageId;
  readonly payload: Uint8Array;
  readonly gasLimit: number;
  readonly value: bigint;
}

export function mint(state: State, to: ActorId, value: bigint): void {
  checkUser(state, to);
  if (state.bank.balanceOf(to) + value < EXISTENTIAL_DEPOSIT) {
    throw new ChainError(
      'BelowExistentialDeposit',
      `a new account needs at least ${inVara(EXISTENTIAL_DEPOSIT)}, not ${inVara(value)}`,
    );
  }
  state.bank.mint(to, value);
}

export function submitCode(state: State, code: Code): CodeId {
  const id = code.id;
  state.codes.set(id, code);
  return id;
}

export function createProgram(state: State, id: ActorId, code: Code): void {
  if (state.programs.has(id)) throw new ChainError('ProgramAlreadyExists', `there is already a program at ${id}`);
  submitCode(state, code);
  state.programs.set(id, newProgram(code, ZERO_ID));
}

/** The first message to a program that a user created is its init, and brings it the existential deposit. */
export function sendMessage(run: Run, { from, to, payload, gasLimit, value }: UserMessage): MessageId {
  const { state } = run;
  checkUser(state, from);
  const program = activeProgram(state, to);
  const isInit = program.awaitedInit === ZERO_ID;
  checkLimits(run, payload, gasLimit);
  checkFunds(state, from, isInit ? value + EXISTENTIAL_DEPOSIT : value, gasLimit);

  const id = takeMessageId(state, from, state.nonce);
  if (isInit) {
    program.awaitedInit = id;
    state.bank.transfer(from, to, EXISTENTIAL_DEPOSIT);
  }
  enqueue(state, { kind: isInit ? 'init' : 'handle', id, source: from, destination: to, payload, value }, gasLimit);
  return id;
}

/** If the program left a deposit for the reply, that is its gas and the user buys none. */
export function sendReply(run: Run, { from, to, payload, gasLimit, value }: UserMessage): MessageId {
  const { state } = run;
  const mail = mailFor(state, from, to);
  activeProgram(state, mail.dispatch.source);
  checkLimits(run, payload, gasLimit);
  const reply = replyTo(mail.dispatch, ReplyCode.Manual, payload, value);
  const gasToBuy = state.gas.has(reply.id) ? 0 : gasLimit;
  if (state.bank.balanceOf(from) < fundsFor(value, gasToBuy)) {
    // The message's own value, and a refund of its rent, may make up the difference.
    const trial = new Run(copyState(state), run.schedule);
    takeFromMailbox(trial, mail, 'MessageReplied');
    checkFunds(trial.state, from, value, gasToBuy);
  }

  takeFromMailbox(run, mail, 'MessageReplied');
  enqueue(state, reply, gasToBuy);
  return reply.id;
}

export function claimValue(run: Run, user: ActorId, id: MessageId): void {
  const mail = mailFor(run.state, user, id);
  checkFunds(run.state, user, 0n, 0);
  takeFromMailbox(run, mail, 'MessageClaimed');
  if (liveProgram(run.state, mail.dispatch.source)) replyForUser(run, mail.dispatch);
}

function enqueue({ bank, gas, queue }: State, dispatch: Dispatch, gasLimit: number): void {
  const { id, source, value, reply } = dispatch;
  bank.ship(source, value);
  bank.sellGas(source, gasLimit);
  if (!(reply && gas.has(id))) gas.fund(id, source, gasLimit);
  queue.push({ dispatch, cause: reply?.to });
}

export function activeProgram(state: State, id: ActorId): LiveProgram {
  const program = state.programs.get(id);
  if (program === undefined) throw new ChainError('ProgramNotFound', `there is no program at ${id}`);
  if (program.status === 'active') return program;
  const ending = program.status === 'exited' ? 'has exited' : 'failed its init';
  throw new ChainError('InactiveProgram', `the program ${id} ${ending}`);
}

function mailFor(state: State, user: ActorId, id: MessageId): Stored {
  checkUser(state, user);
  const mail = state.mailbox.get(id);
  if (mail?.dispatch.destination === user) return mail;
  throw new ChainError('MessageNotFound', `the mailbox of ${user} does not hold the message ${id}`);
}

function checkUser(state: State, id: ActorId): void {
  if (state.programs.has(id)) throw new ChainError('NotAUser', `${id} is a program, and only a user can do this`);
}

export function checkLimits({ schedule: { limits } }: Run, payload: Uint8Array, gasLimit: number): void {
  if (payload.length > limits.payloadLen) {
    throw new ChainError('PayloadTooLarge', `a payload can have ${limits.payloadLen} bytes, not ${payload.length}`);
  }
  if (gasLimit > MAX_GAS_LIMIT) {
    throw new ChainError('GasLimitTooHigh', `a gas limit can be at most ${MAX_GAS_LIMIT}, not ${gasLimit}`);
  }
}

/** The value leaves first, and the account must outlive that to pay for the gas. */
function fundsFor(value: bigint, gas: number): bigint {
  const price = priceOf(gas);
  return value + (price > EXISTENTIAL_DEPOSIT ? price : EXISTENTIAL_DEPOSIT);
}

function checkFunds({ bank }: State, user: ActorId, value: bigint, gas: number): void {
  const [balance, needed] = [bank.balanceOf(user), fundsFor(value, gas)];
  if (balance >= needed) return;
  const problem = `${user} has ${inVara(balance)}, but needs ${inVara(needed)}`;
  throw new ChainError('InsufficientBalance', `${problem}; add funds with mint`);
}

function inVara(value: bigint): string {
  const digits = String(value).padStart(13, '0');
  return `${`${digits.slice(0, -12)}.${digits.slice(-12)}`.replace(/\.?0*$/, '')} VARA`;
}
