import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { actions, createTransaction, KeyPair, KeyPairSigner } from 'near-api-js';
import { ReplyCode } from '../../src/gear/messages.js';
import { launchChromium } from './chromium.js';
import { largeModules } from './large-modules.js';
import { bundle, open, serve } from './site.js';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url));
const { exports: entryPoints } = JSON.parse(read('package.json'));

/** Each is a whole module, whose first line is a comment with its file's name. */
const samples = Object.fromEntries(
  [...String(read('docs/browser.md')).matchAll(/^```js browser\n\/\/ (.*?)\n(.*?)^```/gms)].map(([, name, code]) => [
    name,
    code,
  ]),
);

describe('the built package, bundled for Chromium', () => {
  let browser, server, page;

  before(async function () {
    browser = await launchChromium(this);
    const everything = Object.keys(entryPoints)
      .filter((path) => !path.endsWith('.json'))
      .map((path, index) => `export * as entry${index} from 'gasworks${path.slice(1)}';`);
    server = await serve({
      ...(await bundle({
        'main.js': "export * from './package-page.js';",
        'all.js': everything.join('\n'),
        ...samples,
      })),
      ...(await largeModules()),
      '/token.wasm': read('test/contracts/near/wasm/token.wasm'),
      '/hello.wasm': read('test/contracts/gear/wasm/hello.wasm'),
    });
  });

  after(async () => {
    await browser?.close();
    server?.close();
  });

  // A page of its own, so that no test finds what another has loaded.
  beforeEach(async () => (page = await browser.newPage()).goto(server.url));
  afterEach(() => page.close());

  const onMainThread = () => open(page, '/main.js', 'main thread');
  const inWorker = () => open(page, '/main.js', 'worker');

  it('loads every entry point', async () => {
    const loaded = await page.evaluate("import('/all.js').then((all) => Object.keys(all).length)");
    assert.equal(loaded, Object.keys(entryPoints).length - 1);
  });

  it('draws a flame graph', async () => {
    const call = await onMainThread();
    assert.match(await call('flameGraph'), /^<!doctype html>.*ft_total_supply/is);
  });

  for (const name of ['near.js', 'gear.js', 'page.js']) {
    it(`runs the docs' ${name}, which prints what it says`, async () => {
      const promised = [...samples[name].matchAll(/console\.log\(.*; \/\/ (.*)/g)].map(([, line]) => line);
      const [printed] = await Promise.all([page.waitForEvent('console'), page.evaluate(`import('/${name}')`)]);
      assert.deepEqual([printed.text()], promised);
    });
  }

  describe('a curve is refused with advice, and then loads', () => {
    const ADVICE = /^EngineError: The code for \S+ is not loaded: await prepare\(code\).*await prepareCryptography\(\)/;

    async function check(expected, ...request) {
      const [refusal, result] = await (await onMainThread())(...request);
      assert.match(refusal, ADVICE);
      assert.equal(result, expected);
    }

    for (const host of ['Engine', 'Chain']) it(`for a contract on ${host}`, () => check(true, 'curveInContract', host));

    it('for a bare VMLogic', () => check(0, 'curveInLogic'));

    it('for a signed transaction', async () => {
      const signer = new KeyPairSigner(KeyPair.fromRandom('ed25519'));
      const key = await signer.getPublicKey();
      const transfer = createTransaction(
        'alice.near',
        key,
        'alice.near',
        1n,
        [actions.transfer(1n)],
        new Uint8Array(32),
      );
      const { signedTransaction } = await signer.signTransaction(transfer);
      await check('succeeded', 'signedTransaction', String(key), [...signedTransaction.encode()]);
    });
  });

  describe('a module of more than 8 MiB', () => {
    const refusal = (remedy) =>
      new RegExp(`^EngineError: The module has \\d+ bytes.* Use a worker, or await ${remedy}`);
    const kinds = (endings) => endings.map((ending) => ending.split(' ')[0]);
    let nearEndings;

    /** What a worker, which has no limit, makes of the calls. */
    async function expectedOfNear() {
      nearEndings ??= await (await inWorker())('large.engine', {});
      assert.deepEqual(kinds(nearEndings), ['succeeded', 'succeeded', 'IllegalArithmetic', 'succeeded']);
      return nearEndings;
    }

    for (const [subject, remedy] of [
      ['engine', 'prepare\\(code\\) on this Engine or Chain first'],
      ['chain', 'prepare\\(code\\) on this Engine or Chain first'],
      ['gear', 'system\\.prepare\\(code\\) first'],
      ['metered', 'prepare\\(options\\)'],
    ]) {
      it(`is refused with advice by an unprepared ${subject}`, async () => {
        const call = await onMainThread();
        for (const ending of [await call(`large.${subject}`, {})].flat()) assert.match(ending, refusal(remedy));
      });
    }

    for (const path of ['fast', 'plain']) {
      it(`runs on a prepared Engine's ${path} path, with traps and profiles`, async () => {
        const call = await onMainThread();
        assert.deepEqual(await call('large.engine', { isPrepared: true, path }), await expectedOfNear());
      });
    }

    it('runs though it cannot reuse its instance', async () => {
      const [call, unlimited] = [await onMainThread(), await inWorker()];
      const expected = await unlimited('large.engine', { isReusable: false });
      assert.deepEqual(kinds(expected), kinds(await expectedOfNear()));
      assert.deepEqual(await call('large.engine', { isPrepared: true, isReusable: false }), expected);
    });

    it('needs no preparing for runAsync', async () => {
      assert.deepEqual(await (await onMainThread())('large.waiting'), await expectedOfNear());
    });

    it('says so when the instances that were made ahead run out, and loses nothing', async () => {
      const { traps, ...rest } = await (await onMainThread())('large.manyTraps');
      assert.match(traps.pop(), refusal('prepare\\(code\\) again'));
      assert.deepEqual(traps, Array(4).fill('IllegalArithmetic'));
      assert.deepEqual(rest, { stored: 0, others: ['succeeded'], again: 'IllegalArithmetic' });
    });

    it('runs on a prepared Chain', async () => {
      const statuses = await (await onMainThread())('large.chain', { isPrepared: true });
      assert.deepEqual(statuses, ['succeeded', 'succeeded', 'failed', 'succeeded']);
    });

    it('runs on a prepared System', async () => {
      const endings = await (await onMainThread())('large.gear', { isPrepared: true });
      assert.deepEqual(kinds(endings), ['succeeded', 'succeeded']);
      assert.deepEqual(endings, await (await inWorker())('large.gear', {}));
    });

    it('runs as a prepared MeteredModule', async () => {
      assert.equal(await (await onMainThread())('large.metered', { isPrepared: true }), 7);
    });
  });

  describe('recursion without end', () => {
    const distinct = (endings) => [...new Set(Object.values(endings))];

    for (const thread of ['main thread', 'worker']) {
      it(`meets NEAR's and MeteredModule's own limits: ${thread}`, async () => {
        const call = await open(page, '/main.js', thread);
        for (const method of ['run', 'runAsync']) {
          for (const isProfiled of [false, true])
            assert.deepEqual(distinct(await call('stack.near', method, isProfiled)), ['MemoryAccessViolation']);
        }
        assert.deepEqual(distinct(await call('stack.metered')), ['stackExhausted']);
      });
    }

    for (const isProfiled of [false, true]) {
      const label = isProfiled ? ', when profiled' : '';

      it(`meets Gear's own limit on the main thread${label}`, async () => {
        const call = await onMainThread();
        assert.deepEqual(distinct(await call('stack.gear', isProfiled)), [ReplyCode.StackLimit]);
      });

      it(`reaches half of Gear's limit in a worker, and never has a wrong outcome there${label}`, async () => {
        const call = await inWorker();
        assert.deepEqual(distinct(await call('stack.gear', isProfiled, 18_372)), [ReplyCode.StackLimit]);
        for (const ending of distinct(await call('stack.gear', isProfiled))) {
          if (ending !== ReplyCode.StackLimit) assert.match(ending, /^EngineError: .*stack ran out.*main thread/);
        }
      });
    }
  });
});
