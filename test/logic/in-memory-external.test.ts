import assert from 'node:assert/strict';
import fc from 'fast-check';
import { InMemoryExternal } from '../../src/logic/in-memory-external.js';
import { bytes, hex, text } from './set-up.js';

describe('InMemoryExternal', () => {
  it('behaves as a stack of snapshots, however calls nest and end', () => {
    const key = fc.uint8Array({ maxLength: 2, max: 2 });
    const step = fc.tuple(fc.constantFrom('set', 'set', 'remove', 'begin', 'commit', 'fail'), key, key);
    const property = fc.property(fc.array(step, { maxLength: 60, size: 'max' }), (steps) => {
      const external = new InMemoryExternal();
      const snapshots = [];
      let model = new Map();
      for (const [operation, k, value] of steps) {
        if (operation === 'set') {
          assert.equal(external.storageSet(k, value), model.get(hex(k)));
          model.set(hex(k), value);
        } else if (operation === 'remove') {
          assert.equal(external.storageRemove(k), model.get(hex(k)));
          model.delete(hex(k));
        } else if (operation === 'begin') {
          external.beginCall();
          snapshots.push(new Map(model));
        } else if (snapshots.length > 0) {
          external.endCall(operation === 'commit');
          const before = snapshots.pop();
          if (operation === 'fail') model = before;
        }
      }
      const entries = [...external].map(([k, value]) => [hex(k), value]);
      assert.deepEqual(
        entries,
        [...model].sort(([a], [b]) => (a < b ? -1 : 1)),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('keeps apart enough keys that some must share a hash', () => {
    // Among 2^17 keys, eight pairs are expected to agree in 30 bits.
    const keys = Array.from({ length: 2 ** 17 }, (_, i) => bytes(`${Math.imul(i, 0x2545f491)}/${i}`));
    const external = new InMemoryExternal();
    for (const key of keys) external.storageSet(key, key);
    keys.forEach((key, i) => i % 2 && assert.equal(external.storageRemove(key), key));
    keys.forEach((key, i) => assert.equal(external.storageGet(key), i % 2 ? undefined : key));
  });

  it('copies its first entries, and takes text', () => {
    const value = Buffer.from('one');
    const external = new InMemoryExternal({ entries: new Map([['é', value]]) });
    value.fill(0);
    assert.equal(text(external.storageGet(bytes('é'))), 'one');
    assert.throws(() => external.storageGet(5), /A key must be a string or a Uint8Array, not 5/);
  });

  it('knows its validators, and no others', () => {
    const stakes = { 'a.near': 2n, 'b.near': 3n };
    for (const validators of [stakes, new Map(Object.entries(stakes))]) {
      const external = new InMemoryExternal({ validators });
      assert.deepEqual([external.validatorStake('a.near'), external.validatorTotalStake()], [2n, 5n]);
      assert.equal(external.validatorStake('constructor'), undefined);
    }
  });

  it('keeps a yield for its own call only', () => {
    const external = new InMemoryExternal();
    external.beginCall();
    const dataId = external.createYield('a.near', undefined);
    external.beginCall();
    assert.equal(external.resumeYield('a.near', dataId, bytes('')), false);
    assert.deepEqual(external.createYield('a.near', undefined), dataId);
    external.endCall(true);
    assert.equal(external.resumeYield('a.near', dataId, bytes('')), true);
    external.endCall(true);
    assert.equal(external.resumeYield('a.near', dataId, bytes('')), false);
    assert.throws(() => external.endCall(true), /no beginCall/);
  });
});
