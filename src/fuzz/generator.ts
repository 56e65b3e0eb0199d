// What every kind of input implements. The campaign does the rest: seeding, sharding, "no exception",
// "same outcome twice", comparing with another program, shrinking, and the closing report.
import type { Arbitrary } from 'fast-check';
import type { JsonObject } from '../replay/near-reply.js';
import type { Awaitable } from '../support/awaitable.js';
import type { EngineOptions } from '../vm/engine.js';

export type ChainName = 'near' | 'gear';

/** A case as docs/cases.md describes it, with its code in `base64`. The campaign adds the name. */
export type Case = JsonObject;

/** One input that has been run. */
export interface Trial {
  /** The generator's name. */
  readonly generator: string;
  readonly case: Case;
  /** In the case format: one for each of the case's calls or steps. */
  readonly outcomes: readonly JsonObject[];
}

export interface Invariant<Subject = Trial> {
  /** What holds, such as "a view changes nothing". Shrinking keeps to inputs that break the same invariant. */
  readonly name: string;
  /** Returns what is wrong, or undefined if all is well. */
  check(trial: Subject): Awaitable<string | undefined>;
}

export interface TrialOf<Input> extends Trial {
  readonly input: Input;
}

/** Told each time that a host function or syscall ends: with the name of its error, or with none for a success. */
export type Reach = (functionName: string, error?: string) => void;

export interface Generator<Input = unknown> {
  /** Such as "host-calls". */
  readonly name: string;
  /** Its share of the runs, as a whole number, beside the other generators of its chain. */
  readonly weight: number;
  /** Must depend on nothing but the random numbers that it is given. */
  readonly inputs: Arbitrary<Input>;
  /** The functions that it aims at, each with the errors that it can end in. One with no success path is in `alwaysFail` too. */
  readonly targets: ReadonlyMap<string, readonly string[]>;
  readonly alwaysFail?: readonly string[];
  /** Checked in order, after "no exception" and "same outcome twice". */
  readonly invariants: readonly Invariant<TrialOf<Input>>[];
  /** Called at most once for a trial, and only when something asks for the case. */
  toCase(input: Input): Case;
  /** Gives what `gasworks replay` would for the case. An exception is a finding. */
  run(trial: Pick<TrialOf<Input>, 'input' | 'case'>, reach: Reach): Awaitable<JsonObject[]>;
  /**
   * For a generator whose runs take less time than writing their outcomes as JSON. It stands in for `run`, and returns
   * a way to get them if they are wanted. `runAgain` gives a second run's outcomes only if they may differ.
   */
  readonly quick?: {
    run(input: Input, reach: Reach): () => JsonObject[];
    runAgain(input: Input): JsonObject[] | undefined;
  };
  /** The outcomes of the reference in this process, if there is one, to be saved with a finding. */
  expected?(trial: Pick<TrialOf<Input>, 'input' | 'case'>): JsonObject[] | undefined;
  /** The input in a few lines, to be shown with a finding. */
  describe?(input: Input): string[];
}

/** What the user asked for, as far as it concerns generators. */
export interface GeneratorSetup {
  /** The functions to aim at. Undefined means all. */
  readonly only: ReadonlySet<string> | undefined;
  /** The NEAR engine under test. */
  readonly engine: EngineOptions;
  /** A NEAR engine that should give the same outcomes. */
  readonly reference: EngineOptions | undefined;
  /** Real modules to mutate. There may be none. */
  readonly corpus: readonly Uint8Array[];
}

/** Returns undefined if it has nothing to offer, such as a mutator with no corpus. */
export type GeneratorFactory = (setup: GeneratorSetup) => Awaitable<Generator | undefined>;
