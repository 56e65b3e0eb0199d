import assert from 'node:assert/strict';
import { Dice } from '../../../src/fuzz/dice.js';
import { nearAnEdge } from '../../../src/fuzz/gear/edges.js';

/** Charges whose shortfall takes nothing, and then one whose shortfall takes all. */
function attempt(gas) {
  let gasBurned = 0;
  for (const fee of [25_000_000, 7, 90_000_000, 18_822]) {
    if (gasBurned + fee > gas) return [{ status: 'failed', gasBurned, debug: [] }];
    gasBurned += fee;
  }
  const needed = gasBurned + 50_000_000;
  return [{ status: gas < needed ? 'failed' : 'succeeded', gasBurned: Math.min(gas, needed), debug: [] }];
}

describe('nearAnEdge', () => {
  it('finds what each charge needs and one less, however small the charge', () => {
    const found = new Set(Array.from({ length: 1500 }, (_, seed) => nearAnEdge(attempt, 2e10, new Dice(seed))));
    for (const edge of [25_000_000, 25_000_007, 115_000_007, 165_018_829]) {
      assert.ok(found.has(edge) && found.has(edge - 1), `${edge}`);
    }
  });
});
