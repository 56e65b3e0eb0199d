// Runs one input and holds it to the invariants.
import type { JsonObject } from '../replay/near-reply.js';
import { andThen, isPending } from '../support/awaitable.js';
import { isJsonObject } from '../support/json.js';
import { describeDifference } from './difference.js';
import type { Case, Generator, Invariant, Reach, TrialOf } from './generator.js';
import type { Peer } from './options.js';

const NO_EXCEPTION = 'no engine exception';
export const PEER_AGREES = 'the other program agrees';

export interface Violation {
  readonly invariant: string;
  readonly message: string;
  /** The outcomes that should have come, where another side has given them. */
  readonly expected?: unknown;
}

export class RunningTrial implements TrialOf<unknown> {
  result: readonly JsonObject[] | (() => JsonObject[]) = [];
  readonly #source: Generator;
  readonly #name: string;
  #case: Case | undefined;

  constructor(
    source: Generator,
    readonly input: unknown,
    name: string,
  ) {
    this.#source = source;
    this.#name = name;
  }

  get generator(): string {
    return this.#source.name;
  }

  get outcomes(): readonly JsonObject[] {
    return typeof this.result === 'function' ? (this.result = this.result()) : this.result;
  }

  get case(): Case {
    return (this.#case ??= { name: this.#name, ...this.#source.toCase(this.input) });
  }
}

export const ignoreReach: Reach = () => {};

export function invariantsOf(generator: Generator, own: readonly Invariant[]): Invariant<TrialOf<unknown>>[] {
  const sameTwice: Invariant<TrialOf<unknown>> = {
    name: 'the same outcome twice',
    check(trial) {
      const compare = (again: JsonObject[]): string | undefined =>
        describeDifference(['the first time', trial.outcomes], ['the second time', again]);
      if (generator.quick === undefined) return andThen(generator.run(trial, ignoreReach), compare);
      const again = generator.quick.runAgain(trial.input);
      return again && compare(again);
    },
  };
  return [sameTwice, ...generator.invariants, ...own];
}

/** Gives the trial its outcomes, and returns the first invariant that they break. */
export async function examine(
  generator: Generator,
  trial: RunningTrial,
  invariants: readonly Invariant<TrialOf<unknown>>[],
  reach: Reach,
): Promise<Violation | undefined> {
  let invariant = NO_EXCEPTION;
  try {
    trial.result = generator.quick?.run(trial.input, reach) ?? (await generator.run(trial, reach));
    for (const each of invariants) {
      invariant = each.name;
      const verdict = each.check(trial);
      const message: unknown = isPending(verdict) ? await verdict : verdict;
      if (typeof message === 'string') return { invariant, message };
      if (message !== undefined) throw new TypeError(`check must return a string or undefined, not ${String(message)}`);
    }
    return undefined;
  } catch (thrown) {
    return { invariant, message: String(thrown) };
  }
}

export async function askPeer(peer: Peer, trial: RunningTrial): Promise<Violation | undefined> {
  const reply = await peer.answer(trial.case);
  if (!isJsonObject(reply) || !Array.isArray(reply.outcomes))
    return { invariant: PEER_AGREES, message: `it gave no outcomes: ${JSON.stringify(reply)?.slice(0, 300)}` };
  const message = describeDifference(['there', reply.outcomes], ['here', trial.outcomes]);
  return message === undefined ? undefined : { invariant: PEER_AGREES, message, expected: reply.outcomes };
}
