import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Heap } from '../../../src/gear/execution/heap.js';

const START = 2;
const END = 20;

describe('Heap', () => {
  it('agrees with a map of pages on first fit, holes and runs', () => {
    const step = fc.record({ frees: fc.boolean(), page: fc.nat(END), count: fc.integer({ min: 1, max: 6 }) });
    const agrees = fc.property(fc.array(step, { maxLength: 40, size: 'max' }), (steps) => {
      const heap = new Heap([], START, END);
      const map = [...'#'.repeat(START), ...'.'.repeat(END - START)];
      for (const { frees, page, count } of steps) {
        const before = Object.freeze(heap.runs);
        if (frees) {
          const wasAllocated = map.slice(page, page + count).includes('a');
          assert.equal(heap.remove(page, page + count), wasAllocated);
          assert.equal(heap.runs !== before, wasAllocated);
          map.fill('.', Math.max(page, START), page + count);
        } else {
          const place = map.join('').indexOf('.'.repeat(count));
          assert.equal(heap.findRoom(count) ?? -1, place);
          if (place < 0) continue;
          heap.add(place, place + count);
          map.fill('a', place, place + count);
        }
        const runs = [...map.join('').matchAll(/a+/g)].map((run) => ({
          start: run.index,
          end: run.index + run[0].length,
        }));
        assert.deepEqual(heap.runs, runs);
        assert.equal(heap.has(page), map[page] === 'a');
      }
    });
    fc.assert(agrees, { seed: 1 });
  });

  it('has no room, even for nothing, if static memory takes every page', () => {
    assert.equal(new Heap([], END, END).findRoom(0), undefined);
    assert.equal(new Heap([], START, END).findRoom(0), START);
  });
});
