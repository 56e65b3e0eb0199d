// What holds for every NEAR call, however it was run.
import { NEW_ACCOUNT } from '../../replay/account.js';
import type { JsonObject } from '../../replay/near-reply.js';
import { describeDifference } from '../difference.js';
import type { Invariant, TrialOf } from '../generator.js';

export const DEFAULT_GAS = 300e12;
/** A node refuses more. */
export const MOST_GAS = 1e15;

export interface Terms {
  readonly view: boolean;
  readonly gas: number;
  readonly deposit: bigint;
}

/** What an `Outcome` and its JSON have in common: the amounts are bigints in one and text in the other. */
export type Facts = Partial<
  Readonly<
    Record<'error' | 'burntGas' | 'usedGas' | 'profile' | 'balance' | 'stateChanges' | 'receipts' | 'resumes', unknown>
  >
>;

/** How the invariants see into one kind of input. */
export interface NearSubject<Input> {
  termsOf(trial: TrialOf<Input>): readonly Terms[];
  factsOf(trial: TrialOf<Input>): readonly Facts[];
  /** Whether the contract can see its prepaid gas, and so may rightly do more work with more. */
  seesPrepaidGas(trial: TrialOf<Input>): boolean;
  /** Runs the calls again with these amounts of gas, and returns the kind of each one's error. */
  errorsWith(trial: TrialOf<Input>, gas: readonly number[]): (string | undefined)[];
  /** Undefined if there is no reference. */
  expected(trial: TrialOf<Input>): JsonObject[] | undefined;
}

export function nearInvariants<Input>(subject: NearSubject<Input>): Invariant<TrialOf<Input>>[] {
  const ofEachCall = (
    name: string,
    check: (outcome: Facts, terms: Terms) => string | false,
  ): Invariant<TrialOf<Input>> => ({
    name,
    check(trial) {
      const terms = subject.termsOf(trial);
      for (let index = 0; index < terms.length; index++) {
        const wrong = check(subject.factsOf(trial)[index]!, terms[index]!);
        if (wrong) return `calls[${index}] ${wrong}`;
      }
      return undefined;
    },
  });

  return [
    ofEachCall(
      'burnt gas is at most used gas',
      ({ burntGas, usedGas }) => Number(burntGas) > Number(usedGas) && `burnt ${burntGas} and used ${usedGas}`,
    ),
    ofEachCall(
      'used gas is at most prepaid gas',
      ({ usedGas }, { view, gas }) => !view && Number(usedGas) > gas && `used ${usedGas} of ${gas}`,
    ),
    ofEachCall('the profile sums to the burnt gas', ({ burntGas, profile }) => {
      const sum = Object.values(profile as JsonObject).reduce((total: number, gas) => total + Number(gas), 0);
      return sum !== Number(burntGas) && `burnt ${burntGas}, but its profile sums to ${sum}`;
    }),
    { name: 'a view changes nothing', check: (trial) => checkViews(subject.factsOf(trial), subject.termsOf(trial)) },
    { name: 'more gas never turns a success into running out', check: (trial) => checkMoreGas(subject, trial) },
    {
      name: 'the reference agrees',
      check(trial) {
        const expected = subject.expected(trial);
        return expected && describeDifference(['in the reference', expected], ['here', trial.outcomes]);
      },
    },
  ];
}

function checkViews(outcomes: readonly Facts[], terms: readonly Terms[]): string | undefined {
  let balance = NEW_ACCOUNT.balance;
  for (const [index, outcome] of outcomes.entries()) {
    if (outcome.error !== undefined) continue;
    const { view, deposit } = terms[index]!;
    if (!view) {
      balance = BigInt(outcome.balance as string);
      continue;
    }
    const changed = (['stateChanges', 'receipts', 'resumes'] as const).find(
      (key) => Object.keys(outcome[key]!).length > 0,
    );
    if (changed !== undefined) return `calls[${index}] is a view, and has ${changed}`;
    if (BigInt(outcome.balance as string) !== balance + deposit)
      return `calls[${index}] is a view, and changed the balance`;
  }
  return undefined;
}

/** Only the successes get more, so that each call meets the same state as before. */
function checkMoreGas<Input>(subject: NearSubject<Input>, trial: TrialOf<Input>): string | undefined {
  const terms = subject.termsOf(trial);
  const more = terms.map(({ view, gas }, index) =>
    view || subject.factsOf(trial)[index]!.error !== undefined ? gas : Math.max(gas, Math.min(2 * gas + 1, MOST_GAS)),
  );
  const isRaised = (index: number): boolean => more[index]! > terms[index]!.gas;
  if (!more.some((_, index) => isRaised(index)) || subject.seesPrepaidGas(trial)) return undefined;
  const index = subject
    .errorsWith(trial, more)
    .findIndex((kind, at) => isRaised(at) && (kind === 'GasExceeded' || kind === 'GasLimitExceeded'));
  return index < 0
    ? undefined
    : `calls[${index}] succeeds with ${terms[index]!.gas} gas, but runs out of ${more[index]}`;
}
