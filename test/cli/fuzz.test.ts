import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { scratchFolder } from '../node/scratch.js';
import { assertRefused, gasworks, inRepository } from './gasworks.js';

const REPLAY = `"${process.execPath}" "${inRepository('dist/cli/main.js')}" replay`;

const FAULTY_SETUP = `
  import { hostFunction } from ${JSON.stringify(pathToFileURL(inRepository('dist/index.js')).href)};
  export const hostFunctions = [
    hostFunction({ name: 'own', params: ['n: u32'], returns: 'u32', run: (call, n) => n + 1 }),
  ];`;

describe('gasworks fuzz', () => {
  const { path, write } = scratchFolder();
  const fuzz = (...args) => gasworks(['fuzz', '--seed', '1', '--generators', 'vm-logic', ...args], { cwd: path() });

  it('reports what it reached, and exits with 0 when the other program agrees', () => {
    const { status, stdout, stderr } = fuzz('--only', 'storage_read', '--runs', '40', '--against', REPLAY);
    assert.match(stdout, /^Success reached in 1 of 1 functions: storage_read$/m);
    assert.match(stdout, /^RecordedStorageExceeded not reached: storage_read$/m);
    assert.match(stdout, /^40 runs \(vm-logic 40\) with seed 1 in .* s: 0 findings$/m);
    assert.deepEqual([status, stderr, readdirSync(path())], [0, '', []]);
  });

  it("saves a difference with the other program's outcomes, for replay to check", () => {
    const schedule = write('dear.json', '{"wasm_config": {"ext_costs": {"sha256_base": 1}}}');
    const { status, stdout } = fuzz('--only', 'sha256', '--against', `${REPLAY} --schedule "${schedule}"`);
    assert.equal(status, 1);
    assert.match(stdout, /"the other program agrees" does not hold\n.*\n +calls\[0\]: sha256\(.*\n +case: findings/);
    const file = path(`findings/${readdirSync(path('findings'))[0]}`);
    assert.equal(gasworks(['replay', '--check', file]).status, 1);
    assert.equal(gasworks(['replay', '--check', '--schedule', schedule, file]).status, 0);
  });

  it("finds the same in a user's function on one thread as on two", () => {
    const setup = write('setup.mjs', FAULTY_SETUP);
    const [one, two] = ['1', '2'].map((jobs) => {
      const { status, stdout } = fuzz(
        '--setup',
        setup,
        '--only',
        'own',
        '--max-findings',
        '20',
        '--json',
        '--jobs',
        jobs,
      );
      assert.equal(status, 1);
      return JSON.parse(stdout).findings;
    });
    assert.deepEqual(two, one);
    assert.ok(one.length === 20 && one.at(-1).run > 64, 'The findings should come from more than one batch');
    assert.deepEqual(JSON.parse(readFileSync(path(one[0].file), 'utf8')), one[0].case);
  });

  it("saves a fault in a user's function as a case that replays with the same setup", () => {
    const setup = write('setup.mjs', FAULTY_SETUP);
    const [{ file }] = JSON.parse(fuzz('--setup', setup, '--only', 'own', '--json').stdout).findings;
    const [stock, own] = [[], ['--setup', setup]].map((args) => gasworks(['replay', path(file), ...args]));
    assert.equal(JSON.parse(stock.stdout).outcomes[0].error.kind, 'LinkError');
    assert.match(JSON.parse(own.stdout).engineFault, /own.*4294967296/);

    const wrong = write('wrong.mjs', "export const removeHostFunctions = ['no_such'];");
    assertRefused(gasworks(['replay', path(file), '--setup', wrong]), /wrong\.mjs: .*no_such/);
  });

  it('refuses bad usage by name', () => {
    assertRefused(fuzz('--runs', '1e3'), /--runs: "1e3" is not a whole number/);
    assertRefused(fuzz('--time', 'soon'), /--time: "soon"/);
    assertRefused(fuzz('--shard', '3/2'), /from 1 to 2, not 3/);
    assertRefused(gasworks(['fuzz', '--shard', '1/2']), /needs a --seed/);
    assertRefused(fuzz('--setup', write('empty.mjs', '')), /exports none of hostFunctions/);
    assertRefused(fuzz('--only', 'input', '--against', 'exit 4', '--jobs', '2'), /"exit 4" exited with status 4/);
  });
});
