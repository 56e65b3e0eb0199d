import assert from 'node:assert/strict';
import { Profiler, toHtml } from '../../src/profile/index.js';
import { shortName } from '../../src/profile/page/figures.js';
import { Engine } from '../../src/vm/engine.js';
import { launchChromium } from '../browser/chromium.js';
import { contract } from '../vm/contracts.js';

const HOSTILE = ['<script>', '</script><img src=x onerror="window.attacked=1"><!--'];

describe('the flame graph page', () => {
  let browser, page, calls;
  const problems = [];

  before(async function () {
    browser = await launchChromium(this);
    const [first, second] = HOSTILE.map((name) => JSON.stringify(name));
    const code = await contract(`
      (func (export ${second}) (call $input (i64.const 0)))
      (func (export ${first}) (call 1) (unreachable))`);
    const profiler = new Profiler();
    for (const method of HOSTILE) new Engine().run(code, method, { profiler });
    calls = structuredClone(profiler.calls);
  });
  after(() => browser?.close());

  beforeEach(async () => {
    page = await browser.newPage();
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('request', (request) => problems.push(request.url()));
    await page.setContent(await toHtml(calls, { title: `</title>${HOSTILE[1]}` }));
  });
  afterEach(() => assert.deepEqual(problems, []));

  const frame = (name) => page.locator(`g[name=${JSON.stringify(name)}]`).first();

  it('keeps names as text in the graph, tooltips, search, table and stack', async () => {
    for (const name of HOSTILE) {
      await frame(name).getByText(name, { exact: true }).waitFor();
      await frame(name).hover();
      assert.equal(await page.textContent('#tip b'), name);
      await page.fill('#search', name);
      assert.match(await page.textContent('#matches'), /^[1-9].* in matches$/);
      assert.ok((await page.locator('#hottest td:last-child').allTextContents()).includes(name));
    }
    assert.equal(await page.textContent('#failures pre'), HOSTILE[0]);
    assert.equal(await page.title(), `</title>${HOSTILE[1]}`);
    const found = await page.evaluate('[document.scripts.length, document.images.length, "attacked" in window]');
    assert.deepEqual(found, [2, 0, false]);
  });

  it('shows one call or all, and zooms', async () => {
    const burnt = (gas) => `(${gas.toLocaleString('en-US')} gas)`;
    assert.ok((await page.textContent('#summary')).includes(burnt(calls[0].root.gas + calls[1].root.gas)));
    await page.selectOption('#call', { index: 2 });
    assert.ok((await page.textContent('#summary')).includes(burnt(calls[1].root.gas)));
    await frame('input').click();
    await frame('[contract loading]').waitFor({ state: 'detached' });
    await page.click('#reset');
    await frame('[contract loading]').waitFor();
  });

  it("carries its libraries' licences", async () => {
    assert.match(await page.textContent('details pre'), /d3-flame-graph [\d.]+\s+Apache License[^]*d3-selection/);
  });
});

describe('a name in a narrow frame', () => {
  for (const [name, short] of [
    ['near_sdk::environment::env::storage_write', 'env::storage_write'],
    ['alloc::raw_vec::RawVec<T,A>::grow_one', 'RawVec::grow_one'],
    ['<alloc::vec::Vec<u8> as std::io::Write>::write_all', 'Vec::write_all'],
    ['core::ptr::drop_in_place::<alloc::vec::Vec<u8>>', 'ptr::drop_in_place'],
    ['<script>', '<script>'],
  ])
    it(`is ${short}`, () => assert.equal(shortName(name), short));
});
