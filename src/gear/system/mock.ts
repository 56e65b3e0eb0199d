// The face of a mock program: it checks what the test passes, and keeps the test's own faults out of the chain.
import { checkedGas, checkedId, checkedWhole, checkFields } from '../chain/arguments.js';
import { ChainError } from '../chain/chain-error.js';
import { MAX_HEIGHT } from '../chain/constants.js';
import { Refusal } from '../execution/errors.js';
import type { MockActions, MockProgram } from '../execution/mock.js';
import type { MessageId } from '../ids.js';
import { ReplyCode } from '../messages.js';
import { STOP } from '../vm/program.js';
import { actorId, type Actor } from './actors.js';
import type { Message } from './message.js';
import { encodePayload, type Payload } from './payloads.js';
import { checkedTerms, type SendOptions } from './program.js';
import type { World } from './world.js';

/** A program in TypeScript. Its variables are the test's: no failure and no snapshot rolls them back. */
export interface Mock {
  /** Without one, the mock needs no init message. */
  init?(context: MockContext): void;
  handle?(context: MockContext): void;
  handleReply?(context: MockContext): void;
}

const HANDLERS = ['init', 'handle', 'handleReply'] as const;
const WHY_NOT_ASYNC = 'a message runs to its end at once; to await a reply, send, wait, and wake from handleReply';

function refuse(problem: string): never {
  throw new ChainError('InvalidArgument', problem);
}

/**
 * What a mock can do with one message. An action that the chain refuses makes the mock panic.
 * `wait`, `exit` and `panic` end the handler by throwing.
 */
export class MockContext {
  readonly message: Message;
  /** Whether this message has waited, and is now starting again from the top. */
  readonly woken: boolean;
  readonly #world: World;
  readonly #actions: () => MockActions;

  /** @internal */
  constructor(world: World, actions: () => MockActions) {
    const { message } = actions();
    this.message = world.message({ ...message, reply: message.reply, cause: message.reply?.to });
    this.woken = message.carried !== undefined;
    this.#world = world;
    this.#actions = actions;
  }

  send(to: Actor, payload?: Payload, options: SendOptions & { readonly delay?: number } = {}): MessageId {
    checkFields(options, ['gas', 'value', 'delay']);
    const { delay = 0, gas, value } = options;
    const destination = actorId(to);
    const { id: cause, destination: source } = this.message;
    const codec = this.#world.codecFor({ kind: 'handle', source, destination, reply: undefined, cause });
    const terms = { ...checkedTerms({ gas, value }), delay: checkedWhole('delay', delay, MAX_HEIGHT) };
    return this.#actions().send(destination, encodePayload(payload, codec), terms);
  }

  reply(payload?: Payload, options: SendOptions = {}): MessageId {
    const { id: cause, kind, source: destination, destination: source } = this.message;
    const reply = { to: cause, code: ReplyCode.Manual };
    const codec = this.#world.codecFor({ kind: 'reply', source, destination, reply, cause }, kind);
    return this.#actions().reply(encodePayload(payload, codec), checkedTerms(options));
  }

  /** Sets gas aside for the reply to a message that this handler has sent. */
  depositForReply(sent: MessageId, gas: bigint | number): void {
    this.#actions().depositForReply(checkedId('sent', sent), checkedGas('gas', gas));
  }

  /** Until the message is woken, or for `blocks`. */
  wait(blocks?: number): never {
    return this.#actions().wait(blocks === undefined ? undefined : checkedWhole('blocks', blocks, MAX_HEIGHT));
  }

  wake(waiting: MessageId, delay = 0): void {
    this.#actions().wake(checkedId('waiting', waiting), checkedWhole('delay', delay, MAX_HEIGHT));
  }

  exit(inheritor: Actor): never {
    return this.#actions().exit(actorId(inheritor));
  }

  /** Fails the message, as a program's panic does. The test sees an outcome, not an exception. */
  panic(text: string): never {
    return this.#actions().panic(checkedText(text));
  }

  debug(text: string): void {
    this.#actions().debug(checkedText(text));
  }
}

function checkedText(text: unknown): string {
  return typeof text === 'string' ? text : refuse(`text must be a string, not ${typeof text}`);
}

export function mockProgram(world: World, mock: Mock): MockProgram {
  const program: MockProgram = { isMock: true };
  const given = HANDLERS.filter((name) => mock?.[name] !== undefined);
  if (given.length === 0) refuse(`a mock must be an object with at least one of ${HANDLERS.join(', ')}`);
  for (const name of given) {
    const handler = mock[name];
    if (typeof handler !== 'function') refuse(`a mock's ${name} must be a function`);
    // An async function and a generator each have a tag, and a plain function has none.
    if (Symbol.toStringTag in handler) refuse(`a mock's ${name} cannot be async or a generator: ${WHY_NOT_ASYNC}`);
    program[name] = (actions) => runHandler(world, mock, name, actions);
  }
  // Any other function may be a helper, but not one that differs from a handler only in its spelling.
  for (const key of Object.keys(mock)) {
    const meant = HANDLERS.find((name) => name.toLowerCase() === key.toLowerCase().replaceAll('_', ''));
    if (meant !== undefined && meant !== key) refuse(`a mock has no handler ${key}; use ${meant}`);
  }
  return program;
}

function runHandler(world: World, mock: Mock, name: keyof Mock, actions: MockActions): void {
  let running = true;
  const context = new MockContext(world, () => {
    if (!running) refuse("a mock's context cannot be used after its handler has returned");
    // The handler has caught what `wait`, `exit` or `panic` threw.
    if (actions.hasEnded) throw STOP;
    return actions;
  });
  try {
    const returned: unknown = mock[name]?.(context);
    if (returned instanceof Promise) {
      returned.catch(() => {});
      refuse(`a mock's ${name} cannot return a promise: ${WHY_NOT_ASYNC}`);
    }
  } catch (thrown) {
    if (thrown === STOP || thrown instanceof Refusal) throw thrown;
    world.throwLater(thrown);
    actions.panic(thrown instanceof Error ? thrown.message : 'the mock threw');
  } finally {
    running = false;
  }
}
