import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { savings } from '../node/savings.js';
import { scratchFolder } from '../node/scratch.js';
import { assertRefused, gasworks, inRepository, startGasworks, withBrokenEngine } from './gasworks.js';

const SMALLEST = JSON.parse(readFileSync(inRepository('test/cases/near/wasm.jsonl'), 'utf8').split('\n', 1)[0]);
const REPLY = JSON.stringify({ name: SMALLEST.name, outcomes: SMALLEST.expected });

const line = (changes = {}) => `${JSON.stringify({ ...SMALLEST, ...changes })}\n`;

describe('gasworks replay', () => {
  const scratch = scratchFolder();

  it("prints the reference's reply, byte for byte, from files and from standard input", () => {
    const path = scratch.write('a.jsonl', line());
    assert.deepEqual(gasworks(['replay'], { input: line() }), { status: 0, stdout: `${REPLY}\n`, stderr: '' });
    assert.equal(gasworks(['replay', path, '-', path], { input: line() }).stdout, `${REPLY}\n`.repeat(3));
  });

  it("keeps the driver's order of keys that look like numbers", () => {
    const input = readFileSync(inRepository('test/cases/near/host.jsonl'), 'utf8').match(
      /^.*"storage\/random-9".*$/m,
    )[0];
    assert.match(gasworks(['replay'], { input }).stdout, /"stateChanges":\{"0f52":"\w*","86":"\w*"\}/);
  });

  it('reads cases however they were saved', () => {
    const paths = Object.values(savings).map((save, index) =>
      scratch.write(`${index}`, save(`\n${line()} \n${line()}`)),
    );
    assert.equal(gasworks(['replay', ...paths]).stdout, `${REPLY}\n`.repeat(2 * paths.length));
  });

  it('finds code beside the case file, wherever it is run', () => {
    const result = gasworks(['replay', '--check', inRepository('test/cases/near/contracts.jsonl')], {
      cwd: scratch.path(),
    });
    assert.match(result.stdout, /^[1-9]\d+ passed, 0 failed\n$/);
    assert.equal(result.status, 0);
  });

  it('answers a bad line and goes on', () => {
    const { status, stdout, stderr } = gasworks(['replay'], {
      input: `{\n${line({ code: { file: 'none.wasm' } })}${line()}`,
    });
    const [first, second, third] = stdout.split('\n');
    assert.match(JSON.parse(first).invalidCase, /^not valid JSON/);
    assert.match(JSON.parse(second).invalidCase, /none\.wasm: no such file/);
    assert.match(stderr, /^gasworks: standard input:1: invalid case.*\ngasworks: standard input:2: invalid case.*\n$/);
    assert.deepEqual([third, status], [REPLY, 0]);
  });

  it('answers each line before the next arrives', async () => {
    const { child, ended } = startGasworks(['replay']);
    for (let turn = 0; turn < 2; turn++) {
      child.stdin.write(line());
      assert.equal(String(await once(child.stdout, 'data')), `${REPLY}\n`);
    }
    child.stdin.end();
    assert.deepEqual(await ended, { status: 0, stderr: '' });
  });

  it("prices each case by --schedule, on top of the case's own version", () => {
    const schedule = scratch.write('fees.json', '{"wasm_config": {"ext_costs": {"contract_loading_base": 7}}}');
    const code = { wat: '(module (import "env" "chain_id" (func (param i64))) (func (export "main")))' };
    const input = line({ code, protocolVersion: 84 }) + line({ code });
    const replies = gasworks(['replay', '--schedule', schedule], { input }).stdout.trim().split('\n');
    const [old, latest] = replies.map((reply) => JSON.parse(reply).outcomes[0]);
    assert.deepEqual(
      [old.error.group, latest.error, latest.profile.contract_loading_base],
      ['LinkError', undefined, '7'],
    );
  });

  it('ends quietly when its reader goes, and a check still tells the truth', async () => {
    const path = scratch.write('a.jsonl', line({ expected: [] }).repeat(3));
    for (const [options, status] of [
      [[], 0],
      [['--check'], 1],
    ]) {
      const { child, ended } = startGasworks(['replay', path, ...options]);
      child.stdout.destroy();
      assert.deepEqual(await ended, { status, stderr: '' });
    }
  });

  it('refuses a file that it cannot read', () => {
    assertRefused(gasworks(['replay', scratch.path('none')]), /none: no such file or directory/);
    assertRefused(gasworks(['replay', scratch.write('a', Buffer.from('"café"', 'latin1'))]), /line 1 is not UTF-8/);
  });

  it('tells a fault of the engine from a bad case, and goes on', () => {
    const options = { input: line({ calls: [{ method: 'fault' }] }) + line(), node: withBrokenEngine };
    assert.deepEqual(gasworks(['replay'], options), {
      status: 3,
      stdout: `{"engineFault":"engine fault: broken on purpose"}\n${REPLY}\n`,
      stderr: 'gasworks: standard input:1: engine fault: broken on purpose\n',
    });
    assert.equal(gasworks(['replay', '--check'], options).status, 3);
  });

  describe('--check', () => {
    const check = (input) => gasworks(['replay', '--check'], { input });

    it('shows the first difference of each case that fails', () => {
      const { status, stdout } = check(`${line()}\n${line({ expected: [{ ...SMALLEST.expected[0], usedGas: '1' }] })}`);
      assert.equal(status, 1);
      assert.deepEqual(stdout.split('\n'), [
        `FAIL standard input:3 ${SMALLEST.name}`,
        '  at        outcomes[0].usedGas',
        '  expected  "1"',
        '  actual    "79064041"',
        '1 passed, 1 failed',
        '',
      ]);
    });

    it('shows the part of a long value that differs', () => {
      const calls = [{ method: 'echo', inputHex: `${'00'.repeat(500)}11${'00'.repeat(500)}` }];
      const code = { wat: readFileSync(inRepository('test/cli/probe.wat'), 'utf8') };
      const expected = [{ result: { value: '00'.repeat(1001) } }];
      assert.match(check(line({ code, calls, expected })).stdout, /^ {2}actual {4}\.\.\.0{20}110{138}\.\.\.$/m);
    });

    it('passes nothing that it did not compare', () => {
      const { status, stdout } = check(`${line({ expected: undefined })}${line({ expected: null })}[]\n`);
      assert.equal(status, 1);
      assert.match(stdout, /no "expected"[^]*invalid case[^]*0 passed, 3 failed/);
      assertRefused(check('\n'), /holds no cases/);
    });
  });
});
