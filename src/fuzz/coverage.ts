import type { Generator } from './generator.js';

/** How often each function ended in each way. A success is counted under `SUCCESS`. */
export type Tally = Map<string, Map<string, number>>;

const SUCCESS = '';

export interface FunctionCoverage {
  readonly name: string;
  readonly successes: number;
  /** False for a function that always fails, such as `panic`. */
  readonly canSucceed: boolean;
  /** How often each error was reached. */
  readonly errors: Readonly<Record<string, number>>;
  /** The errors that the function is known to have, and that no run reached. */
  readonly missedErrors: readonly string[];
}

export function count(tally: Tally, name: string, ending = SUCCESS, times = 1): void {
  let endings = tally.get(name);
  if (endings === undefined) tally.set(name, (endings = new Map()));
  endings.set(ending, (endings.get(ending) ?? 0) + times);
}

export function addTally(total: Tally, part: Tally): void {
  for (const [name, endings] of part) for (const [ending, times] of endings) count(total, name, ending, times);
}

/** One entry for each function that some generator aims at. */
export function coverageOf(tally: Tally, generators: readonly Generator[]): FunctionCoverage[] {
  const names = new Set(generators.flatMap(({ targets }) => [...targets.keys()]));
  return [...names].map((name) => {
    const endings = tally.get(name) ?? new Map<string, number>();
    const known = new Set(generators.flatMap(({ targets }) => targets.get(name) ?? []));
    return {
      name,
      successes: endings.get(SUCCESS) ?? 0,
      canSucceed: endings.has(SUCCESS) || !generators.some(({ alwaysFail }) => alwaysFail?.includes(name)),
      errors: Object.fromEntries([...endings].filter(([ending]) => ending !== SUCCESS).sort()),
      missedErrors: [...known].filter((error) => !endings.has(error)).sort(),
    };
  });
}
