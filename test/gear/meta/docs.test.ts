import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const root = new URL('../../..', import.meta.url);

describe('the page on typed payloads', () => {
  it('opens with an example that prints what its comments say', () => {
    const [, code] = /```js\r?\n(.*?)```/s.exec(readFileSync(new URL('docs/gear-payloads.md', root), 'utf8'));
    const promised = Array.from(code.matchAll(/; \/\/ (.*)/g), ([, line]) => line);
    const output = execFileSync(process.execPath, ['--input-type=module'], {
      cwd: root,
      input: code,
      encoding: 'utf8',
    });
    assert.deepEqual(output.trimEnd().split('\n'), promised);
  });
});
