import type { Value } from 'fast-check';
import { isJsonObject } from '../support/json.js';
import { count, type Tally } from './coverage.js';
import { askPeer, examine, ignoreReach, invariantsOf, PEER_AGREES, RunningTrial, type Violation } from './examine.js';
import type { Case, Generator, Invariant, Reach, TrialOf } from './generator.js';
import { checkOptions, loadGenerators, type FuzzOptions, type Peer } from './options.js';
import { randomFor } from './seeding.js';

export interface Finding {
  /** The number of the run, from 0. */
  readonly run: number;
  readonly generator: string;
  readonly invariant: string;
  /** What is wrong with the shrunk case. */
  readonly message: string;
  /** Shrunk. It has `expected` if there is a reference or another program to give it. */
  readonly case: Case;
  /** The shrunk input in words, where its generator has any: for host calls, a line for each. */
  readonly steps: readonly string[];
}

/** Plain data, which can be sent to a worker. */
export interface Batch {
  readonly seed: number;
  readonly runs: readonly number[];
  readonly maxFindings: number;
  /** As `Date.now()` counts. */
  readonly deadline: number;
}

export interface BatchResult {
  /** By generator. */
  readonly runs: Map<string, number>;
  readonly tally: Tally;
  readonly findings: Finding[];
}

interface Suspect {
  readonly generator: Generator;
  readonly value: Value<unknown>;
  readonly trial: RunningTrial;
}

/** A count and not a time, so that a finding is the same on every machine. */
const MOST_SHRINK_ATTEMPTS = 3000;

/** Makes runs by their numbers, in this thread. */
export class Runner {
  /** Each generator, as many times as its weight. */
  readonly #lots: Generator[];
  readonly #invariants: Map<Generator, Invariant<TrialOf<unknown>>[]>;
  readonly #peer: Peer | undefined;

  static async create(options: FuzzOptions): Promise<Runner> {
    checkOptions(options);
    return new Runner(await loadGenerators(options), options);
  }

  constructor(
    readonly generators: readonly Generator[],
    { invariants = [], against }: FuzzOptions,
  ) {
    this.#lots = generators.flatMap((generator) => Array<Generator>(generator.weight).fill(generator));
    this.#invariants = new Map(generators.map((generator) => [generator, invariantsOf(generator, invariants)]));
    this.#peer = against;
  }

  async runBatch({ seed, runs, maxFindings, deadline }: Batch): Promise<BatchResult> {
    const result: BatchResult = { runs: new Map(), tally: new Map(), findings: [] };
    const reach: Reach = (name, error) => count(result.tally, name, error);
    const open: [run: number, suspect: Suspect, verdict: Violation | Promise<Violation | undefined>][] = [];
    let violations = 0;

    for (const run of runs) {
      if (violations >= maxFindings || Date.now() > deadline) break;
      const suspect = this.#draw(seed, run);
      const { generator, trial } = suspect;
      result.runs.set(generator.name, (result.runs.get(generator.name) ?? 0) + 1);
      const violation = await examine(generator, trial, this.#invariants.get(generator)!, reach);
      if (violation !== undefined) {
        violations++;
        open.push([run, suspect, violation]);
      } else if (this.#peer !== undefined) {
        // Not awaited yet, so that the other program works while this one does. A rejection is met below.
        const verdict = askPeer(this.#peer, trial);
        verdict.catch(() => {});
        open.push([run, suspect, verdict]);
      }
    }

    for (const [run, suspect, verdict] of open) {
      const violation = await verdict;
      if (violation !== undefined && result.findings.length < maxFindings)
        result.findings.push(await this.#report(run, ...(await this.#shrink(suspect, violation))));
    }
    return result;
  }

  #draw(seed: number, run: number): Suspect {
    const random = randomFor(seed, run);
    const generator = this.#lots[random.nextInt(0, this.#lots.length - 1)]!;
    // One in so many of fast-check's own values is then small or extreme.
    const value = generator.inputs.generate(random, random.nextInt(2, 8));
    return { generator, value, trial: new RunningTrial(generator, value.value, `seed-${seed}-run-${run}`) };
  }

  /** Moves to the first smaller input that breaks the same invariant, until there is none. */
  async #shrink(suspect: Suspect, violation: Violation): Promise<[Suspect, Violation]> {
    const { generator } = suspect;
    const name = suspect.trial.case.name as string;
    const invariants = this.#invariants.get(generator)!.filter((each) => each.name === violation.invariant);
    let smaller = generator.inputs.shrink(suspect.value.value_, suspect.value.context);
    for (let attempts = 0; attempts < MOST_SHRINK_ATTEMPTS; attempts++) {
      const { done, value } = smaller.next();
      if (done) break;
      const trial = new RunningTrial(generator, value.value, name);
      let found = await examine(generator, trial, invariants, ignoreReach);
      if (found === undefined && violation.invariant === PEER_AGREES) found = await askPeer(this.#peer!, trial);
      if (found?.invariant !== violation.invariant) continue;
      // A difference must not turn into a case that the other program merely refuses.
      if (violation.expected !== undefined && found.expected === undefined) continue;
      [suspect, violation] = [{ generator, value, trial }, found];
      smaller = generator.inputs.shrink(value.value_, value.context);
    }
    return [suspect, violation];
  }

  async #report(run: number, { generator, trial }: Suspect, violation: Violation): Promise<Finding> {
    const { invariant, message } = violation;
    const expected = violation.expected ?? (await this.#expectedOf(generator, trial));
    return {
      run,
      generator: generator.name,
      invariant,
      message,
      case: expected === undefined ? trial.case : { ...trial.case, expected },
      steps: generator.describe?.(trial.input) ?? [],
    };
  }

  async #expectedOf(generator: Generator, trial: RunningTrial): Promise<unknown> {
    if (this.#peer === undefined) return generator.expected?.(trial);
    const reply = await this.#peer.answer(trial.case);
    return isJsonObject(reply) ? reply.outcomes : undefined;
  }
}
