import assert from 'node:assert/strict';
import { InMemoryExternal } from '../../../src/logic/in-memory-external.js';
import { assertFails, bytes, hex, MAX, setUp, text } from '../set-up.js';

const holding = (entries) => new InMemoryExternal({ entries: Object.entries(entries) });

/** The least that an External can be. */
function overMap(map, extras = {}) {
  const swap = (key, change) => {
    const old = map.get(hex(key));
    change(hex(key));
    return old;
  };
  return {
    storageGet: (key) => map.get(hex(key)) ?? null,
    storageSet: (key, value) => swap(key, (name) => map.set(name, value)),
    storageRemove: (key) => swap(key, (name) => map.delete(name)),
    ...extras,
  };
}

describe('storage', () => {
  it('writes, reads and removes over a minimal External, and tracks usage', () => {
    const { logic, put, register } = setUp({ external: overMap(new Map()), context: { storageUsage: 0 } });
    const key = put('key');
    assert.deepEqual([logic.storage_write(...key, ...put('one'), 0), logic.storage_usage()], [0n, 46n]);
    assert.deepEqual([logic.storage_write(...key, ...put(''), 1), logic.storage_usage()], [1n, 43n]);
    assert.deepEqual([logic.storage_has_key(...key), logic.storage_read(...key, 2)], [1n, 1n]);
    assert.deepEqual([logic.storage_remove(...key, 3), logic.storage_usage()], [1n, 0n]);
    assert.deepEqual([logic.storage_has_key(...key), logic.storage_read(...key, 4)], [0n, 0n]);
    assert.deepEqual(
      [0, 1, 2, 3, 4].map((id) => text(register(id))),
      [undefined, 'one', '', '', undefined],
    );
  });

  it('charges for evicted and removed bytes, and extra for a read past 4,000', () => {
    const { logic, put, charges } = setUp({ external: holding({ a: 'x'.repeat(4000), b: 'x'.repeat(4001) }) });
    const [a, b] = [put('a'), put('b')];
    assert.equal(charges(() => logic.storage_read(...a, 0)).storage_large_read_overhead_byte, undefined);
    assert.equal(charges(() => logic.storage_read(...b, 0)).storage_large_read_overhead_byte, 4001);
    assert.equal(charges(() => logic.storage_write(...a, 0, 0, 0)).storage_write_evicted_byte, 4000);
    assert.equal(charges(() => logic.storage_remove(...b, 0)).storage_remove_ret_value_byte, 4001);
  });

  it('takes a key from a register, and keeps no view of memory', () => {
    const { logic, put, memory } = setUp({ context: { input: 'key' } });
    logic.input(5);
    logic.storage_write(MAX, 5, ...put('value'), 0);
    memory.fill(0);
    assert.deepEqual(logic.external.entries(), [[bytes('key'), bytes('value')]]);
  });

  it("charges for trie nodes in a node's order", () => {
    const write = (gas) => {
      const external = Object.assign(holding({ k: 'old' }), { trieNodesVisited: () => ({ touched: 3, cached: 2 }) });
      const { logic, put, charges } = setUp({ external, context: { gas } });
      let failure;
      const fees = charges(() => {
        try {
          logic.storage_write(...put('k'), 0, 0, 0);
        } catch (error) {
          failure = error.kind;
        }
      });
      return { fees, failure, outcome: logic.computeOutcome() };
    };
    const { fees, outcome } = write(1e14);
    assert.deepEqual([fees.touching_trie_node, fees.read_cached_trie_node], [3, 2]);

    let gas = outcome.burntGas;
    const lastFirst = ['write_register_byte', 'write_register_base', 'read_cached_trie_node', 'touching_trie_node'];
    for (const cost of [...lastFirst, 'storage_write_evicted_byte']) {
      const short = write(gas - 1n);
      assert.deepEqual([short.failure, short.outcome.profile[cost]], ['GasExceeded', outcome.profile[cost] - 1n], cost);
      gas -= outcome.profile[cost];
    }
  });

  it('fails every operation once the storage proof is too large', () => {
    let size = 4_000_000;
    const { logic } = setUp({ external: overMap(new Map(), { recordedStorageSize: () => size }) });
    const message = 'Size of the recorded trie storage proof has exceeded the allowed limit (4.0 MB)';
    const operations = [
      () => logic.storage_write(0, 0, 0, 0, 0),
      () => logic.storage_read(0, 0, 0),
      () => logic.storage_has_key(0, 0),
      () => logic.storage_remove(0, 0, 0),
    ];
    for (const operation of operations) operation();
    size++;
    for (const operation of operations) assertFails(operation, 'RecordedStorageExceeded', message);
  });

  it('reports net changes in order of key, and can undo them', () => {
    const external = holding({ back: '1', gone: '2', other: '3' });
    const before = external.entries();
    const { logic, put } = setUp({ external });
    const writes = 'other=4 back=9 brief=5 back=1 added= other=6'.split(' ').map((write) => write.split('='));
    for (const [key, value] of writes) logic.storage_write(...put(key), ...put(value), 0);
    for (const key of ['brief', 'gone', 'absent']) logic.storage_remove(...put(key), 0);
    const changes = logic
      .computeOutcome()
      .stateChanges.map(({ key, previous, value }) => [key, previous, value].map(text));
    assert.deepEqual(changes, [
      ['added', undefined, ''],
      ['gone', '2', undefined],
      ['other', '3', '6'],
    ]);
    logic.undoWrites();
    assert.deepEqual(external.entries(), before);
  });

  it("does not blame the contract for the embedder's mistakes", () => {
    const underflow = setUp({ external: holding({ '': 'value' }), context: { storageUsage: 10 } }).logic;
    assert.throws(() => underflow.storage_remove(0, 0, 0), {
      name: 'InconsistentStateError',
      message: /frees 45 bytes/,
    });
    const late = setUp({ external: overMap(new Map(), { storageGet: async () => undefined }) }).logic;
    assert.throws(() => late.storage_read(0, 0, 0), {
      name: 'TypeError',
      message: /storage_read answered with a promise/,
    });
  });

  it('refuses long keys and the old iterators', () => {
    const { logic } = setUp();
    const message = 'The length of a storage key 2049 exceeds the limit 2048';
    assertFails(() => logic.storage_has_key(2049, 0), 'KeyLengthExceeded', message);
    assertFails(() => logic.storage_iter_prefix(0, 0), 'Deprecated');
  });
});
