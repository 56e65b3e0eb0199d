import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);
const pages = [
  'README.md',
  ...readdirSync(new URL('docs', root))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

describe('the docs', () => {
  for (const page of pages) {
    const text = readFileSync(new URL(page, root), 'utf8');

    // Every sample is a whole program. A comment after a `console.log` is the line that it prints.
    for (const [number, [, sample]] of [...text.matchAll(/^```js\n(.*?)^```/gms)].entries()) {
      it(`${page}: sample ${number + 1} runs and prints what it says`, () => {
        const output = execFileSync(process.execPath, ['--input-type=module'], {
          cwd: root,
          input: sample,
          encoding: 'utf8',
        });
        const promised = [...sample.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(([, line]) => line);
        assert.deepEqual(
          output.split('\n').filter((line) => promised.includes(line)),
          promised,
        );
      });
    }

    it(`${page}: links lead to files`, () => {
      const links = [...text.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, path]) => path);
      assert.deepEqual(
        links.filter((path) => !existsSync(new URL(path, new URL(page, root)))),
        [],
      );
    });
  }
});
