// Finds the amounts of gas at which a block's results change, by trying them. No knowledge of the charges goes in,
// so a charge that is added to the engine is aimed at too.
import type { MessageResult } from '../../gear/chain/results.js';
import type { Dice } from '../dice.js';

type Attempt = (gas: number) => readonly MessageResult[];

/** An amount at, or just short of, what some charge needs. `plenty` is enough for all of them. */
export function nearAnEdge(attempt: Attempt, plenty: number, dice: Dice): number {
  const burned = attempt(plenty).reduce((sum, { gasBurned }) => sum + gasBurned, 0);
  let edge = dice.below(Math.min(plenty, 1.2 * burned));
  // A random amount falls inside a large charge. The small ones are found by going on from there.
  for (let count = dice.pick([1, 0, 1, 2, 2, 3]); count > 0; count--) edge = nextEdge(attempt, edge, plenty);
  // A wait needs 200 gas beyond its charges, and a send 3000.
  return Math.min(plenty, Math.max(0, edge + dice.pick([-1, -1, -1, 0, 0, 199, 200, 2999])));
}

function nextEdge(attempt: Attempt, from: number, plenty: number): number {
  if (from >= plenty) return plenty;
  // A shortfall takes either nothing or all that is left, so up to the next edge more gas is kept or burned whole.
  const [base, next] = [attempt(from), attempt(from + 1)];
  const withMore = (extra: number): MessageResult[] =>
    base.map((result, position) =>
      next[position]?.gasBurned === result.gasBurned + 1 ? { ...result, gasBurned: result.gasBurned + extra } : result,
    );
  const isAlike = (gas: number): boolean => areAlike(withMore(gas - from), attempt(gas));
  let [alike, different] = [from, plenty];
  if (isAlike(plenty)) return from;
  // Most gaps are far smaller than the whole, so the search is for the order of magnitude first.
  while (different - alike > 1) {
    const [near, far] = [alike - from + 1, different - from];
    const middle = far > 4 * near ? from + Math.ceil(Math.sqrt(near * far)) : Math.floor((alike + different) / 2);
    if (isAlike(middle)) alike = middle;
    else different = middle;
  }
  return different;
}

function areAlike(expected: readonly MessageResult[], found: readonly MessageResult[]): boolean {
  return (
    expected.length === found.length &&
    expected.every(({ status, debug, error, gasBurned }, position) => {
      const other = found[position]!;
      const endsAlike = other.status === status && other.error?.code === error?.code;
      return endsAlike && other.debug.length === debug.length && other.gasBurned === gasBurned;
    })
  );
}
