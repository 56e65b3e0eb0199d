import assert from 'node:assert/strict';
import { firstDifference } from '../../src/replay/compare.js';

const pathOf = (expected, actual) => firstDifference([expected], [actual])?.path;

describe('comparison with a recorded reply', () => {
  it('gives the first difference, with its path and both values', () => {
    assert.deepEqual(firstDifference([{}, { profile: { a: '1', b: '2' } }], [{}, { profile: { b: '3', a: '1' } }]), {
      path: 'outcomes[1].profile.b',
      expected: '2',
      actual: '3',
    });
  });

  it('sees a field or an item that either side lacks', () => {
    assert.equal(pathOf({ result: null }, {}), 'outcomes[0].result');
    assert.equal(pathOf({}, { subsidizedAmount: '1' }), 'outcomes[0].subsidizedAmount');
    assert.equal(pathOf({ logs: ['a'] }, { logs: [] }), 'outcomes[0].logs[0]');
    assert.equal(pathOf({ logs: [] }, { logs: ['a'] }), 'outcomes[0].logs[0]');
    assert.equal(pathOf(JSON.parse('{"__proto__": {}}'), {}), 'outcomes[0].__proto__');
    assert.equal(firstDifference([], [{}])?.path, 'outcomes[0]');
  });

  it('tells types apart', () => {
    assert.equal(pathOf({ burntGas: 1 }, { burntGas: '1' }), 'outcomes[0].burntGas');
    assert.equal(pathOf({ receipts: {} }, { receipts: [] }), 'outcomes[0].receipts');
  });

  it('shows an error before the gas that follows from it', () => {
    assert.equal(pathOf({ burntGas: '1' }, { burntGas: '2', error: {} }), 'outcomes[0].error');
  });

  it("ignores an outcome's medianNs and note, and nothing deeper of the same name", () => {
    assert.equal(pathOf({ medianNs: 1, note: 'why' }, { medianNs: 2 }), undefined);
    const action = (data) => ({ receipts: [{ actions: [{ data }] }] });
    assert.equal(pathOf(action({ note: 'AA==' }), action({})), 'outcomes[0].receipts[0].actions[0].data.note');
  });

  it('ignores the message of three groups only', () => {
    const differs = (group) => pathOf({ error: { group, message: 'a' } }, { error: { group, message: 'b' } });
    for (const group of ['LinkError', 'LoadingError', 'CompilationError']) assert.equal(differs(group), undefined);
    for (const group of ['HostError', 'PrepareError']) assert.equal(differs(group), 'outcomes[0].error.message');
  });

  it('takes hex in any spelling, but text only as it is', () => {
    const expected = { result: { value: '0xAB' }, stateChanges: { '0xCD': 'EF' } };
    assert.equal(pathOf(expected, { result: { value: 'ab' }, stateChanges: { cd: 'ef' } }), undefined);
    assert.equal(pathOf({ logs: ['AB'] }, { logs: ['ab'] }), 'outcomes[0].logs[0]');
  });
});
