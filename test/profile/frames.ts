import assert from 'node:assert/strict';

export function allFrames(root) {
  const frames = [root];
  for (const { children } of frames) for (const child of children) frames.push(child);
  return frames;
}

export const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

export function assertAddsUp({ root }, burntGas) {
  const frames = allFrames(root);
  assert.equal(sum(frames.map(({ selfGas }) => selfGas)), Number(burntGas));
  for (const { name, gas, selfGas, children } of frames) {
    assert.ok(Number.isSafeInteger(selfGas) && selfGas >= 0, `${name} has ${selfGas} gas`);
    assert.equal(gas, selfGas + sum(children.map((child) => child.gas)));
  }
}

/** Each frame's path from the root, with what `figure` says of it. */
export function byPath(frame, figure, prefix = '') {
  const entries = frame.children.map((child) => ({
    [prefix + child.name]: figure(child),
    ...byPath(child, figure, `${prefix}${child.name};`),
  }));
  return Object.assign({}, ...entries);
}
