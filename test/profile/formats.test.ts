import assert from 'node:assert/strict';
import { toSpeedscope } from '../../src/profile/index.js';
import { stackLines } from '../../src/profile/stack-lines.js';

describe("speedscope's format", () => {
  it('opens and closes each frame at its gas, and shares names', () => {
    const frame = (name, selfGas, gas, ...children) => ({ name, selfGas, gas, children });
    const root = frame('main', 1, 15, frame('a', 2, 6, frame('b', 4, 4)), frame('b', 8, 8));
    const { shared, profiles } = JSON.parse(toSpeedscope([{ chain: 'near', name: 'main', target: 'x.near', root }]));
    const [{ events, name, endValue }] = profiles;
    assert.deepEqual([name, endValue, shared.frames.length], ['main on x.near', 15, 3]);
    assert.equal(
      events.map(({ type, frame, at }) => `${type} ${shared.frames[frame].name} ${at}`).join(', '),
      'O main 0, O a 0, O b 0, C b 4, C a 6, O b 6, C b 14, C main 15',
    );
  });
});

describe('a stack for a person', () => {
  it('gives recursion one line', () => {
    assert.deepEqual(stackLines(['a', ...Array(1200).fill('b'), 'c']), ['a', 'b (1,200 times)', 'c']);
  });

  it('loses its middle if it is long', () => {
    const lines = stackLines(Array.from({ length: 100 }, (_, index) => `f${index}`));
    assert.deepEqual([lines.length, ...lines.slice(23, 26)], [33, 'f23', '... 68 more frames', 'f92']);
  });
});
