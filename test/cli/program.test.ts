import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { assertRefused, gasworks, inRepository } from './gasworks.js';

describe('gasworks', () => {
  it("prints the package's version", () => {
    const { version } = JSON.parse(readFileSync(inRepository('package.json'), 'utf8'));
    assert.deepEqual(gasworks(['--version']), { status: 0, stdout: `${version}\n`, stderr: '' });
  });

  it('has help for each command, and the manual has every option', () => {
    const manual = readFileSync(inRepository('docs/cli.md'), 'utf8');
    for (const command of [[], ['call'], ['replay']]) {
      const { status, stdout } = gasworks([...command, '--help']);
      assert.equal(status, 0);
      assert.match(stdout, new RegExp(`^Usage: ${['gasworks', ...command].join(' ')} [^]*Exit status`));
      for (const option of stdout.match(/--[a-z]+/g)) assert.ok(manual.includes(`\`${option}`), option);
    }
  });

  it('shows the usage, and fails, when given nothing', () => {
    const { status, stderr } = gasworks([]);
    assert.equal(status, 2);
    assert.match(stderr, /^Usage: gasworks/);
  });

  it('refuses bad usage on one line', () => {
    assertRefused(gasworks(['cal']), /unknown command 'cal' \(did you mean call\?\)/);
    assertRefused(gasworks(['call', 'a.wasm']), /missing required argument 'METHOD'/);
    assertRefused(gasworks(['call', 'a.wasm', 'm', '{"a":', '1}']), /too many arguments/);
    assertRefused(gasworks(['replay', '--\u001b[2J\n']), /unknown option '--\\u001b\[2J\\n'/);
  });
});
