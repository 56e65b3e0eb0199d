import assert from 'node:assert/strict';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { assertRefused, gasworks, inRepository } from './gasworks.js';

const TOKEN = inRepository('test/contracts/near/wasm/token.wasm');
const HELLO = inRepository('test/contracts/gear/wasm/hello.wasm');
const INIT = JSON.stringify({ owner_id: 'alice.near', total_supply: '1000', name: 'Example', symbol: 'EX' });

describe('profiles on the command line', () => {
  let cwd;
  beforeEach(() => (cwd = mkdtempSync(join(tmpdir(), 'gasworks-profile-'))));
  afterEach(() => rmSync(cwd, { recursive: true }));

  const run = (...args) => gasworks(args, { cwd });
  const read = (name) => readFileSync(join(cwd, name), 'utf8');
  const totals = (name) => JSON.parse(read(name)).profiles.map(({ endValue }) => endValue);

  it('change nothing in the outcome of a call', () => {
    const profiled = run('call', TOKEN, 'new', INIT, '--json', '--profile', 'gas.JSON');
    assert.deepEqual(profiled, run('call', TOKEN, 'new', INIT, '--json'));
    assert.deepEqual(totals('gas.JSON'), [Number(JSON.parse(profiled.stdout).burntGas)]);
  });

  it('show the stack of a failed call, on the state that it had', () => {
    const call = (...more) => run('call', TOKEN, 'new', INIT, '--state', 'state.json', ...more);
    assert.doesNotMatch(call().stdout, /^Stack/m);
    const state = read('state.json');
    const failed = call();
    assert.match(failed.stdout, /\nStack {5}panic_utf8\n( {10}\S+\n)+ {10}new\n$/);
    assert.deepEqual(call('--profile', 'gas.html'), failed);
    assert.match(read('gas.html'), /<title>Gas profile of token.wasm/);
    assert.doesNotMatch(call('--no-stack').stdout, /^Stack/m);
    assert.doesNotMatch(call('--json').stderr, /^Stack/m);
    assert.match(call('--json', '--profile', 'gas.json').stderr, /^Stack {5}panic_utf8/);
    assert.equal(read('state.json'), state);
  });

  it("spell out the control characters in a function's name", () => {
    writeFileSync(join(cwd, 'a.wat'), '(module (func (export "\\1b[2J") unreachable) (func (export "m") (call 0)))');
    assert.match(run('call', 'a.wat', 'm').stdout, /Stack {5}\\u001b\[2J\n/);
  });

  it('refuse a bad file before anything is saved', () => {
    const call = (file) => run('call', TOKEN, 'new', INIT, '--state', 'state.json', '--profile', file);
    assertRefused(call('gas.svg'), /must end in \.html/);
    assertRefused(call('./state.json'), /would be replaced/);
    assertRefused(call('missing/gas.json'), /no such file/i);
    assert.ok(!existsSync(join(cwd, 'state.json')));
  });

  it('have each Gear message, and the stack of one that fails', () => {
    const args = ['gear', 'run', HELLO, '--hex', '--init', '084869', '00', 'ff'];
    const { messages } = JSON.parse(run(...args, '--json', '--profile', 'gas.json').stdout);
    assert.deepEqual(
      totals('gas.json'),
      messages.map(({ burntGas }) => Number(burntGas)),
    );
    assert.match(
      run(...args).stdout,
      /\nFailed message 2: .*\nStack {2}gr_panic\n( {7}func\[\d+\]\n)+ {7}handle\n {7}For names/,
    );
  });
});
