import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { assertRefused, gasworks, inRepository } from './gasworks.js';

const wasm = (name) => inRepository(`test/contracts/gear/wasm/${name}.wasm`);
const meta = (name) => inRepository(`test/contracts/gear/meta/${name}.meta.txt`);
const run = (name, ...args) => gasworks(['gear', 'run', wasm(name), ...args]);
const typed = (name, ...args) => run(name, '--meta', meta(name), ...args);

describe('gasworks gear', () => {
  let folder;
  before(() => (folder = mkdtempSync(join(tmpdir(), 'gasworks-'))));
  after(() => rmSync(folder, { recursive: true }));
  const file = (name, contents) => (writeFileSync(join(folder, name), contents), join(folder, name));

  it('has every option in the manual', () => {
    const manual = readFileSync(inRepository('docs/cli.md'), 'utf8');
    for (const option of gasworks(['gear', 'run', '--help']).stdout.match(/--[a-z-]+/g)) {
      assert.ok(manual.includes(`\`${option}`), option);
    }
  });

  it('sends the same bytes for text, hex, JSON and files as people save them', () => {
    const sent = ({ stdout }) => JSON.parse(stdout).messages.map(({ payload, burntGas }) => [payload, burntGas]);
    const expected = sent(run('hello', '--json', '--hex', '--init', '0x084869', '02 04 41'));
    assert.deepEqual(
      expected.map(([payload]) => payload),
      ['0x084869', '0x020441'],
    );
    assert.deepEqual(sent(run('hello', '--json', '--init', '\bHi', '\x02\x04A')), expected);
    const utf16 = (name, text) => file(name, Buffer.from(`\ufeff${text}\r\n\r\n`, 'utf16le'));
    const metadata = utf16('meta.txt', readFileSync(meta('hello'), 'utf8').toUpperCase());
    const change = `@${utf16('change.json', '{\r\n"Change": "A"}')}`;
    assert.deepEqual(sent(run('hello', '--json', '--meta', metadata, '--init', '"Hi"', change)), expected);
  });

  it('gives replies, state and large integers exactly in JSON', () => {
    const supply = String(2n ** 100n + 1n);
    const { messages, state } = JSON.parse(
      typed('ledger', '--json', '--from', 'bob', '--init', supply, 'Supply', '--query', '{"Richest":1}').stdout,
    );
    assert.deepEqual([messages[1].reply.decoded, messages[1].caused[0].cause], [supply, messages[1].id]);
    assert.deepEqual(state.decoded, [[`0x626f62${'00'.repeat(29)}`, supply]]);
  });

  it('runs more blocks for what is delayed', () => {
    const args = ['--init', '[]', JSON.stringify({ Notify: { gas: 1, to: `0x${'11'.repeat(32)}`, delay: 3 } })];
    assert.match(typed('reserver', ...args).stdout, /"unreserved" {2}\[delayed\]/);
    assert.match(typed('reserver', ...args, '--blocks', '3').stdout, /"unreserved" {2}\[in the mailbox\]/);
  });

  it('fails, and says why, if a message does', () => {
    const failure = ({ status, stderr }, cause) => (assert.match(stderr, cause), assert.equal(status, 1));
    failure(run('hello', 'never sent'), /^gasworks: init failed: .*no greeting.*\n$/);
    failure(run('hello', '--hex', '--init', '00', '00', '09', '00'), /message 2 failed: .*unknown request/);
    failure(typed('hello', '--init', 'Hi', '--gas', '1 Mgas'), /init failed: .*out of gas/);
    failure(typed('wordle', '--init', '[]', '--read-state'), /does not export state/);
    failure(run('factory', '--hex', '--init', `02${'11'.repeat(32)}`, '00'), /message 1 was not sent/);
    failure(gasworks(['gear', 'run', file('junk.wasm', 'junk')]), /the chain would refuse it/);
  });

  it('refuses bad input before it runs anything', () => {
    assertRefused(run('hello', '--hex', '00', 'xy'), /message 2: "xy" is not hex/);
    assertRefused(run('hello', '0x00'), /add --hex/);
    assertRefused(typed('hello', 'Wave'), /message 1: .*Wave/);
    assertRefused(typed('hello', '--init', '{'), /--init: not valid JSON/);
    assertRefused(typed('hello', '--query', '1'), /no type to the input of state/);
    assertRefused(run('hello', '--meta', file('bad.txt', '0102')), /bad\.txt: /);
    assertRefused(run('hello', '--gas', '1 Tgas'), /--gas: can be at most 750,000,000,000/);
    assertRefused(run('hello', '--from', 'program'), /--from: .* is a program/);
    assertRefused(run('absent'), /no such file/);
  });

  it('checks a program, and says why the chain would refuse it', () => {
    const verdict = (path) => {
      const { status, stdout } = gasworks(['gear', 'check', path, '--json']);
      return [status, JSON.parse(stdout).kind];
    };
    assert.deepEqual(verdict(wasm('escrow')), [0, undefined]);
    assert.deepEqual(verdict(file('own.wat', '(module (memory 1))')), [1, 'MemoryNotImported']);
    assert.deepEqual(verdict(file('large.wasm', Buffer.alloc(512 * 1024 + 1))), [1, 'CodeTooLarge']);
  });
});
