import type { ActorId, MessageId } from '../ids.js';
import { NO_BYTES, type Dispatch } from '../messages.js';
import { ErrorCode, panic, Refusal } from './errors.js';
import type { Execution } from './execution.js';

export interface MockSendOptions {
  readonly value?: bigint;
  readonly gasLimit?: number;
  readonly delay?: number;
}

/**
 * What a mock program can do with a message. Each action pays its syscall's fees, but not its weight.
 * One that the chain refuses makes the mock panic. Those that never return do so by throwing: let that pass.
 */
export class MockActions {
  constructor(private readonly execution: Execution) {}

  get hasEnded(): boolean {
    return this.execution.ending !== undefined;
  }

  get message(): Dispatch {
    return this.execution.incoming;
  }

  send(destination: ActorId, payload: Uint8Array, options: MockSendOptions = {}): MessageId {
    const { execution } = this;
    return execution.send(execution.outbox.open(), destination, payload, { ...options, value: options.value ?? 0n });
  }

  reply(payload = NO_BYTES, options: Omit<MockSendOptions, 'delay'> = {}): MessageId {
    return this.execution.reply(payload, { gasLimit: options.gasLimit, value: options.value ?? 0n });
  }

  depositForReply(sent: MessageId, amount: number): void {
    this.execution.depositForReply(sent, amount);
  }

  /** Until it is woken, or for `blocks`. The handler then starts again from the top. */
  wait(blocks?: number): never {
    this.execution.wait(blocks);
  }

  wake(waiting: MessageId, delay = 0): void {
    this.execution.wake(waiting, delay);
  }

  exit(inheritor: ActorId): never {
    this.execution.end({ kind: 'exit', inheritor });
  }

  panic(text: string): never {
    this.execution.end(panic(new TextEncoder().encode(text)));
  }

  debug(text: string): void {
    this.execution.debug.push(text);
  }
}

/** A program written in TypeScript. Its own variables are not rolled back when a message fails. */
export interface MockProgram {
  readonly isMock: true;
  init?(context: MockActions): void;
  handle?(context: MockActions): void;
  handleReply?(context: MockActions): void;
  handleSignal?(context: MockActions): void;
}

const handlers = { init: 'init', handle: 'handle', reply: 'handleReply', signal: 'handleSignal' } as const;

export function runMock(execution: Execution, mock: MockProgram): void {
  const context = new MockActions(execution);
  try {
    mock[handlers[execution.incoming.kind]]?.(context);
  } catch (thrown) {
    if (thrown instanceof Refusal) context.panic(`${thrown.name} (error ${ErrorCode[thrown.name]})`);
    throw thrown;
  }
}
