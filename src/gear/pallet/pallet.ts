import { checkedGas, checkedId, checkedPayload, checkedWhole, checkFields, refuse } from '../chain/arguments.js';
import { runOpenBlock } from '../chain/blocks.js';
import type { Chain } from '../chain/chain.js';
import { closeBlocks, markOverdue, openHeight, skipBlocks } from '../chain/clock.js';
import { BLOCK_MILLISECONDS, MAX_GAS_LIMIT, MAX_HEIGHT } from '../chain/constants.js';
import { EventLog } from '../chain/events.js';
import type { BlockResult } from '../chain/results.js';
import { Run } from '../chain/run.js';
import { runTasks } from '../chain/tasks.js';
import type { Code } from '../code/code.js';
import { messageIdFromUser, type ActorId, type Id, type MessageId } from '../ids.js';
import {
  allowanceOf,
  checkedCode,
  checkedContent,
  checkedFlag,
  checkedOrder,
  checkedTarget,
  CONTENT,
  optionalId,
  TERMS,
} from './arguments.js';
import { calculateGasInfo, calculateReplyForHandle } from './calculate.js';
import * as calls from './calls.js';
import { claimValueToInheritor, inheritorOf } from './inheritors.js';
import { PalletError } from './pallet-error.js';
import { acceptReader, readExport, readMetahash, runReader } from './read-state.js';
import { spendGas } from './spend-gas.js';
import type {
  CallResult,
  ClaimValueCall,
  ClaimValueToInheritorCall,
  CodeResult,
  CreateProgramCall,
  GasInfo,
  GasQuery,
  PalletBlock,
  ProgramResult,
  QueryOptions,
  ReplyInfo,
  ReplyQuery,
  RunOptions,
  SendMessageCall,
  SendReplyCall,
  SendResult,
  SpendGasCall,
  StateQuery,
  UploadProgramCall,
  WasmStateQuery,
} from './types.js';

export type { PalletEvent } from '../chain/events.js';
export { PalletError, type PalletErrorKind } from './pallet-error.js';
export type * from './types.js';

const QUERY_ALLOWANCE = 6 * MAX_GAS_LIMIT;

/**
 * The calls and queries of a Gear 2.0.0 node. One that the pallet would refuse throws a `PalletError`, and a malformed
 * argument a `ChainError`; neither changes anything. No query changes anything either.
 */
export class Pallet {
  /** @internal */
  constructor(
    private readonly chain: Chain,
    private readonly onBlock?: (block: BlockResult) => void,
  ) {}

  /** Gear's own, as programs see it: that of the last block that counted. */
  get blockNumber(): number {
    return this.chain.height;
  }

  uploadCode(code: Code | Uint8Array): CodeResult {
    return this.call((run) => ({ codeId: calls.uploadCode(run, checkedCode(code)) }));
  }

  /** Uploads the code if it is new, creates a program from it, and queues the init message. */
  uploadProgram(call: UploadProgramCall): ProgramResult {
    checkFields(call, ['code', 'salt', ...TERMS]);
    const salt = checkedPayload(call.salt, 'salt');
    return this.call((run) => calls.uploadProgram(run, checkedCode(call.code), salt, checkedOrder(call)));
  }

  /** Creates a program from uploaded code, and queues the init message. */
  createProgram(call: CreateProgramCall): ProgramResult {
    checkFields(call, ['codeId', 'salt', ...TERMS]);
    const salt = checkedPayload(call.salt, 'salt');
    return this.call((run) => calls.createProgram(run, checkedId('codeId', call.codeId), salt, checkedOrder(call)));
  }

  /** Queues a message to a program. To a user, it moves the value at once. */
  sendMessage(call: SendMessageCall): SendResult {
    checkFields(call, ['to', 'sponsor', ...TERMS]);
    const [to, sponsor] = [checkedId('to', call.to), optionalId('sponsor', call.sponsor)];
    return this.call((run) => ({ messageId: calls.sendMessage(run, to, checkedOrder(call), sponsor) }));
  }

  /** Takes a message and its value from the sender's mailbox, and queues a reply to it. */
  sendReply(call: SendReplyCall): SendResult {
    checkFields(call, ['replyTo', 'sponsor', ...TERMS]);
    const [to, sponsor] = [checkedId('replyTo', call.replyTo), optionalId('sponsor', call.sponsor)];
    return this.call((run) => ({ messageId: calls.sendReply(run, to, checkedOrder(call), sponsor) }));
  }

  /** Takes a message and its value from a mailbox. Its program gets an automatic reply. */
  claimValue(call: ClaimValueCall): CallResult {
    checkFields(call, ['from', 'messageId']);
    return this.call((run) =>
      calls.claimValue(run, checkedId('from', call.from), checkedId('messageId', call.messageId)),
    );
  }

  /** Passes on the value that has reached programs since they ended. */
  claimValueToInheritor(call: ClaimValueToInheritorCall): CallResult {
    checkFields(call, ['programId', 'depth']);
    const depth = checkedWhole('depth', call.depth, 2 ** 32 - 1, 1);
    return this.call(({ state }) => claimValueToInheritor(state, checkedId('programId', call.programId), depth));
  }

  /** Runs the open block's tasks and its queue, which can be done once. The block stays open until `finishBlock`. */
  run(options: RunOptions = {}): PalletBlock {
    const run = this.newRun(allowanceOf(options));
    const { paused, hasRun } = run.state;
    if (paused) throw new PalletError('MessageQueueProcessingDisabled', 'setExecuteInherent has paused the queue');
    if (hasRun)
      throw new PalletError('GearRunAlreadyInBlock', 'the queue has run in this block; finish the block first');
    this.checkHeight();
    runOpenBlock(run);
    return this.report(run);
  }

  /** Ends the open block. If its queue should have run and has not, Gear does not count the block. */
  finishBlock(): CallResult {
    this.checkHeight();
    const { state } = this.chain;
    const missed = !state.hasRun && !state.paused;
    if (missed) state.timestamp += BLOCK_MILLISECONDS;
    if (missed || state.hasRun) closeBlocks(state, 1);
    else skipBlocks(state, 1);
    return { events: missed ? [{ kind: 'QueueNotProcessed' }] : [] };
  }

  /** Makes a block as a node does: `run` unless the queue is paused, and then `finishBlock`. */
  runBlock(options: RunOptions = {}): PalletBlock {
    allowanceOf(options);
    const { state } = this.chain;
    if (state.hasRun) this.finishBlock();
    const block = state.paused ? undefined : this.run(options);
    this.finishBlock();
    return block ?? this.report(this.newRun());
  }

  /** With `false`, blocks pass but neither tasks nor the queue run. */
  setExecuteInherent(value: boolean): void {
    this.chain.state.paused = !checkedFlag('value', value);
  }

  /** Runs the tasks that are due by `blockNumber`. It makes no block, and leaves the queue alone. */
  processTasks(options: RunOptions = {}): PalletBlock {
    const run = this.newRun(allowanceOf(options));
    runTasks(run);
    return this.report(run);
  }

  /** Leaves the time as it is. Tasks that it passes over run with the next block, or with `processTasks`. */
  setBlockNumber(blockNumber: number): void {
    const { state } = this.chain;
    state.height = checkedWhole('blockNumber', blockNumber, MAX_HEIGHT);
    markOverdue(state);
  }

  /** Burns gas that a message or a reservation holds. */
  spendGas(call: SpendGasCall): void {
    checkFields(call, ['id', 'amount', 'to']);
    spendGas(this.newRun(), checkedId('id', call.id), checkedGas('amount', call.amount), optionalId('to', call.to));
  }

  /** The reply of a program's `state` export. */
  readState(query: StateQuery): Uint8Array {
    checkFields(query, ['programId', 'payload', 'allowance']);
    const programId = checkedId('programId', query.programId);
    return readExport(this.newQuery(query), programId, 'state', checkedPayload(query.payload));
  }

  /** What an export of another module makes of a program's state. */
  readStateUsingWasm(query: WasmStateQuery): Uint8Array {
    checkFields(query, ['programId', 'payload', 'wasm', 'fnName', 'argument', 'allowance']);
    const { wasm, fnName, argument, ...stateQuery } = query;
    if (!(wasm instanceof Uint8Array)) refuse('wasm', 'a Uint8Array', wasm);
    if (typeof fnName !== 'string') refuse('fnName', 'a string', fnName);
    const run = this.newQuery(query);
    const reader = acceptReader(run, wasm);
    return runReader(run, reader, fnName, checkedPayload(argument, 'argument'), this.readState(stateQuery));
  }

  /** The hash that a program's `metahash` export gives, as "0x" and 64 hex digits. */
  readMetahash(programId: ActorId, options: QueryOptions = {}): Id {
    checkFields(options, ['allowance']);
    return readMetahash(this.newQuery(options), checkedId('programId', programId));
  }

  /** The gas that an upload, a creation, a message or a reply would need. The sender needs no funds. */
  calculateGasInfo(query: GasQuery): GasInfo {
    const target = checkedTarget(query);
    const allowOtherPanics = checkedFlag('allowOtherPanics', query.allowOtherPanics ?? true);
    return calculateGasInfo(this.newQuery(query), target, checkedContent(query), allowOtherPanics);
  }

  /** The reply that a message would get if it were alone in the queue. The sender needs no funds. */
  calculateReplyForHandle(query: ReplyQuery): ReplyInfo {
    checkFields(query, ['to', ...CONTENT, 'gasLimit', 'allowance']);
    const order = { ...checkedOrder(query), keepAlive: false };
    return calculateReplyForHandle(this.newQuery(query), checkedId('to', query.to), order);
  }

  /** Also true of a program that has ended. */
  programExists(id: ActorId): boolean {
    return this.chain.statusOf(id) !== undefined;
  }

  isInitialized(id: ActorId): boolean {
    return this.chain.statusOf(id)?.status === 'initialized';
  }

  /** Whether it exists and has not ended. It need not be initialised. */
  isActive(id: ActorId): boolean {
    return this.chain.state.programs.get(checkedId('id', id))?.status === 'active';
  }

  /** Whether it failed its init. */
  isTerminated(id: ActorId): boolean {
    return this.terminationInheritorOf(id) !== undefined;
  }

  isExited(id: ActorId): boolean {
    return this.exitInheritorOf(id) !== undefined;
  }

  /** Whom the program named when it exited. */
  exitInheritorOf(id: ActorId): ActorId | undefined {
    return inheritorOf(this.chain.state, checkedId('id', id), 'exited');
  }

  /** Who sent the init that the program failed. */
  terminationInheritorOf(id: ActorId): ActorId | undefined {
    return inheritorOf(this.chain.state, checkedId('id', id), 'terminated');
  }

  /** The inheritor of a program that has ended in either way. */
  firstInheritorOf(id: ActorId): ActorId | undefined {
    return inheritorOf(this.chain.state, checkedId('id', id));
  }

  /** The id that the user's message would get from the next call. Asking does not use it up. */
  nextMessageId(user: ActorId): MessageId {
    const { openBlock, blockNonce } = this.chain.state;
    return messageIdFromUser(openBlock, checkedId('user', user), blockNonce);
  }

  private newRun(allowance = 0): Run {
    return new Run(this.chain.state, this.chain.schedule, allowance, new EventLog(), this.chain.profiler);
  }

  private newQuery({ allowance = QUERY_ALLOWANCE }: QueryOptions): Run {
    return this.newRun(checkedGas('allowance', allowance));
  }

  private call<Result extends object | void>(perform: (run: Run) => Result): Result & CallResult {
    const run = this.newRun();
    return { ...perform(run), events: run.pallet!.events };
  }

  private report({ state, results, toUsers, pallet }: Run): PalletBlock {
    const { height } = state;
    this.onBlock?.({ height, results, toUsers });
    const turns = results.map(({ message, status, gasBurned, error, debug }) => ({
      message,
      status,
      burntGas: BigInt(gasBurned),
      error,
      debug,
    }));
    return { height, results: turns, toUsers, events: pallet!.events };
  }

  private checkHeight(): void {
    checkedWhole('the next height', openHeight(this.chain.state), MAX_HEIGHT);
  }
}
