import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Code } from '../../../src/gear/code/code.js';
import { GEAR_PAGE_SIZE as PAGE } from '../../../src/gear/vm/host.js';
import { Program, STOP } from '../../../src/gear/vm/program.js';
import { assembleWat } from '../../../src/node/wat.js';
import { WASM_2 } from '../../../src/wasm/features.js';
import { ModuleEditor } from '../../../src/wasm/module-editor.js';
import { ValueType } from '../../../src/wasm/module.js';
import { MAX_LOCALS, readModule } from '../../../src/wasm/read-module.js';

const END = 65_536;
const PAGE_PRICE = 1000;

async function codeWith(body, data = '') {
  const wat = `(module (import "env" "memory" (memory 1)) (import "env" "gr_size" (func $show (param i32)))
    (global $g (mut i32) (i32.const 8)) (global $h (mut i64) (i64.const 5))
    (table 2 funcref) (elem (i32.const 0) $step) (data (i32.const 0) "${data}")
    (func $step (result i32)
      (global.set $g (i32.add (global.get $g) (i32.const 4)))
      (drop (br_if 0 (i32.const 1) (i32.and (global.get $g) (i32.const 4))))
      (if (i32.and (global.get $g) (i32.const 8)) (then (return (i32.const 2))))
      (i32.load (global.get $g)))
    (func (export "handle") (local $a i32) (local $b i32) (local $turns i32) ${body}))`;
  return new Code(await assembleWat(wat), { rules: 'constant' });
}

/** The same charges in functions with no room for another local, which therefore get no optimisation. */
function crowded(code) {
  const editor = new ModuleEditor(readModule(code.instrumented, WASM_2));
  for (const { locals, localCount, first, last } of editor.source.bodies) {
    editor.bodies.sized(() => {
      editor.bodies.locals([...locals, { count: MAX_LOCALS - localCount, type: ValueType.I32 }]);
      for (let at = first; at <= last; at++) editor.copyInstruction(at);
    });
  }
  return { instrumented: editor.finish(), stackEnd: code.stackEnd };
}

/** All that a host can see of one execution. */
function watch(program, gas, stored = new Map()) {
  const events = [];
  let [memory, stopped] = [undefined, false];
  const stop = () => {
    stopped = true;
    throw STOP;
  };
  const host = {
    gas,
    storedPage: (page) => stored.get(page),
    syscall(position, [value]) {
      events.push([program.importNames[position], value, host.gas]);
      if (position > 0) stop();
    },
    chargePage(page, from, to) {
      events.push(['page', page, from, to, host.gas]);
      if (host.gas < PAGE_PRICE) stop();
      host.gas -= PAGE_PRICE;
    },
  };
  const finish = (trapped) => {
    const pages = trapped || stopped ? undefined : memory.writtenPages();
    return { events, trapped, gas: host.gas, pages };
  };
  return program.run('handle', 1, (given) => ((memory = given), host), finish);
}

const shown = ({ events }) => events.filter(([name]) => name === 'gr_size').map(([, value]) => value);
const faults = ({ events }) => events.filter(([name]) => name === 'page').map((event) => event.slice(1, 4).join(' '));

const local = fc.constantFrom('$a', '$b');
const edge = fc.tuple(fc.constantFrom(0, PAGE, PAGE, 2 * PAGE, 3 * PAGE, END), fc.integer({ min: -400, max: 20 }));
const place = edge.map(([page, step]) => `(i32.const ${page === 0 ? Math.abs(step) : page + step})`);
const small = fc.constantFrom(0, 0, 0, 1, 8, 120, 127, 128, 248, 249, 255, 256, 380, PAGE);
const address = fc.oneof(
  place,
  local.map((name) => `(local.get ${name})`),
  fc.tuple(local, place).map(([name, value]) => `(local.tee ${name} ${value})`),
  fc
    .tuple(local, fc.oneof(small, fc.constant(-8)))
    .map(([name, n]) => `(i32.add (local.get ${name}) (i32.const ${n}))`),
  local.map((name) => `(i32.xor (local.get ${name}) (global.get $g))`),
);
const load = fc.tuple(small, address).map(([offset, at]) => `(i64.load offset=${offset} ${at})`);
const value = fc.oneof(
  load,
  fc.constant('(global.get $h)'),
  fc.tuple(local, place).map(([name, to]) => `(i64.extend_i32_u (local.tee ${name} ${to}))`),
);
const access = fc.oneof(
  load.map((loaded) => `(global.set $h (i64.add (global.get $h) ${loaded}))`),
  fc
    .tuple(fc.constantFrom('store', 'store8'), small, address, value)
    .map(([store, offset, at, what]) => `(i64.${store} offset=${offset} ${at} ${what})`),
  local.map((name) => `(local.set ${name} (i32.add (local.get ${name}) (i32.const 100)))`),
);
const other = fc.constantFrom(
  '(global.set $g (i32.add (global.get $g) (i32.const 4)))',
  '(call $show (call $step))',
  '(drop (call_indirect (result i32) (i32.eq (global.get $g) (i32.const 16))))',
  '(drop (i32.rem_u (i32.const 1) (i32.sub (global.get $g) (i32.const 12))))',
  '(if (i32.eq (global.get $g) (i32.const 20)) (then unreachable))',
  '(br_if 0 (i32.eq (local.get $turns) (i32.const -1)))',
);
const run = fc.array(fc.oneof({ arbitrary: access, weight: 4 }, other), { maxLength: 6 }).map((all) => all.join(' '));
const body = fc.tuple(place, place, run, run, run).map(
  ([a, b, before, inside, after]) => `(local.set $a ${a}) (local.set $b ${b}) ${before}
    (loop ${inside} (br_if 0 (i32.lt_u (local.tee $turns (i32.add (local.get $turns) (i32.const 1))) (i32.const 4))))
    ${after} (call $show (global.get $g)) (call $show (i32.wrap_i64 (global.get $h))) (call $show (local.get $a))`,
);

describe('a running Gear program', () => {
  it('shows its host the same with and without optimisations, wherever gas runs out', async function () {
    this.timeout(60_000);
    const endings = new Set();
    const same = fc.asyncProperty(body, fc.array(fc.nat(), { minLength: 4, maxLength: 4 }), async (text, cuts) => {
      const code = await codeWith(text);
      const [fast, plain] = [new Program(code), new Program(crowded(code))];
      const needed = 1e6 - watch(plain, 1e6).gas;
      for (const gas of [1e6, needed, needed - 1, ...cuts.map((cut) => cut % needed)]) {
        const expected = watch(plain, gas);
        assert.deepEqual(watch(fast, gas), expected);
        endings.add(expected.trapped ? 'trap' : expected.events.at(-1)[0]);
      }
    });
    await fc.assert(same, { seed: 1, numRuns: 200 });
    assert.deepEqual(endings, new Set(['trap', 'page', 'gr_size', 'gr_system_break']));
  });

  it('pays for a read before a write to the same page, and for no page that it only comes near', async () => {
    const code = await codeWith(`(local.set $a (i32.const ${PAGE - 16}))
      (i64.store offset=8 (local.get $a) (i64.load (local.get $a)))`);
    assert.deepEqual(faults(watch(new Program(code), 1e6)), ['0 0 1', '0 1 2']);
  });

  it('runs a loop of loads as long as the largest code that can be uploaded', async function () {
    this.timeout(60_000);
    const code = await codeWith(
      `(loop local.get $a ${'i32.load '.repeat(174_000)} local.set $a) (call $show (local.get $a))`,
    );
    assert.deepEqual(shown(watch(new Program(code), 1e6)), [0]);
  });

  it('pays for the next page exactly when a later access reaches it', async () => {
    for (const offset of [120, 248, 249, 256, 376]) {
      const code = await codeWith(`(drop (i32.load (i32.const 0))) (call $show (i32.const 0))
        (local.set $a (i32.load (i32.const ${PAGE - 4})))
        (drop (i64.load (local.get $a))) (drop (i64.load offset=${offset} (local.get $a)))`);
      const program = new Program(code);
      for (let address = PAGE - 520; address < PAGE - 100; address++) {
        const page = new Uint8Array(PAGE);
        new DataView(page.buffer).setUint32(PAGE - 4, address, true);
        const expected = address + offset + 8 > PAGE ? ['0 0 1', '1 0 1'] : ['0 0 1'];
        assert.deepEqual(faults(watch(program, 1e6, new Map([[0, page]]))), expected);
      }
    }
  });

  it('does not pay for an access that a trap comes before', async () => {
    const code = await codeWith(`(drop (i32.div_u (i32.load (local.get $a)) (local.get $b)))
      (drop (i32.load offset=${PAGE} (local.get $a)))`);
    const result = watch(new Program(code), 1e6);
    assert.deepEqual([result.trapped, faults(result)], [true, ['0 0 1']]);
  });

  it('wraps an added constant, but not an offset', async () => {
    const start = '(local.set $a (i32.const -4))';
    const added = await codeWith(`${start} (call $show (i32.load8_u (i32.add (local.get $a) (i32.const 5))))`, 'ab');
    assert.deepEqual(shown(watch(new Program(added), 1e6)), [98]);
    const offset = await codeWith(`${start} (call $show (i32.load8_u offset=5 (local.get $a)))`, 'ab');
    assert.equal(watch(new Program(offset), 1e6).trapped, true);
  });

  it('never finds what a failed execution or another program left in a page', async () => {
    const count = '(call $show (i32.load8_u (i32.const 0))) (i32.store8 (i32.const 0) (i32.const 1))';
    const [saving, failing] = [
      new Program(await codeWith(count, 'a')),
      new Program(await codeWith(`${count} unreachable`, 'b')),
    ];
    const { pages } = watch(saving, 1e6);
    const turns = [[saving], [failing], [failing], [saving, pages], [saving]];
    const seen = turns.flatMap(([program, stored]) => shown(watch(program, 1e6, stored)));
    assert.deepEqual(seen, [97, 98, 98, 1, 97]);
  });
});
