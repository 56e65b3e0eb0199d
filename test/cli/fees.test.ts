import assert from 'node:assert/strict';
import { scratchFolder } from '../node/scratch.js';
import { assertRefused, gasworks, inRepository } from './gasworks.js';

const DEAR = inRepository('test/fees/dear-writes.json');
const TIGHT = inRepository('test/cases/near/tight-gas.jsonl');

const fees = (...args) => gasworks(['fees', ...args]);

describe('gasworks fees', () => {
  const scratch = scratchFolder();

  it('shows a schedule', () => {
    const { stdout } = fees('show', '88');
    assert.match(stdout, /^ {2}storage_write_base +64,196,736,000 +200,000,000,000$/m);
    assert.match(stdout, /^ {2}transfer\.execution +115,123,062,500 /m);
    assert.match(stdout, /^ {2}sha3_host_fns +true$/m);
  });

  it('shows a schedule as a file that loads again', () => {
    const file = scratch.write('85.json', fees('show', '85', '--json').stdout);
    assert.match(fees('diff', '85', file, '--protocol', '88').stdout, /^No differences/);
  });

  it('lays overrides on the version of the other side, unless told otherwise', () => {
    const differences = (...args) => JSON.parse(fees('diff', DEAR, '85', '--json', ...args).stdout).differences;
    const own = differences();
    assert.deepEqual(own[0], { section: 'hostCosts', name: 'storage_write_base.gas', a: 641967360000, b: 64196736000 });
    assert.equal(own.length, 7);
    assert.ok(differences('--protocol', '88').some(({ name }) => name === 'sha3_host_fns'));
  });

  it('names a call that stops succeeding before any gas, and fails', () => {
    const { status, stdout } = fees('compare', '88', DEAR, TIGHT);
    assert.equal(status, 1);
    assert.match(
      stdout,
      /calls\[3\] on_withdraw stops succeeding \(.*tight-gas\.jsonl:2\)[^]*Gas by call[^]*Gas by cost/,
    );
    assert.match(stdout, /A {2}result\.value: \{"amount":"600".*\n +B {2}result\.value: null\n/);
    assert.match(stdout, /states have differed since calls\[3\]/);
  });

  it('compares with the host functions of a setup, and skips Gear cases', () => {
    const setup = scratch.write('setup.mjs', 'export const removeHostFunctions = ["storage_write"];');
    const gear = scratch.write('gear.jsonl', '{"name":"g","users":[],"steps":[]}');
    const { status, stdout } = fees('compare', '88', DEAR, TIGHT, gear, '--setup', setup, '--json');
    const { calls, skipped, total } = JSON.parse(stdout);
    assert.deepEqual([status, calls[0].b.error.group, total.change], [0, 'LinkError', '0']);
    assert.deepEqual(skipped, [{ place: `${gear}:1`, kind: 'gear' }]);
  });

  it('refuses bad usage', () => {
    assertRefused(fees('show', '83'), /"83" is not supported: use 84 to 88/);
    assertRefused(fees('diff', '88', 'none.json'), /none\.json: no such file/);
    assertRefused(fees('compare', '88', '87', TIGHT, '--max-repeat', '0'), /--max-repeat/);
  });
});
