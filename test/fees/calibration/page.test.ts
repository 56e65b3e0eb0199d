import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { calibrationPage, fitTimings } from '../../../src/fees/calibration/index.js';
import { launchChromium } from '../../browser/chromium.js';

const NAME = '<script>document.title="run"</script>';
const ATTRIBUTE = '"><img src=x>';

describe('the calibration page, in Chromium', function () {
  this.timeout(60_000);
  let browser, page, calibration;
  const requests = [];

  before(async function () {
    browser = await launchChromium(this);
    const text = readFileSync(new URL('timings.json', import.meta.url), 'utf8')
      .replaceAll('"slow_checksum"', JSON.stringify(NAME))
      .replaceAll(/"(checksum_byte|data)"/g, JSON.stringify(ATTRIBUTE));
    calibration = fitTimings({ ...JSON.parse(text), notTimed: [{ name: NAME, reason: ATTRIBUTE }] });
    page = await browser.newPage();
    page.on('request', (request) => requests.push(request.url()));
    await page.setContent(calibrationPage(calibration));
  });
  after(() => browser?.close());

  it('keeps names as text, and loads nothing', async () => {
    assert.equal(await page.locator('.ranking a').first().textContent(), NAME);
    assert.equal(await page.locator('h3').first().textContent(), NAME);
    assert.equal(await page.locator('script, img').count(), 0);
    assert.deepEqual(requests, []);
  });

  it('says what was measured', async () => {
    assert.match(await page.locator('.notice').textContent(), /this engine on this machine, not a validator/);
  });

  it('draws the points on the fitted line, and above the charged one where the fee is too low', async () => {
    const figure = page.locator(await page.locator('.ranking a').first().getAttribute('href'));
    assert.equal(await figure.locator('circle').count(), calibration.timings.subjects.at(-1).points.length);
    const lastY = async (line) => Number((await figure.locator(line).getAttribute('points')).split(',').at(-1));
    const measured = Number(await figure.locator('circle').last().getAttribute('cy'));
    assert.ok(Math.abs(measured - (await lastY('.fitted'))) < 4);
    assert.ok((await lastY('.charged')) - measured > 20);
    assert.doesNotMatch(await page.content(), /NaN|undefined|Infinity/);
  });
});
