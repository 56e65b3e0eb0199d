// The calls of users. Each makes its checks in the pallet's order, and all of them before its first change.
import { priceOf } from '../chain/bank.js';
import { openHeight, takeMessageId } from '../chain/clock.js';
import { EXISTENTIAL_DEPOSIT } from '../chain/constants.js';
import { replyForUser, takeFromMailbox } from '../chain/mailbox.js';
import { newProgram } from '../chain/programs.js';
import { describeMessage } from '../chain/results.js';
import { Run } from '../chain/run.js';
import { copyState, liveProgram, type Stored } from '../chain/state.js';
import type { Code } from '../code/code.js';
import { programIdFromUser, type ActorId, type CodeId, type MessageId } from '../ids.js';
import { ReplyCode, replyTo, type Dispatch } from '../messages.js';
import { acceptCode, checkActive, checkGasLimit, checkLength, checkSigner } from './checks.js';
import { PalletError } from './pallet-error.js';
import { checkPayments, type Payment } from './payments.js';
import type { ProgramResult } from './types.js';

export interface CheckedContent {
  readonly from: ActorId;
  readonly payload: Uint8Array;
  readonly value: bigint;
}

/** A user's message but for its destination, with the defaults filled in. */
export interface Order extends CheckedContent {
  readonly gasLimit: number;
  readonly keepAlive: boolean;
}

export type NewProgram = Omit<ProgramResult, 'events'>;

export function uploadCode(run: Run, given: Code | Uint8Array): CodeId {
  const code = acceptCode(run, given);
  const id = code.id;
  if (run.state.codes.has(id)) throw new PalletError('CodeAlreadyExists', `the code ${id} has been uploaded before`);
  storeCode(run, id, code);
  return id;
}

function storeCode(run: Run, id: CodeId, code: Code): void {
  run.state.codes.set(id, code);
  run.pallet?.emit({ kind: 'CodeChanged', id, change: 'Active' });
}

export function uploadProgram(run: Run, code: Code | Uint8Array, salt: Uint8Array, order: Order): NewProgram {
  checkSigner(run, order.from);
  checkGasLimit(order.gasLimit);
  return deploy(run, acceptCode(run, code), salt, order);
}

export function createProgram(run: Run, codeId: CodeId, salt: Uint8Array, order: Order): NewProgram {
  checkSigner(run, order.from);
  const code = run.state.codes.get(codeId);
  if (code === undefined) throw new PalletError('CodeDoesntExist', `no code with the id ${codeId} has been uploaded`);
  checkGasLimit(order.gasLimit);
  return deploy(run, code, salt, order);
}

function deploy(run: Run, code: Code, salt: Uint8Array, order: Order): NewProgram {
  const { state } = run;
  const { from, payload, gasLimit, value } = order;
  checkLength(run, 'salt', salt);
  checkLength(run, 'payload', payload);
  const codeId = code.id;
  const programId = programIdFromUser(codeId, salt);
  if (state.programs.has(programId)) {
    throw new PalletError('ProgramAlreadyExists', `this code and salt have already made the program ${programId}`);
  }
  const deposit = { from, amount: EXISTENTIAL_DEPOSIT, to: programId };
  checkPayments(state, [{ from, amount: priceOf(gasLimit) }, { from, amount: value }, deposit], order.keepAlive);

  if (!state.codes.has(codeId)) storeCode(run, codeId, code);
  const id = takeMessageId(state, from, state.blockNonce);
  state.programs.set(programId, newProgram(code, id));
  run.pallet?.emit({ kind: 'ProgramChanged', id: programId, change: 'ProgramSet' });
  enqueue(run, { kind: 'init', id, source: from, destination: programId, payload, value }, from, gasLimit);
  state.bank.transfer(from, programId, EXISTENTIAL_DEPOSIT);
  return { codeId, programId, messageId: id };
}

/** To a user it is a transfer, which buys no gas and is over at once. */
export function sendMessage(run: Run, to: ActorId, order: Order, payer = order.from): MessageId {
  const { state } = run;
  const { from, payload, gasLimit, value, keepAlive } = order;
  checkSigner(run, from);
  checkSigner(run, payer);
  checkLength(run, 'payload', payload);
  const toUser = run.isUser(to);
  if (!toUser) {
    checkActive(run, to);
    checkGasLimit(gasLimit);
  }
  checkPayments(state, toUser ? [{ from, amount: value, to }] : paymentsFor(order, payer, gasLimit), keepAlive);

  const id = takeMessageId(state, from, state.blockNonce);
  const dispatch: Dispatch = { kind: 'handle', id, source: from, destination: to, payload, value };
  if (toUser) {
    if (from !== to) state.bank.transfer(from, to, value);
    const message = describeMessage({ dispatch, cause: undefined });
    run.pallet?.emit({ kind: 'UserMessageSent', message, expiration: undefined });
  } else {
    enqueue(run, dispatch, payer, gasLimit);
  }
  return id;
}

/** If the program left a deposit for the reply, that is its gas and nobody buys any. */
export function sendReply(run: Run, to: MessageId, order: Order, payer = order.from): MessageId {
  const { state } = run;
  checkSigner(run, order.from);
  checkSigner(run, payer);
  checkLength(run, 'payload', order.payload);
  const mail = mailFor(run, order.from, to);
  checkGasLimit(order.gasLimit);
  checkActive(run, mail.dispatch.source);
  const reply = replyTo(mail.dispatch, ReplyCode.Manual, order.payload, order.value);
  const gasToBuy = state.gas.has(reply.id) ? 0 : order.gasLimit;
  const payments = paymentsFor(order, payer, gasToBuy);
  try {
    checkPayments(state, payments, order.keepAlive);
  } catch {
    // The message's own value, and a refund of its rent, may make up the difference.
    const trial = new Run(copyState(state), run.schedule);
    takeFromMailbox(trial, mail, 'MessageReplied', openHeight(state));
    checkPayments(trial.state, payments, order.keepAlive);
  }

  takeFromMailbox(run, mail, 'MessageReplied', openHeight(state));
  enqueue(run, reply, payer, gasToBuy);
  return reply.id;
}

export function claimValue(run: Run, user: ActorId, id: MessageId): void {
  checkSigner(run, user);
  const mail = mailFor(run, user, id);
  takeFromMailbox(run, mail, 'MessageClaimed', openHeight(run.state));
  if (liveProgram(run.state, mail.dispatch.source)) replyForUser(run, mail.dispatch);
}

function mailFor({ state }: Run, user: ActorId, id: MessageId): Stored {
  const mail = state.mailbox.get(id);
  if (mail?.dispatch.destination === user) return mail;
  throw new PalletError('MessageNotFound', `the mailbox of ${user} does not hold the message ${id}`);
}

const paymentsFor = ({ from, value }: Order, payer: ActorId, gas: number): Payment[] => [
  { from, amount: value },
  { from: payer, amount: priceOf(gas) },
];

function enqueue(run: Run, dispatch: Dispatch, payer: ActorId, gasLimit: number): void {
  const { bank, gas, queue } = run.state;
  const { kind, id, source, destination, value, reply } = dispatch;
  bank.ship(source, value);
  bank.sellGas(payer, gasLimit);
  if (!(reply && gas.has(id))) gas.fund(id, payer, gasLimit);
  queue.push({ dispatch, cause: reply?.to });
  const entry = reply ? { Reply: reply.to } : kind === 'init' ? 'Init' : 'Handle';
  run.pallet?.emit({ kind: 'MessageQueued', id, source, destination, entry });
}
