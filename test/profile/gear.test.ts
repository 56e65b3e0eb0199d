import assert from 'node:assert/strict';
import { defaultSchedule, System, VARA } from '../../src/gear/index.js';
import { assembleWat } from '../../src/node/wat.js';
import { Profiler } from '../../src/profile/index.js';
import { assertAddsUp, byPath } from './frames.js';

function initialise(code, profiler) {
  const system = new System({ profiler });
  system.mint('alice', 1000n * VARA);
  const { status, burntGas } = system.deploy('program', code).call('alice', new Uint8Array(), { gas: 5e9 });
  return { system, turn: { status, burntGas } };
}

const assemble = (fields) =>
  assembleWat(`(module (import "env" "memory" (memory 1))
    (import "env" "gr_size" (func $size (param i32))) (import "env" "gr_panic" (func $panic (param i32 i32)))
    ${fields})`);

async function profile(fields) {
  const [code, profiler] = [await assemble(fields), new Profiler()];
  const { turn } = initialise(code, profiler);
  assert.deepEqual(turn, initialise(code).turn);
  assertAddsUp(profiler.calls[0], Number(turn.burntGas));
  return profiler.calls[0];
}

describe('a Gear profile', () => {
  // So many locals leave no room for the faster form of a body.
  for (const [form, locals] of [
    ['usual', ''],
    ['plain', `(local ${'i32 '.repeat(5000)}) ${'(nop)'.repeat(5000)}`],
  ]) {
    it(`names pre-charges, pages and syscalls, with functions in the ${form} form`, async () => {
      const { root, name } = await profile(`
        (table 2 funcref) (elem (i32.const 0) $reader $size)
        (func $reader ${locals} (drop (i32.load (i32.const 0))) (return))
        (func $branches (result i32) ${locals} (br 0 (i32.const 0)))
        (func (export "init")
          (call_indirect (call $branches)) (call_indirect (param i32) (i32.const 20000) (i32.const 1)))`);
      const { dbWeights, memoryWeights: pages, syscallWeights } = defaultSchedule;
      const gas = byPath(root, ({ selfGas }) => selfGas);
      assert.equal(name, 'init');
      assert.deepEqual(
        Object.keys(gas).filter((path) => path.startsWith('init;')),
        ['init;branches', 'init;reader', 'init;reader;[page read]', 'init;gr_size', 'init;gr_size;[page write]'],
      );
      assert.equal(gas['[read program]'], dbWeights.read);
      assert.equal(gas['init;reader;[page read]'], pages.lazyPagesSignalRead);
      assert.equal(gas['init;gr_size'], syscallWeights.grSize);
      assert.equal(gas['init;gr_size;[page write]'], pages.lazyPagesHostFuncWrite + pages.uploadPageData);
    });
  }

  const failures = {
    'a trap': ['(unreachable)', /traps/, ['inner', 'init']],
    'a panic': ['(call $panic (i32.const 0) (i32.const 1))', /panicked/, ['gr_panic', 'inner', 'init']],
    'an endless loop': ['(loop (br 0))', /out of gas/, ['inner', 'init']],
    'endless recursion': ['(call $inner)', /stack height/, ['inner', 'init']],
  };
  for (const [name, [code, message, stack]] of Object.entries(failures)) {
    it(`has the stack of ${name}`, async () => {
      const { failure } = await profile(`(func $inner ${code}) (func (export "init") (call $inner))`);
      assert.match(failure.message, message);
      assert.deepEqual([...new Set(failure.stack)], stack);
    });
  }

  it("has the pallet's blocks too", async () => {
    const profiler = new Profiler();
    const { system } = initialise(await assemble('(func (export "init")) (func (export "handle"))'), profiler);
    const { id } = system.program('program');
    system.program('program').send('alice', new Uint8Array());
    system.pallet.run();
    assert.deepEqual(
      profiler.calls.map(({ name, target }) => [name, target]),
      [
        ['init', id],
        ['handle', id],
      ],
    );
  });

  it('needs a Profiler', () => assert.throws(() => new System({ profiler: true }), /profiler must be a Profiler/));
});
