import { sameBytes } from '../../support/same-bytes.js';
import { checkedId, checkedValue, checkedWhole, checkFields } from '../chain/arguments.js';
import { ChainError } from '../chain/chain-error.js';
import type { MessageId } from '../ids.js';
import type { ReplyCode } from '../messages.js';
import { MetadataError } from '../meta/metadata.js';
import { actorId, shortId, showActor, type Actor } from './actors.js';
import type { Message } from './message.js';
import { encodePayload, type Payload } from './payloads.js';
import { replyCodeName, showValue } from './show.js';

/** A message matches if every field that is given does. */
export interface Pattern {
  readonly id?: MessageId;
  readonly source?: Actor;
  readonly destination?: Actor;
  /** As it would be sent, or a `RegExp` for its text. */
  readonly payload?: Payload;
  readonly value?: bigint | number;
  readonly replyTo?: MessageId;
  readonly code?: ReplyCode;
}

/** No message matched. The text lists those that there were, with the fields in which each differs. */
export class MatchError extends Error {
  override readonly name = 'MatchError';
}

interface Condition {
  readonly field: keyof Pattern;
  readonly wanted: string;
  holds(message: Message): boolean;
}

const MAX_LISTED = 20;

/** Messages to search. */
export abstract class Messages {
  abstract get messages(): readonly Message[];

  /** All that match, in order. */
  filter(pattern: Pattern): Message[] {
    const conditions = conditionsOf(pattern);
    return this.messages.filter((message) => conditions.every(({ holds }) => holds(message)));
  }

  /** The first that matches. Throws a `MatchError` if none does. */
  expect(pattern: Pattern = {}): Message {
    const [found] = this.filter(pattern);
    if (found) return found;
    throw new MatchError(explain(conditionsOf(pattern), this.messages));
  }
}

function conditionsOf(pattern: Pattern): Condition[] {
  if (typeof pattern !== 'object' || pattern === null) {
    throw new ChainError('InvalidArgument', `a pattern must be an object, not ${showValue(pattern)}`);
  }
  const { id, source, destination, payload, value, replyTo, code } = pattern;
  checkFields(pattern, ['id', 'source', 'destination', 'payload', 'value', 'replyTo', 'code']);
  const conditions: Condition[] = [];
  const equal = <T>(
    field: keyof Pattern,
    wanted: T,
    show: (wanted: T) => string,
    read: (message: Message) => unknown,
  ): number => conditions.push({ field, wanted: show(wanted), holds: (message) => read(message) === wanted });

  // A field that is present and undefined is checked too: a misspelt constant must not match everything.
  if ('id' in pattern) equal('id', checkedId('id', id), shortId, (message) => message.id);
  if ('source' in pattern) equal('source', actorId(source!), showActor, (message) => message.source);
  if ('destination' in pattern)
    equal('destination', actorId(destination!), showActor, (message) => message.destination);
  if ('payload' in pattern) {
    conditions.push({ field: 'payload', wanted: showValue(payload), holds: (message) => hasPayload(message, payload) });
  }
  if ('value' in pattern) equal('value', checkedValue(value), String, (message) => message.value);
  if ('replyTo' in pattern) equal('replyTo', checkedId('replyTo', replyTo), shortId, ({ reply }) => reply?.to);
  if ('code' in pattern)
    equal('code', checkedWhole('code', code) as ReplyCode, replyCodeName, ({ reply }) => reply?.code);
  return conditions;
}

function hasPayload(message: Message, payload: Payload): boolean {
  if (payload instanceof RegExp) return message.text.search(payload) >= 0;
  try {
    return sameBytes(message.payload, encodePayload(payload, message.codec));
  } catch (error) {
    // The pattern may be meant for a message of another type.
    if (error instanceof MetadataError || error instanceof ChainError) return false;
    throw error;
  }
}

function explain(conditions: readonly Condition[], messages: readonly Message[]): string {
  const wanted = conditions.map(({ field, wanted }) => `${field} ${wanted}`).join(', ');
  const heading = wanted === '' ? 'Expected a message.' : `Expected a message with ${wanted}.`;
  if (messages.length === 0) return `${heading} There are none.`;
  const nearestFirst = messages
    .map((message) => ({ message, differences: conditions.filter(({ holds }) => !holds(message)) }))
    .sort((a, b) => a.differences.length - b.differences.length);
  const lines = nearestFirst
    .slice(0, MAX_LISTED)
    .map(({ message, differences }) => `  ${message}  [other ${differences.map(({ field }) => field).join(', ')}]`);
  if (messages.length > MAX_LISTED) lines.push(`  and ${messages.length - MAX_LISTED} more`);
  return [`${heading} Found instead:`, ...lines].join('\n');
}
