import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname } from 'node:path';
import { Chain, NEAR } from '../../src/chain/index.js';
import { assembleWat } from '../../src/node/wat.js';
import { inRepository } from '../cli/gasworks.js';
import { launchChromium } from './chromium.js';
import { MARKUP, read, startPlayground, unruly } from './playground-fixtures.js';

describe('the playground', () => {
  let browser, server, page, site, requests, complaints;

  before(async function () {
    browser = await launchChromium(this);
    server = await startPlayground();
  });
  after(() => Promise.all([browser?.close(), server?.stop()]));

  beforeEach(async () => {
    [page, site, requests, complaints] = [await browser.newPage(), server.url, [], []];
    page.context().on('request', (request) => requests.push(request.url()));
    page.on('pageerror', (error) => complaints.push(error.message));
    // The browser reports here whatever the page's policy blocks.
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    await page.goto(site);
  });

  afterEach(async () => {
    await page.close();
    assert.ok(requests.includes(`${site}worker.js`));
    assert.deepEqual(
      requests.filter((url) => !url.startsWith(site)),
      [],
    );
    assert.deepEqual(complaints, []);
  });

  const idle = () => page.waitForSelector('#activity:not([data-state=busy])', { state: 'attached' });
  const button = (name) => page.getByRole('button', { name, exact: true });
  const field = (name) => page.getByRole('textbox', { name, exact: true });
  const texts = (region, selector) =>
    page.getByRole('region', { name: region, exact: true }).locator(selector).allTextContents();
  const summary = () => page.textContent('#report > .hint');

  async function press(...names) {
    for (const name of names) {
      await button(name).click();
      await idle();
    }
  }

  async function choose(label, name, bytes) {
    await page
      .getByLabel(label)
      .setInputFiles({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(bytes) });
    await idle();
  }

  async function drop(name, bytesExpression) {
    const dataTransfer = await page.evaluateHandle(
      `{ const data = new DataTransfer(); data.items.add(new File([${bytesExpression}], '${name}')); data }`,
    );
    await page.dispatchEvent('main', 'drop', { dataTransfer });
    await idle();
  }

  const TOKEN = 'Token and vault NEAR example';

  it('transfers tokens, with the gas that the library gives', async () => {
    const chain = new Chain();
    const signer = chain.createAccount('alice.near');
    const token = chain.deploy('token.near', read('test/contracts/near/wasm/token.wasm'));
    chain.call(token, 'new', { args: { owner_id: signer, total_supply: 1000n, name: 'Example', symbol: 'EX' } });
    chain.call(token, 'storage_deposit', { signer, args: { account_id: 'bob.near' }, deposit: NEAR / 100n });
    const args = { receiver_id: 'bob.near', amount: 10n };
    const { burntGas, logs } = chain.call(token, 'ft_transfer', { signer, args, deposit: 1 });

    await press(TOKEN, 'Call');
    assert.match(await page.getByRole('status').textContent(), /^ft_transfer on token.near: succeeded/);
    assert.ok((await summary()).startsWith(`${burntGas.toLocaleString('en-US')} gas burnt.`));
    assert.deepEqual(await texts('Logs', 'li'), logs);
    assert.equal((await texts('State changes', 'div'))[0], String.raw`token.near changed a\x08\x00\x00\x00bob.near`);
    assert.equal((await texts('State changes', 'ins'))[0], `+ 0x0a${'00'.repeat(15)}`);
    await press("Bob's balance", 'View');
    assert.deepEqual(await texts('Returned', 'pre'), ['"10"']);

    await press('Fill vault', 'Call');
    const receipts = [
      'ft_transfer_call on token.near',
      'ft_on_transfer on vault.near',
      'ft_resolve_transfer on token.near',
    ];
    assert.deepEqual(await texts('Receipts', 'b'), receipts);
    assert.deepEqual(await texts('Receipts', '[aria-level="2"] b'), receipts.slice(1));

    await press('Overdraw', 'Call');
    assert.match((await texts('Error', 'pre'))[0], /doesn't have enough balance/);
    assert.match((await texts('Stack of the failure', 'pre'))[0], /^panic_utf8\n.*internal_transfer\nft_transfer$/s);
  });

  it('works by keyboard alone, in a window 360 pixels wide', async () => {
    await page.setViewportSize({ width: 360, height: 740 });
    const focused = () => page.evaluate('document.activeElement.ariaLabel ?? document.activeElement.textContent');
    async function tabTo(name) {
      for (let stops = 0; !name.test(await focused()); stops++) {
        assert.ok(stops < 30, `Tab does not reach ${name}`);
        await page.keyboard.press('Tab');
      }
      assert.equal(await page.evaluate('getComputedStyle(document.activeElement).outlineStyle'), 'solid');
    }
    for (const name of [/^\s*Token and vault/, /^Call$/]) {
      await tabTo(name);
      await page.keyboard.press('Enter');
      await idle();
    }
    await tabTo(/^ft_transfer: .*100\.0%/);
    for (const key of ['ArrowRight', 'Enter']) await page.keyboard.press(key);
    assert.match(await focused(), /^\[contract loading\]: /);
    assert.deepEqual(await texts('Gas by call stack', 'button'), ['ft_transfer', '[contract loading]']);
    await page.keyboard.press('Escape');
    assert.ok((await texts('Gas by call stack', 'button')).includes('storage_write'));
    assert.equal(await page.evaluate('document.documentElement.scrollWidth'), 360);
  });

  it("shows a contract's markup as text", async () => {
    await choose('Choose or drop a .wasm', `${MARKUP}.wasm`, await unruly());
    assert.deepEqual(await page.locator('#method option').allTextContents(), [MARKUP, 'panic', 'spin']);
    await press('Call');
    assert.deepEqual(await texts('Logs', 'li'), [MARKUP]);
    assert.deepEqual(await texts('Returned', 'pre'), [MARKUP]);
    assert.deepEqual(await texts('State changes', 'li > *'), [`contract.near added ${MARKUP}`, `+ ${MARKUP}`]);
    assert.equal((await texts('Gas by call stack', 'button'))[0], MARKUP);
    assert.equal(await page.locator('img[src=x]').count(), 0);
    await page.selectOption('#method', 'panic');
    await press('Call');
    assert.deepEqual(await texts('Error', 'pre'), [`Smart contract panicked: ${MARKUP}`]);
    assert.equal(await page.locator('img[src=x]').count(), 0);
  });

  it('switches fees, and stops an endless loop without losing the state', async () => {
    await choose('Choose or drop a .wasm', 'unruly.wasm', await unruly());
    await press('Call');
    const oldest = await page.locator('#protocol option').last().getAttribute('value');
    await page.getByLabel('Fee schedule').selectOption(oldest);
    await idle();
    assert.match(await summary(), /It burnt the same before the switch/);
    assert.equal(await page.inputValue('#protocol'), oldest);
    // At this price, 300 Tgas last for days.
    await choose('Add a schedule', 'cheap.json', '{"wasm_config":{"regular_op_cost":1}}');
    assert.match(await summary(), /less than before the switch/);

    await page.selectOption('#method', 'spin');
    await button('Call').click();
    await press('Stop');
    assert.match(await page.getByRole('status').textContent(), /^Stopped/);
    await page.selectOption('#method', MARKUP);
    await press('Call');
    assert.deepEqual(await texts('Logs', 'li'), [MARKUP]);
    assert.deepEqual(await texts('State changes', 'li'), [], 'the key holds that value already');
    assert.equal((await texts('History', 'li')).length, 2);
  });

  it('takes a dropped contract that needs a curve, and keeps it when a wrong file follows', async () => {
    const code = await assembleWat(`(module
      (import "env" "ed25519_verify" (func $verify (param i64 i64 i64 i64 i64 i64) (result i64))) (memory 1)
      (func (export "verify")
        (drop (call $verify (i64.const 64) (i64.const 0) (i64.const 1) (i64.const 0) (i64.const 32) (i64.const 0)))))`);
    await drop('curve.wasm', `Uint8Array.of(${code})`);
    await drop('debug.wasm', 'new Uint8Array(17 * 2 ** 20)');
    assert.match(await page.getByRole('alert').textContent(), /^debug.wasm is too large: it has 17.0 MiB/);
    await choose('Choose or drop a .wasm', 'oracle.wat', read('examples/oracle.wat'));
    assert.match(await page.getByRole('alert').textContent(), /^oracle.wat is WebAssembly text/);
    await press('Dismiss', 'Call');
    assert.match(await page.getByRole('status').textContent(), /^verify on contract.near: succeeded/);
  });

  it('sends Gear messages, runs blocks and answers the mailbox', async () => {
    await press('Ping Gear example', 'Send');
    assert.deepEqual(await texts('Reply', 'pre'), ['PONG']);
    assert.deepEqual(await texts('Debug lines', 'li'), ['Counted a ping']);
    await press('Write later', 'Send');
    assert.deepEqual(await texts('Mailbox', 'code'), []);
    await field('Number of blocks').fill('3');
    await press('Run blocks');
    assert.deepEqual(await texts('Mailbox', 'code'), ['program -> alice: "Still there?"']);
    await press('Reply with the payload');
    assert.deepEqual(await texts('Debug lines', 'li'), ['Got an answer']);

    await choose('Choose or drop a .wasm', 'hello.wasm', read('test/contracts/gear/wasm/hello.wasm'));
    await choose('Add a .meta.txt', 'hello.meta.txt', read('test/contracts/gear/meta/hello.meta.txt'));
    for (const payload of ['"Hello"', 'GreetMe']) {
      await field('Payload').fill(payload);
      await press('Send');
    }
    assert.deepEqual(await texts('Reply', 'pre'), ['"Hello"']);
    assert.match(await summary(), /^511,296,212 gas burnt/);
  });

  it('runs from a sub-path of a plain host, and brings its own policy', async () => {
    const types = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };
    const host = createServer(({ url }, response) => {
      const path = `dist/playground/${/^\/some\/where\/(.*)/.exec(url)?.[1].replace(/^$/, 'index.html')}`;
      if (!existsSync(inRepository(path))) return response.writeHead(404).end();
      return response.writeHead(200, { 'content-type': types[extname(path)] ?? 'text/plain' }).end(read(path));
    });
    await once(host.listen(0, '127.0.0.1'), 'listening');
    try {
      site = `http://127.0.0.1:${host.address().port}/some/where/`;
      await page.goto(site);
      requests = requests.filter((url) => !url.startsWith(server.url));
      await press(TOKEN, 'Call');
      assert.match(await page.getByRole('status').textContent(), /succeeded/);
      assert.deepEqual(complaints, []);

      // The other server stands for any other origin.
      page.removeAllListeners('console');
      const blocked = await page.evaluate(`new Promise((resolve) => {
        addEventListener('securitypolicyviolation', (event) => resolve(event.effectiveDirective));
        fetch('${server.url}', { mode: 'no-cors' }).then(() => resolve('nothing'), () => {});
      })`);
      assert.equal(blocked, 'connect-src');
    } finally {
      host.close().closeAllConnections();
    }
  });
});
