import assert from 'node:assert/strict';
import fc from 'fast-check';
import { fromBinary, toBinary } from '../../src/chain/ids.js';
import { State, Table } from '../../src/chain/state.js';

// Each id starts another, as does each key, to catch a range that reaches too far.
const ids = ['aa', 'aa.b', 'aa-b'];
const keys = ['', '\0', ' ', 'k', 'k\xff', '\xff'];
const publicKeys = ['ed25519:A', 'ed25519:AB'];

const head = { height: 1, timestamp: 0n, epochHeight: 1, hash: '', totalSupply: 0n, inbox: [] };
const withCode = { contract: { kind: 'local' } };
const tables = { account: Table.Accounts, code: Table.Code };

/** The model is a plain object for each account. State never looks inside a record, so numbers stand for them. */
const blank = () => ({ account: undefined, code: undefined, keys: {}, storage: {} });
const entries = (record, prefix = '') =>
  Object.entries(record)
    .filter(([name, value]) => value !== undefined && name.startsWith(prefix))
    .sort(([a], [b]) => (a < b ? -1 : 1));

function originOf(model) {
  return {
    account: (id) => model[id].account,
    code: (id) => model[id].code,
    globalCode: (contract) => ('account' in contract ? 'inherited' : undefined),
    accessKey: (id, key) => model[id].keys[key],
    accessKeys: (id) => entries(model[id].keys).reverse(),
    storageGet: (id, key) => model[id].storage[toBinary(key)],
    storage: (id, prefix) =>
      entries(model[id].storage, toBinary(prefix)).map(([key, value]) => [fromBinary(key), value]),
  };
}

function apply(state, model, { kind, id, key, publicKey, value }) {
  if (kind === 'delete') {
    state.deleteAccount(id);
    model[id] = blank();
  } else if (kind === 'storage') state.storageSet(id, fromBinary(key), (model[id].storage[key] = value));
  else if (kind === 'key') state.setAccessKey(id, publicKey, (model[id].keys[publicKey] = value));
  else state.set(tables[kind], id, (model[id][kind] = value));
}

function assertSame(state, model) {
  for (const id of ids) {
    const expected = model[id];
    assert.deepEqual([state.account(id), state.code(id, withCode)], [expected.account, expected.code]);
    assert.deepEqual(state.accessKeys(id), entries(expected.keys));
    for (const key of publicKeys) assert.equal(state.accessKey(id, key), expected.keys[key]);
    for (const key of keys) {
      assert.equal(state.storageGet(id, fromBinary(key)), expected.storage[key]);
      const listed = state.storage(id, fromBinary(key)).map(([name, value]) => [toBinary(name), value]);
      assert.deepEqual(listed, entries(expected.storage, key));
    }
  }
}

const value = fc.option(fc.nat(99), { nil: undefined, freq: 3 });
const recordOf = (names, arbitrary) => fc.record(Object.fromEntries(names.map((name) => [name, arbitrary])));
const models = recordOf(
  ids,
  fc.record({ account: value, code: value, keys: recordOf(publicKeys, value), storage: recordOf(keys, value) }),
);
const steps = fc.array(
  fc.record({
    kind: fc.constantFrom('storage', 'storage', 'key', 'account', 'code', 'delete', 'save', 'restore', 'throw'),
    id: fc.constantFrom(...ids),
    key: fc.constantFrom(...keys),
    publicKey: fc.constantFrom(...publicKeys),
    value,
  }),
  { maxLength: 30, size: 'max' },
);

function follow(state, model, path) {
  const saved = [[state.copy(), structuredClone(model)]];
  for (const step of path) {
    if (step.kind === 'save') saved.push([state.copy(), structuredClone(model)]);
    else if (step.kind === 'restore') {
      const [copy, expected] = saved[(step.value ?? 0) % saved.length];
      state.restore(copy);
      model = structuredClone(expected);
    } else if (step.kind === 'throw') {
      const change = () => {
        state.deleteAccount(step.id);
        throw new Error('undo');
      };
      assert.throws(() => state.atomically(change), /undo/);
    } else apply(state, model, step);
    assertSame(state, model);
  }
  for (const [copy, expected] of saved) assertSame(copy, expected);
}

describe('State', () => {
  const settings = { seed: 11, numRuns: 100 };

  it('agrees with a plain model', () => {
    const empty = () => Object.fromEntries(ids.map((id) => [id, blank()]));
    fc.assert(
      fc.property(steps, (path) => follow(new State(head), empty(), path)),
      settings,
    );
  });

  it('agrees with a plain model that starts as its origin', () => {
    const agrees = (start, path) => follow(new State(head, originOf(start)), structuredClone(start), path);
    fc.assert(fc.property(models, steps, agrees), settings);
  });

  it('keeps no tombstone without an origin', () => {
    const state = new State(head);
    for (const value of [Uint8Array.of(1), undefined]) state.storageSet('aa', fromBinary('k'), value);
    state.deleteAccount('aa');
    assert.equal(state.records.size, 0);
  });

  it('does not ask its origin about what it has written or deleted', () => {
    const state = new State(head, new Proxy({}, { get: (_, method) => assert.fail(`asked for ${method}`) }));
    state.storageSet('aa', fromBinary('k'), undefined);
    assert.equal(state.storageGet('aa', fromBinary('k')), undefined);
    state.deleteAccount('bb');
    assert.deepEqual([state.account('bb'), state.storage('bb'), state.accessKeys('bb')], [undefined, [], []]);
  });

  it("prefers its own global code to its origin's, which outlives the account that published it", () => {
    const state = new State(head, originOf({}));
    state.deleteAccount('aa');
    assert.equal(state.globalCode({ account: 'aa' }), 'inherited');
    state.setGlobalCode({ account: 'aa' }, 'own');
    assert.equal(state.globalCode({ account: 'aa' }), 'own');
    assert.equal(state.globalCode({ codeHash: fromBinary('aa') }), undefined);
  });
});
