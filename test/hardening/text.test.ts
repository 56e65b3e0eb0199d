import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { assembleWat } from '../../src/node/wat.js';
import { assertRefused, gasworks, inRepository } from '../cli/gasworks.js';
import { scratchFolder } from '../node/scratch.js';

const PROBE = inRepository('test/cli/probe.wat');
const HOSTILE = 'a\u001b[2J\u009b\u202e\u2066\r\nforged';
const hex = (text) => Buffer.from(text).toString('hex');
const inWat = (text) => `"${hex(text).replace(/../g, '\\$&')}"`;

describe('hostile text', () => {
  const scratch = scratchFolder();
  const assemble = async (text) => scratch.write('module.wasm', await assembleWat(text));

  function assertHarmless(args, options?) {
    const { stdout, stderr } = gasworks(args, options);
    assert.doesNotMatch(stdout + stderr, /[^\P{Cc}\n]|\p{Bidi_Control}|^forged/mu, args[0]);
    assert.match(stdout + stderr, /forged/, args[0]);
  }

  it('is spelt out in the names of methods and imports', async () => {
    const exporting = await assemble(`(module (func (export ${inWat(HOSTILE)})))`);
    for (const args of [
      ['call', exporting, 'other'],
      ['call', exporting, HOSTILE],
      ['analyze', exporting],
    ])
      assertHarmless(args);
    const importing = await assemble(
      `(module (import "env" "memory" (memory 1)) (import "env" ${inWat(HOSTILE)} (func)) (func (export "init")))`,
    );
    assertHarmless(['gear', 'check', importing]);
  });

  it('is spelt out in a trace', () => assertHarmless(['call', PROBE, 'spread_and_panic', HOSTILE, '--trace']));

  it("is spelt out in Gear's debug lines and panics", async () => {
    const text = `(i32.const 0) (i32.const ${Buffer.byteLength(HOSTILE)})`;
    const program = await assemble(`(module (import "env" "memory" (memory 1))
      (import "env" "gr_debug" (func $debug (param i32 i32))) (import "env" "gr_panic" (func $panic (param i32 i32)))
      (data (i32.const 0) ${inWat(HOSTILE)}) (func (export "init") (call $debug ${text}) (call $panic ${text})))`);
    for (const options of [[], ['--json']]) assertHarmless(['gear', 'run', program, ...options]);
  });

  it('is spelt out in the names of cases, files, commands and options', () => {
    const input = JSON.stringify({ name: HOSTILE, code: { base64: 'AGFzbQEAAAA=' }, calls: [], expected: [HOSTILE] });
    for (const options of [[], ['--check']]) assertHarmless(['replay', ...options], { input });
    for (const args of [['replay', HOSTILE], ['params', 'check', HOSTILE], [HOSTILE], ['call', `--${HOSTILE}`]])
      assertHarmless(args);
  });
});

describe('a name that every JavaScript object has', () => {
  const scratch = scratchFolder();
  const NAMES = ['__proto__', 'constructor'];
  const replay = (cases) =>
    gasworks(['replay'], { input: cases.map((each) => JSON.stringify(each)).join('\n') })
      .stdout.trim()
      .split('\n')
      .map((line) => JSON.parse(line));

  it('is an ordinary storage key', () => {
    const state = scratch.path('state.json');
    for (const key of NAMES) assert.equal(gasworks(['call', PROBE, 'spread', key, '--state', state]).status, 0);
    assert.deepEqual(
      Object.entries(JSON.parse(readFileSync(state, 'utf8')).storage),
      NAMES.map((key) => [hex(key), hex(key)]),
    );
  });

  it('is an ordinary method, import and account', () => {
    const calls = NAMES.map((method) => ({ method, account: 'constructor' }));
    const modules = [
      '(func (export "__proto__") (export "constructor"))',
      '(func (export "other"))',
      '(import "env" "constructor" (func)) (func (export "__proto__") (export "constructor"))',
    ];
    const replies = replay(
      modules.map((fields) => ({ name: '__proto__', code: { wat: `(module ${fields})` }, calls })),
    );
    assert.deepEqual(
      replies.map(({ outcomes }) => outcomes.map(({ error }) => error?.group)),
      [undefined, 'MethodResolveError', 'LinkError'].map((group) => [group, group]),
    );
  });

  it('is an ordinary Gear user, and no step or syscall', () => {
    const wat =
      '(module (import "env" "memory" (memory 1)) (import "env" "constructor" (func)) (func (export "init")))';
    const steps = [
      { op: 'account', of: '__proto__' },
      { op: 'check', code: { wat } },
    ];
    const [good, bad] = replay([
      { name: 'a', users: NAMES, steps },
      { name: 'b', users: [], steps: [{ op: 'constructor' }] },
    ]);
    assert.deepEqual([good.outcomes[0].balance, good.outcomes[1].refused], [String(10n ** 18n), true]);
    assert.match(bad.invalidCase, /"constructor" is not a known step/);
  });

  for (const key of NAMES) {
    it(`is refused as an unknown cost, parameter or field: ${key}`, () => {
      // The integer past 2^53 takes each file through the exact parser, which builds objects in its own way.
      for (const value of ['1', '{"a": 9007199254740993}']) {
        const file = (text) => scratch.write('file.json', text.replace('ENTRY', `"${key}": ${value}`));
        const named = new RegExp(key);
        assertRefused(
          gasworks(['call', PROBE, 'echo', '--schedule', file('{"wasm_config": {"ext_costs": {ENTRY}}}')]),
          named,
        );
        assertRefused(gasworks(['analyze', PROBE, '--costs', file('{ENTRY}')]), named);
        assertRefused(gasworks(['params', 'check', file('[{ENTRY}]')]), named);
        const state =
          '{"format": "gasworks-state", "version": 1, "balance": "1", "storageUsage": "1", "storage": {ENTRY}}';
        assertRefused(gasworks(['call', PROBE, 'echo', '--state', file(state)]), named);
      }
    });
  }
});
