import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { ContractCode, Engine, InMemoryExternal } from '../../src/index.js';
import { parseNearCase } from '../../src/replay/near-case.js';
import { bytes, contract, waitingEverywhere, whole } from './contracts.js';

const cases = new URL('../cases/near/', import.meta.url);

/** An External whose every answer comes on a later turn of the event loop. */
function slow(inner, except = []) {
  const names = Object.getOwnPropertyNames(InMemoryExternal.prototype).filter(
    (name) => !['constructor', ...except].includes(name),
  );
  return Object.fromEntries(names.map((name) => [name, (...args) => setImmediate().then(() => inner[name](...args))]));
}

const READ = '(call $storage_read (i64.const 4) (i64.const 0) (i64.const 0))';
const WRITE = '(drop (call $storage_write (i64.const 4) (i64.const 0) (i64.const 4) (i64.const 0) (i64.const 0)))';

describe('Engine.runAsync', () => {
  for (const file of ['contracts', 'host', 'promises', 'wasm']) {
    it(`gives the outcomes of run on the recorded ${file} cases, waiting at every host call`, async () => {
      const [direct, waiting] = [new Engine(), new Engine({ hostFunctions: waitingEverywhere })];
      for (const line of readFileSync(new URL(`${file}.jsonl`, cases), 'utf8')
        .trim()
        .split('\n')) {
        const { name, code, state, validators, calls, protocolVersion } = parseNearCase(JSON.parse(line));
        // Limits are checked before a contract can wait, and their cases are large.
        if (name.startsWith('limits/')) continue;
        const wasm = new ContractCode(code.bytes ?? readFileSync(new URL(code.file, cases)));
        const [here, there] = [0, 1].map(() => new InMemoryExternal({ entries: state, validators }));
        for (const { method, context } of calls) {
          const expected = direct.run(wasm, method, { ...context, protocolVersion, external: here });
          const actual = await waiting.runAsync(wasm, method, { ...context, protocolVersion, external: slow(there) });
          assert.deepEqual(whole(actual), whole(expected), `${name}: ${method}`);
        }
        assert.deepEqual(there.entries(), here.entries(), name);
      }
    });
  }

  it('follows a chain of 1,000 keys, each named by the last, and asks for each once', async () => {
    const key = (number) => new Uint8Array(Uint32Array.of(number).buffer);
    const code = await contract(`(func (export "main")
      (loop $next (if (i32.wrap_i64 ${READ}) (then (call $read_register (i64.const 0) (i64.const 0)) (br $next))))
      (call $value_return (i64.const 4) (i64.const 0)))`);
    const store = new InMemoryExternal({
      entries: Array.from({ length: 1000 }, (_, number) => [key(number), key(number + 1)]),
    });
    let reads = 0;
    const external = { ...slow(store), storageGet: async (wanted) => (reads++, store.storageGet(wanted)) };
    assert.deepEqual((await new Engine().runAsync(code, 'main', { external })).result.value, key(1000));
    assert.equal(reads, 1001);
  });

  for (const path of ['fast', 'plain']) {
    it(`keeps operands, NaN payloads and a callee whose table slot has changed, on the ${path} path`, async () => {
      const code = await contract(`
        (table 1 funcref) (elem (i32.const 0) $first) (elem declare func $second)
        (func $first (result f64) (table.set (i32.const 0) (ref.func $second)) (f64.const nan:0x1234) (drop ${READ}))
        (func $second (result f64) (f64.const 2))
        (func (export "main") (local $kept f32)
          (local.set $kept (f32.const -nan:0x55))
          (f64.store (i32.const 8) (if (result f64) (i64.eqz ${READ}) (then (call_indirect (result f64) (i32.const 0))) (else (f64.const 3))))
          (f32.store (i32.const 16) (local.get $kept))
          (call $value_return (i64.const 12) (i64.const 8)))`);
      const outcome = await new Engine({ path }).runAsync(code, 'main', { external: slow(new InMemoryExternal()) });
      assert.equal(Buffer.from(outcome.result.value).toString('hex'), '341200000000f07f550080ff');
    });
  }

  it('keeps apart calls to one contract that wait at the same time', async () => {
    const code = await contract(`(global $count (mut i32) (i32.const 48)) (func (export "main")
      (call $input (i64.const 1)) (call $read_register (i64.const 1) (i64.const 8))
      (global.set $count (i32.add (global.get $count) (i32.const 1)))
      (drop ${READ})
      (i32.store8 (i32.const 9) (global.get $count))
      (call $value_return (i64.const 2) (i64.const 8)))`);
    const engine = new Engine();
    const outcomes = await Promise.all(
      [...'789'].map((input) => engine.runAsync(code, 'main', { input, external: slow(new InMemoryExternal()) })),
    );
    assert.deepEqual(
      outcomes.map((outcome) => outcome.json()),
      [71, 81, 91],
    );
  });

  it('undoes the writes of a failed call in a store with no endCall', async () => {
    const code = await contract(`(data (i32.const 0) "name") (func (export "main") ${WRITE} ${WRITE} (call $panic))`);
    const store = new InMemoryExternal({ entries: [['name', 'old']] });
    const outcome = await new Engine().runAsync(code, 'main', { external: slow(store, ['beginCall', 'endCall']) });
    assert.equal(outcome.error.kind, 'GuestPanic');
    assert.deepEqual(store.entries(), [[bytes('name'), bytes('old')]]);
  });

  it('is what run points to when the External answers with a promise', async () => {
    const code = await contract(`(func (export "main") (drop ${READ}))`);
    const external = slow(new InMemoryExternal(), ['beginCall', 'endCall']);
    assert.throws(() => new Engine().run(code, 'main', { external }), /storage_read answered with a promise.*runAsync/);
  });
});
