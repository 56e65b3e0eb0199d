import assert from 'node:assert/strict';
import { Engine, InMemoryExternal } from '../../src/index.js';
import { contract } from '../vm/contracts.js';
import { bytes, hostCosts } from './set-up.js';

const KEY = '(i64.const 1) (i64.const 0)';
const operations = {
  write: `(drop (call $storage_write ${KEY} ${KEY} (i64.const 0)))`,
  read: `(drop (call $storage_read ${KEY} (i64.const 0)))`,
  has: `(drop (call $storage_has_key ${KEY}))`,
  remove: `(drop (call $storage_remove ${KEY} (i64.const 0)))`,
};

const holding = (methods) => Object.assign(new InMemoryExternal({ entries: [['k', 'old']] }), methods);

for (const path of ['fast', 'plain']) {
  for (const run of ['run', 'runAsync']) {
    describe(`an External's trie, through Engine.${run} on the ${path} path`, () => {
      const engine = new Engine({ path });

      for (const [name, operation] of Object.entries(operations)) {
        const twice = () => contract(`(data (i32.const 0) "k") (func (export "main") ${operation} ${operation})`);
        const call = async (external) => engine[run](await twice(), 'main', { external });

        it(`adds the nodes of each ${name} to the gas and the compute usage`, async () => {
          const counts = [
            { touched: 5, cached: 0 },
            { touched: 1, cached: 4 },
          ];
          const [without, outcome] = [
            await call(holding()),
            await call(holding({ trieNodesVisited: () => counts.shift() })),
          ];
          const { touching_trie_node: touched, read_cached_trie_node: cached } = hostCosts;
          assert.deepEqual(outcome.profile, {
            ...without.profile,
            touching_trie_node: BigInt(6 * touched.gas),
            read_cached_trie_node: BigInt(4 * cached.gas),
          });
          assert.equal(outcome.burntGas - without.burntGas, BigInt(6 * touched.gas + 4 * cached.gas));
          assert.equal(outcome.computeUsage - without.computeUsage, BigInt(6 * touched.compute + 4 * cached.compute));
        });

        it(`fails the ${name} that takes the proof past its limit, and undoes the call`, async () => {
          const sizes = [4_000_000, 4_000_001];
          const external = holding({ recordedStorageSize: () => sizes.shift() });
          assert.equal((await call(external)).error.kind, 'RecordedStorageExceeded');
          assert.deepEqual(sizes, []);
          assert.deepEqual(external.entries(), [[bytes('k'), bytes('old')]]);
        });
      }
    });
  }
}
