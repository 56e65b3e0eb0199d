import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { InMemoryExternal } from '../../src/logic/in-memory-external.js';
import { Profiler } from '../../src/profile/index.js';
import { MAX_DEPTH, MAX_FRAMES } from '../../src/profile/tree-recorder.js';
import { Engine } from '../../src/vm/engine.js';
import { contract, waitingEverywhere, whole } from '../vm/contracts.js';
import { allFrames, assertAddsUp, byPath } from './frames.js';

const engine = new Engine();
const waitingEngine = new Engine({ hostFunctions: waitingEverywhere });

/** Also holds the outcome equal to an unprofiled one, and the tree to that of a call that waits at each host call. */
async function profile(fields, options = {}, method = 'main') {
  const code = await contract(fields);
  const profiler = new Profiler();
  const outcome = engine.run(code, method, { ...options, profiler });
  assert.deepEqual(whole(outcome), whole(engine.run(code, method, options)));
  assert.deepEqual(whole(outcome), whole(await waitingEngine.runAsync(code, method, { ...options, profiler })));
  const [call, waited] = profiler.calls;
  assert.deepEqual(waited, call);
  assertAddsUp(call, outcome.burntGas);
  return { ...call, outcome };
}

describe('a NEAR profile', () => {
  it('gives each function its instructions, and each host function its fees', async () => {
    const { root, failure, outcome } = await profile(`
      (func $leaf (drop (i32.const 1)))
      (func $reader (call $leaf) (call $input (i64.const 0)))
      (func (export "main") (call $leaf) (call $reader) (call $leaf))`);
    const op = engine.schedule.wasmCosts.regular_op_cost;
    const entry = 8 * op;
    const { profile: costs } = outcome;
    assert.deepEqual(
      byPath(root, ({ calls, selfGas }) => [calls, selfGas]),
      {
        '[contract loading]': [1, Number(costs.contract_loading_base + costs.contract_loading_bytes)],
        main: [1, entry + 3 * op],
        'main;leaf': [2, 2 * (entry + 2 * op)],
        'main;reader': [1, entry + 3 * op],
        'main;reader;leaf': [1, entry + 2 * op],
        'main;reader;input': [1, Number(costs.base + costs.write_register_base)],
      },
    );
    assert.equal(failure, undefined);
  });

  it('follows every way out of a function, the start function, and calls through a table', async () => {
    const { root } = await profile(`
      (table funcref (elem $branches $input))
      (func $returns (result i32) (return (i32.const 1)))
      (func $branches (br_table 0 0 (call $returns)))
      (func $setup (drop (call $returns)))
      (start $setup)
      (func (export "main") (call_indirect (i32.const 0)) (call_indirect (param i64) (i64.const 0) (i32.const 1)))`);
    assert.deepEqual(Object.keys(byPath(root, () => true)).slice(1), [
      'setup',
      'setup;returns',
      'main',
      'main;branches',
      'main;branches;returns',
      'main;input',
    ]);
  });

  const failures = {
    'a trap': ['(drop (i32.div_u (i32.const 1) (i32.const 0)))', ['inner', 'main']],
    'a panic': ['(call $panic)', ['panic', 'inner', 'main']],
    'an endless loop': ['(loop (br 0))', ['inner', 'main']],
  };
  for (const [name, [code, stack]] of Object.entries(failures)) {
    it(`has the stack of ${name}`, async () => {
      const fields = `(func $done) (func $inner (call $done) ${code}) (func (export "main") (call $inner))`;
      const { failure, outcome } = await profile(fields, { gas: 10n ** 11n });
      assert.deepEqual(failure, { message: outcome.error.message, stack });
    });
  }

  it('takes an exported import as a method', async () => {
    const { failure } = await profile('(export "main" (func $panic))');
    assert.deepEqual(failure.stack, ['panic']);
  });

  it('has a call that fails before it runs', async () => {
    const fields = '(func (export "main"))';
    assert.deepEqual((await profile(fields, {}, 'other')).failure.stack, []);
    assert.deepEqual((await profile(fields, { gas: 1000n })).failure.stack, ['[contract loading]']);
  });

  it('folds deep recursion, keeps its whole stack, and stays plain data', async () => {
    const { root, failure } = await profile('(func $down (call $down)) (func (export "main") (call $down))');
    assert.ok(failure.stack.length > 4000);
    assert.equal(allFrames(root).length, MAX_DEPTH + 2);
    assert.equal(allFrames(root).at(-1).calls, failure.stack.length - MAX_DEPTH + 1);
    assert.equal(JSON.stringify(structuredClone(root)), JSON.stringify(root));
  });

  it('bounds a tree that has a new stack for every call', async () => {
    const branch = (name) => `(func $${name} (param i32) (if (local.get 0) (then
      (call $left (i32.sub (local.get 0) (i32.const 1))) (call $right (i32.sub (local.get 0) (i32.const 1))))))`;
    const { root } = await profile(`${branch('left')} ${branch('right')}
      (func (export "main") (call $left (i32.const 16)) (call $input (i64.const 0)))`);
    assert.equal(allFrames(root).filter(({ kind }) => kind !== 'folded').length, MAX_FRAMES);
  });

  it("collects a Rust contract's calls under demangled names, until it is cleared", () => {
    const token = readFileSync(new URL('../contracts/near/wasm/token.wasm', import.meta.url));
    const [profiler, external] = [new Profiler(), new InMemoryExternal()];
    const input = JSON.stringify({ owner_id: 'alice.near', total_supply: '1000', name: 'Example', symbol: 'EX' });
    for (let round = 0; round < 2; round++) engine.run(token, 'new', { input, external, profiler });

    const [first, second] = profiler.calls;
    const names = allFrames(first.root).map(({ name }) => name);
    assert.ok(names.some((name) => name.endsWith('FungibleToken>::internal_deposit')));
    assert.ok(!names.some((name) => /^_[RZ]|\$|::h[\da-f]{16}/.test(name)));
    assert.deepEqual([first.failure, second.failure.stack[0]], [undefined, 'panic_utf8']);
    profiler.clear();
    assert.deepEqual(profiler.calls, []);
  });

  it('needs a Profiler', async () => {
    const code = await contract('(func (export "main"))');
    for (const profiler of [true, null, {}])
      assert.throws(() => engine.run(code, 'main', { profiler }), /profiler must be a Profiler/);
  });
});
