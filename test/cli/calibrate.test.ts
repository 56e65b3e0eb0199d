import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { assertRefused, gasworks, inRepository } from './gasworks.js';

const SETUP = inRepository('test/fees/calibration/slow-checksum.js');
const NOTICE = /this engine on this machine, not a validator/;

describe('gasworks fees calibrate', function () {
  this.timeout(60_000);
  let cwd;
  before(() => (cwd = mkdtempSync(join(tmpdir(), 'gasworks-'))));
  after(() => rmSync(cwd, { recursive: true }));
  const calibrate = (...args) => gasworks(['fees', 'calibrate', '--rounds', '5', ...args], { cwd });
  const read = (name) => readFileSync(join(cwd, name), 'utf8');
  const file = (name, text) => (writeFileSync(join(cwd, name), text), name);

  it("reports on a user's function, and on what it could not time", () => {
    const { status, stdout } = calibrate('--setup', SETUP, '--only', 'slow_checksum, panic');
    assert.equal(status, 0);
    assert.match(stdout, NOTICE);
    assert.match(stdout, /^slow_checksum: byte of data .* checksum_byte, in a sum of 2$/m);
    assert.match(stdout, /^Not timed: panic always fails/m);
  });

  it('writes a page, and a schedule that differs from its base by the proposed fees', () => {
    const { stdout } = calibrate('86', '--only', 'sha256,keccak256', '--json', '--out', 'new.json', '--html', 'a.html');
    for (const text of [stdout, read('new.json'), read('a.html')]) assert.match(text, NOTICE);
    const { proposedFees, proposedSchedule } = JSON.parse(stdout);
    assert.deepEqual(JSON.parse(read('new.json')), proposedSchedule);

    const shown = (name) => JSON.parse(gasworks(['fees', 'show', name, '--json'], { cwd }).stdout);
    const expected = shown('86');
    const config = expected.runtime_config ?? expected;
    for (const { cost, to } of proposedFees) config.wasm_config.ext_costs[cost] = config.ext_compute_costs[cost] = to;
    assert.deepEqual(shown('new.json'), expected);
  });

  it('refuses bad options before it measures', () => {
    assertRefused(calibrate('--only', 'sha265'), /--only: .*"sha265".*did you mean sha256/);
    assertRefused(calibrate('--safety', '0.5'), /--safety must be a number from 1 to 1000/);
    assertRefused(calibrate('--rounds', 'many'), /--rounds: "many" is not a number/);
    assertRefused(calibrate('--html', 'missing/a.html'), /missing\/a.html: no such file/);
    const broken = file('c.mjs', 'export function external() { throw new Error("no database"); }');
    assertRefused(calibrate('--setup', broken, '--only', 'sha256'), /c.mjs: external threw Error: no database/);
    assertRefused(calibrate('--out', '.'), /is a directory/);
    assertRefused(calibrate(file('fees.json', '{}'), '--out', 'fees.json'), /would be replaced/);
    assertRefused(
      calibrate('--setup', file('a.mjs', 'export const external = {};')),
      /a.mjs: external must be a function/,
    );
    assertRefused(calibrate('--setup', file('b.mjs', 'export const samples = { nothing: {} };')), /b.mjs: samples: /);
  });
});
