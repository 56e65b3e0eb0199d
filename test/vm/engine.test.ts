import assert from 'node:assert/strict';
import { ContractCode, Engine, EngineError, InMemoryExternal, scheduleWith } from '../../src/index.js';
import { assembleWat } from '../../src/node/wat.js';
import { bytes, contract, whole } from './contracts.js';

const returning = (byte) =>
  contract(`(data (i32.const 0) "${byte}") (func (export "main") (call $value_return (i64.const 1) (i64.const 0)))`);

const WRITE = '(drop (call $storage_write (i64.const 1) (i64.const 0) (i64.const 1) (i64.const 0) (i64.const 0)))';

/** The modules that are compiled while `run` runs. */
function countCompilations(run) {
  const { Module } = WebAssembly;
  let count = 0;
  WebAssembly.Module = new Proxy(Module, { construct: (_, args) => (count++, new Module(...args)) });
  try {
    run();
  } finally {
    WebAssembly.Module = Module;
  }
  return count;
}

describe('Engine', () => {
  describe('the cache', () => {
    it('compiles equal bytes once for each schedule', async () => {
      const [engine, code] = [new Engine(), await returning('1')];
      const copies = [code, code.slice(), new ContractCode(code)];
      assert.equal(
        countCompilations(() => copies.forEach((copy) => engine.run(copy, 'main'))),
        1,
      );
      assert.equal(
        countCompilations(() => copies.forEach((copy) => engine.run(copy, 'main', { protocolVersion: 84 }))),
        1,
      );
    });

    it('drops the contract that was used least recently', async () => {
      const engine = new Engine({ cacheSize: 2 });
      const [a, b, c] = await Promise.all(['1', '2', '3'].map(returning));
      const compiled = [a, b, a, c, a, b].map((code) => countCompilations(() => engine.run(code, 'main')));
      assert.deepEqual(compiled, [1, 1, 0, 1, 0, 1]);
    });

    it('notices that an array of code was changed', async () => {
      const [engine, code] = [new Engine(), await returning('1')];
      assert.equal(engine.run(code, 'main').json(), 1);
      code.set(await returning('2'));
      assert.equal(engine.run(code, 'main').json(), 2);
    });

    it("prices instructions by each call's schedule", async () => {
      const [engine, code] = [new Engine(), await returning('1')];
      const schedule = scheduleWith(88, { wasm_config: { regular_op_cost: 10 } });
      // Three instructions, and eight for the frame.
      assert.equal(engine.run(code, 'main').profile.wasm_instruction, 11n * 822_756n);
      assert.equal(engine.run(code, 'main', { schedule }).profile.wasm_instruction, 110n);
    });
  });

  describe('a refusal', () => {
    const refusals = [
      [
        '(func (drop (v128.const i64x2 0 0)))',
        /^v128.const needs an unsupported feature \(SIMD\) in function 0 at byte 0x17$/,
      ],
      ['(func (result i32 i32) unreachable)', /multi-value/],
      ['(func (return_call 0))', /tail calls/],
      ['(func (drop (i32.add (i32.const 1) (i64.const 1))))', /i32.add expects i32 but finds i64 in function 0/],
      [`(func (param ${'i32 '.repeat(65)}))`, /^function 0 has 65 parameters; max_params_per_function is 64$/],
      ['(import "wasi" "exit" (func))', /"exit" from "wasi"/],
      ['(import "env" "teleport" (func))', /"teleport", which is not a host function/],
      ['(import "env" "input" (func (param i32)))', /"input" as \(i32\) -> \(\), but it is \(i64\) -> \(\)/],
      ['(func (export "main") (param i32))', /"main" is \(i32\) -> \(\)/],
    ];
    for (const [fields, detail] of refusals) {
      it(`says what is wrong with ${fields.slice(0, 50)}`, async () => {
        assert.match(new Engine().run(await assembleWat(`(module ${fields})`), 'main').error.detail, detail);
      });
    }
  });

  describe('isolation', () => {
    it('shows a contract nothing of another that ran before it', async () => {
      const engine = new Engine();
      const writer = await contract(`(data (i32.const 70000) "secret") (func (export "main")
        (drop (memory.grow (i32.const 1024)))
        (call $input (i64.const 0))
        (call $read_register (i64.const 0) (i64.const 12345))
        (memory.fill (i32.const 30000000) (i32.const 1) (i32.const 100000))
        (i64.store (i32.const 134217720) (i64.const -1)))`);
      const reader = await contract(`(func (export "main") (local $at i32)
        (drop (memory.grow (i32.const 1024)))
        (loop $next
          (if (i64.ne (i64.load (local.get $at)) (i64.const 0)) (then unreachable))
          (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (i32.const 134217728)))))`);
      assert.equal(engine.run(writer, 'main', { input: 'x'.repeat(20_000) }).error, undefined);
      assert.equal(engine.run(reader, 'main').error, undefined);
    });
  });

  describe('a call that the fast path gives up on', () => {
    it('asks the External nothing twice', async () => {
      const code = await contract(`(func (export "main") ${WRITE}
        (drop (call $storage_read (i64.const 1) (i64.const 0) (i64.const 0)))
        (drop (i32.div_u (i32.const 1) (i32.const 0))))`);
      const asked = [];
      const external = {
        storageGet: () => void asked.push('get'),
        storageSet: () => void asked.push('set'),
        storageRemove: () => void asked.push('remove'),
        endCall: (succeeded) => asked.push(succeeded),
      };
      assert.equal(new Engine().run(code, 'main', { external }).error.kind, 'IllegalArithmetic');
      assert.deepEqual(asked, ['set', 'get', false]);
    });

    it('goes on to its end after more host calls than are recorded', async () => {
      const code = await contract(`(func (export "main") (local $i i32)
        (loop $next
          (call $gas (i32.const 1))
          (br_if $next (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 1))) (i32.const 1100000))))
        ${WRITE})`);
      const outcome = new Engine().run(code, 'main');
      assert.equal(outcome.stateChanges.length, 1);
      assert.deepEqual(whole(outcome), whole(new Engine({ path: 'plain' }).run(code, 'main')));
    });
  });

  it('undoes the writes of a failed call, whether or not the External can', async () => {
    const code = await contract(`(data (i32.const 0) "k") (func (export "main") ${WRITE} (call $panic))`);
    const store = new InMemoryExternal({ entries: [['k', 'old']] });
    const bare = {
      storageGet: (key) => store.storageGet(key),
      storageSet: (key, value) => store.storageSet(key, value),
      storageRemove: (key) => store.storageRemove(key),
    };
    for (const external of [store, bare]) {
      assert.equal(new Engine().run(code, 'main', { external }).error.kind, 'GuestPanic');
      assert.deepEqual(store.entries(), [[bytes('k'), bytes('old')]]);
    }
  });

  for (const path of ['fast', 'plain']) {
    it(`throws when the JavaScript stack runs out first, on the ${path} path`, async () => {
      const schedule = scheduleWith(88, { wasm_config: { limit_config: { max_stack_height: 2 ** 30 } } });
      const engine = new Engine({ schedule, path });
      const code = await contract('(func $again (export "main") (call $again))');
      assert.throws(
        () => engine.run(code, 'main'),
        (error) => error instanceof EngineError && /--stack-size/.test(error.message),
      );
      assert.equal(engine.run(await returning('7'), 'main').json(), 7);
    });
  }

  it('lists the methods of a contract', async () => {
    const code = await contract('(func (export "b") (export "a")) (func (export "helper") (param i32))');
    assert.deepEqual(new Engine().inspect(code), { methods: ['b', 'a'], error: undefined, path: 'fast' });
  });

  it('names the cause of a wrong argument', () => {
    assert.throws(() => new Engine({ cacheSize: 0 }), /cacheSize/);
    assert.throws(() => new Engine({ path: 'quick' }), /path must be/);
    assert.throws(() => new Engine({ protocolVersion: 12 }), /12/);
    assert.throws(() => new Engine().run(new Uint8Array(), 'main', { depost: 1 }), /did you mean deposit/);
    assert.throws(() => new Engine().run('token.wasm', 'main'), /Uint8Array/);
    assert.throws(() => new Engine().run(new Uint8Array(), undefined), /method's name/);
  });
});
