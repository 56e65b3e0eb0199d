import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { scratchFolder } from '../node/scratch.js';
import { assertRefused, gasworks } from './gasworks.js';

const lineOf = (name, body) =>
  `${JSON.stringify({ name, code: { wat: `(module (func (export "main") ${body}))` }, calls: [{ method: 'main' }] })}\n`;

const CASES = lineOf('a', '') + lineOf('b', '');
const SNAPSHOT = '# gasworks gas snapshot, format 1\n"a" main 79064041\n"b" main 79064041\n';

describe('gasworks replay --snapshot', () => {
  const scratch = scratchFolder();
  const run = (input, ...args) => gasworks(['replay', '--snapshot', scratch.path('gas.txt'), ...args], { input });
  const contents = () => readFileSync(scratch.path('gas.txt'), 'utf8');

  it('records the gas of each call', () => {
    assert.match(run(CASES).stdout, /^Recorded 2 calls in /);
    assert.equal(contents(), SNAPSHOT);
    assert.deepEqual(readdirSync(scratch.path()), ['gas.txt']);
  });

  it('checks against a file as Windows saves it', () => {
    scratch.write('gas.txt', Buffer.from(`\ufeff\n${SNAPSHOT}`.replaceAll('\n', ' \r\n\r\n'), 'utf16le'));
    assert.deepEqual(run(CASES, '--check'), {
      status: 0,
      stdout: '2 unchanged, 0 moved, 0 appeared, 0 vanished\n',
      stderr: '',
    });
  });

  it('fails on a change, shows it, and leaves the file', () => {
    scratch.write('gas.txt', SNAPSHOT);
    const { status, stdout } = run(lineOf('a', 'nop') + lineOf('c', ''), '--check');
    assert.equal(status, 1);
    assert.match(stdout, /^Moved.*\n {2}"a" main +79,064,041 +80,976,092 +\+1,912,051 +\+2\.42%\n/);
    assert.match(stdout, /Appeared.*\n {2}"c" main.*\n\nVanished.*\n {2}"b" main/);
    assert.equal(contents(), SNAPSHOT);
  });

  it('takes a tolerance as a percentage or as gas', () => {
    scratch.write('gas.txt', SNAPSHOT);
    const check = (tolerance) =>
      run(lineOf('a', 'nop') + lineOf('b', ''), '--check', '--json', '--tolerance', tolerance);
    assert.equal(check('2.4%').status, 1);
    assert.equal(check('2.5%').status, 0);
    assert.equal(JSON.parse(check('2 Mgas').stdout).tolerated[0].change, '1912051');
  });

  it('loses neither a snapshot to a bad case, nor a case file to a slip', () => {
    scratch.write('gas.txt', SNAPSHOT);
    assertRefused(run('{"name":"x","calls":[]}'), /standard input:1: code: is missing/);
    assert.equal(contents(), SNAPSHOT);
    scratch.write('gas.txt', CASES);
    assertRefused(run(CASES), /will not be replaced: is not a gas snapshot/);
    assert.equal(contents(), CASES);
  });

  it('refuses bad usage', () => {
    assertRefused(run(CASES, '--check'), /no such snapshot/);
    assertRefused(run(CASES, '--tolerance', '1%'), /needs both/);
    assertRefused(run(CASES, '--check', '--tolerance', '1,5%'), /neither a percentage/);
  });
});
