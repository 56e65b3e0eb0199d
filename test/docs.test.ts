import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { startSandbox } from './sandbox/start.js';

const root = new URL('..', import.meta.url);
const pages = [
  'README.md',
  ...readdirSync(new URL('docs', root))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

describe('the docs', () => {
  // For the samples that read NEAR_RPC_URL, which must never reach the network that a developer has set it to.
  let sandbox;
  after(() => sandbox?.stop());

  for (const page of pages) {
    const text = readFileSync(new URL(page, root), 'utf8');

    // Every sample is a whole program. A comment after a `console.log` is the line that it prints.
    for (const [number, [, sample]] of [...text.matchAll(/^```js\n(.*?)^```/gms)].entries()) {
      it(`${page}: sample ${number + 1} runs and prints what it says`, async () => {
        if (sample.includes('NEAR_RPC_URL')) sandbox ??= await startSandbox();
        const output = execFileSync(process.execPath, ['--input-type=module'], {
          cwd: root,
          env: { ...process.env, NEAR_RPC_URL: sandbox?.url },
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
