import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { firstDifference } from '../../src/replay/compare.js';
import { launchChromium } from './chromium.js';
import { bundle, open, serve } from './site.js';

const TESTS = new URL('..', import.meta.url);
const FEWEST_CASES = { near: 1542, gear: 699 };

const filesIn = (folder, ending) =>
  readdirSync(new URL(folder, TESTS))
    .filter((name) => name.endsWith(ending))
    .map((name) => `/${folder}/${name}`);
const read = (path) => readFileSync(new URL(`.${path}`, TESTS));
const casesIn = (path) => String(read(path)).trim().split('\n');

describe('the recorded cases, in Chromium', () => {
  let browser, server, call;

  before(async function () {
    browser = await launchChromium(this);
    const paths = [
      ...['cases/near', 'cases/gear'].flatMap((folder) => filesIn(folder, '.jsonl')),
      ...['contracts/near/wasm', 'contracts/gear', 'contracts/gear/wasm'].flatMap((folder) => filesIn(folder, '.wasm')),
    ];
    server = await serve({
      ...(await bundle({ 'main.js': "export * from './replay-page.js';" })),
      ...Object.fromEntries(paths.map((path) => [path, read(path)])),
    });
    const page = await browser.newPage();
    await page.goto(server.url);
    call = await open(page, '/main.js', 'main thread');
  });

  after(async () => {
    await browser?.close();
    server?.close();
  });

  for (const [chain, fewest] of Object.entries(FEWEST_CASES)) {
    const files = filesIn(`cases/${chain}`, '.jsonl');

    it(`${chain}: none is missing`, () => assert.ok(files.flatMap(casesIn).length >= fewest));

    for (const path of files) {
      it(`${path} has the recorded outcomes`, async () => {
        const replies = JSON.parse(await call('replay', path));
        const differences = casesIn(path).flatMap((line, index) => {
          const { name, expected } = JSON.parse(line);
          const found = replies[index].outcomes ?? replies[index].functions;
          const difference = found === undefined ? replies[index] : firstDifference(expected, found);
          return difference === undefined ? [] : [{ name, ...difference }];
        });
        assert.deepEqual(differences, []);
      });
    }
  }
});
